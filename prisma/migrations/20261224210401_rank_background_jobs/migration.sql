-- AlterTable
ALTER TABLE "background_jobs" ADD COLUMN     "priority" INTEGER NOT NULL DEFAULT 0;
