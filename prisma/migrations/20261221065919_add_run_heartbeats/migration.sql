-- AlterTable
ALTER TABLE "runs" DROP COLUMN "revision",
ADD COLUMN     "heartbeat_at" TIMESTAMPTZ(3);
