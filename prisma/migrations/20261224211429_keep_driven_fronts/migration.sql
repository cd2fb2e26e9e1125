-- CreateTable
CREATE TABLE "driven_fronts" (
    "run_id" TEXT NOT NULL,
    "rounds" JSONB NOT NULL DEFAULT '[]',
    "is_final" BOOLEAN NOT NULL DEFAULT false,
    "failure" TEXT,

    CONSTRAINT "driven_fronts_pkey" PRIMARY KEY ("run_id")
);

-- AddForeignKey
ALTER TABLE "driven_fronts" ADD CONSTRAINT "driven_fronts_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;
