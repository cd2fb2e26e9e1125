-- CreateEnum
CREATE TYPE "fix_source" AS ENUM ('reader', 'tap', 'hand');

-- AlterTable
ALTER TABLE "alerts" ADD COLUMN     "activity_id" TEXT;

-- AlterTable
ALTER TABLE "devices" ADD COLUMN     "accuracy_meters" DOUBLE PRECISION,
ADD COLUMN     "clock_offset_seconds" DOUBLE PRECISION,
ADD COLUMN     "last_accepted_at" TIMESTAMPTZ(3),
ADD COLUMN     "last_heard_at" TIMESTAMPTZ(3),
ADD COLUMN     "last_refusal" TEXT,
ADD COLUMN     "last_refusal_code" TEXT,
ADD COLUMN     "reports_as" TEXT;

-- AlterTable
ALTER TABLE "position_feeds" ADD COLUMN     "simulated_sequence" BIGINT NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "positions" ADD COLUMN     "accuracy_meters" DOUBLE PRECISION,
ADD COLUMN     "source" "fix_source",
ADD COLUMN     "z" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "shift_dispatches" ADD COLUMN     "tracked_trips" TEXT;

-- AlterTable
ALTER TABLE "shifts" ADD COLUMN     "simulated" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "stays_open" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "tracked_vehicles" ADD COLUMN     "error_at" TIMESTAMPTZ(3);

-- Until now a device was noted only when it was refused for want of a vehicle.
UPDATE "devices"
SET "last_heard_at" = "last_refused_at", "last_refusal_code" = 'UNKNOWN_VEHICLE',
  "last_refusal" = '"' || "id" || '" is neither a vehicle of the network nor assigned to one.'
WHERE "last_refused_at" IS NOT NULL;
