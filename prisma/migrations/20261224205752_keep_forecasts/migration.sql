-- CreateTable
CREATE TABLE "shift_forecasts" (
    "shift_id" TEXT NOT NULL,
    "forecast" TEXT NOT NULL,
    "memory" TEXT NOT NULL,

    CONSTRAINT "shift_forecasts_pkey" PRIMARY KEY ("shift_id")
);

-- AddForeignKey
ALTER TABLE "shift_forecasts" ADD CONSTRAINT "shift_forecasts_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;
