-- CreateTable
CREATE TABLE "shift_notes" (
    "shift_id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "notes" TEXT NOT NULL,

    CONSTRAINT "shift_notes_pkey" PRIMARY KEY ("shift_id","version")
);

-- CreateTable
CREATE TABLE "shift_figures" (
    "shift_id" TEXT NOT NULL,
    "method" INTEGER NOT NULL,
    "heard_sequence" BIGINT NOT NULL,
    "figures" TEXT NOT NULL,

    CONSTRAINT "shift_figures_pkey" PRIMARY KEY ("shift_id")
);

-- AddForeignKey
ALTER TABLE "shift_notes" ADD CONSTRAINT "shift_notes_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "shift_figures" ADD CONSTRAINT "shift_figures_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;
