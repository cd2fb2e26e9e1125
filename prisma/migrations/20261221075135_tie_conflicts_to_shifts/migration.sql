-- AddForeignKey
ALTER TABLE "conflicts" ADD CONSTRAINT "conflicts_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;
