-- AlterTable
ALTER TABLE "positions" ADD COLUMN     "delayed" BOOLEAN;
