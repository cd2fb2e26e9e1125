-- CreateEnum
CREATE TYPE "shift_status" AS ENUM ('ACTIVE', 'FINISHED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "action_status" AS ENUM ('PENDING', 'DONE', 'REFUSED');

-- CreateTable
CREATE TABLE "shifts" (
    "id" TEXT NOT NULL,
    "network_id" TEXT NOT NULL,
    "schedule_id" TEXT NOT NULL,
    "status" "shift_status" NOT NULL DEFAULT 'ACTIVE',
    "starts_at" TIMESTAMPTZ(3) NOT NULL,
    "rehearsal_speed" DOUBLE PRECISION,
    "rehearsal" JSONB,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "ended_at" TIMESTAMPTZ(3),
    "end_reason" TEXT,
    "version" INTEGER NOT NULL DEFAULT 0,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "clock_seconds" DOUBLE PRECISION NOT NULL,
    "situation" JSONB NOT NULL,

    CONSTRAINT "shifts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "shift_dispatches" (
    "shift_id" TEXT NOT NULL,
    "fencing_token" INTEGER NOT NULL DEFAULT 0,
    "lease_until" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "heard_sequence" BIGINT NOT NULL,
    "saved_plan" TEXT NOT NULL,

    CONSTRAINT "shift_dispatches_pkey" PRIMARY KEY ("shift_id")
);

-- CreateTable
CREATE TABLE "shift_vehicles" (
    "shift_id" TEXT NOT NULL,
    "vehicle_id" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "saved" JSONB NOT NULL,
    "instruction" JSONB,

    CONSTRAINT "shift_vehicles_pkey" PRIMARY KEY ("shift_id","vehicle_id")
);

-- CreateTable
CREATE TABLE "revisions" (
    "shift_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "at_seconds" DOUBLE PRECISION NOT NULL,
    "cause" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "makespan_seconds" INTEGER NOT NULL,
    "changed_trip_ids" TEXT[],
    "removed_trip_ids" TEXT[],
    "is_whole" BOOLEAN NOT NULL,
    "patch" TEXT NOT NULL,

    CONSTRAINT "revisions_pkey" PRIMARY KEY ("shift_id","number")
);

-- CreateTable
CREATE TABLE "alerts" (
    "id" TEXT NOT NULL,
    "shift_id" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "vehicle_id" TEXT NOT NULL,
    "trip_id" TEXT,
    "message" TEXT NOT NULL,
    "raised_seconds" DOUBLE PRECISION NOT NULL,
    "cleared_seconds" DOUBLE PRECISION,
    "acknowledged_at" TIMESTAMPTZ(3),
    "acknowledged_by" TEXT,

    CONSTRAINT "alerts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "shift_actions" (
    "id" TEXT NOT NULL,
    "shift_id" TEXT NOT NULL,
    "status" "action_status" NOT NULL DEFAULT 'PENDING',
    "command" JSONB NOT NULL,
    "actor" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "at_seconds" DOUBLE PRECISION,
    "faults" JSONB,

    CONSTRAINT "shift_actions_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "shifts_network_id_status_idx" ON "shifts"("network_id", "status");

-- CreateIndex
CREATE INDEX "shifts_schedule_id_idx" ON "shifts"("schedule_id");

-- CreateIndex
CREATE INDEX "shifts_status_idx" ON "shifts"("status");

-- CreateIndex
CREATE INDEX "alerts_shift_id_cleared_seconds_idx" ON "alerts"("shift_id", "cleared_seconds");

-- CreateIndex
CREATE INDEX "shift_actions_shift_id_status_idx" ON "shift_actions"("shift_id", "status");

-- AddForeignKey
ALTER TABLE "shifts" ADD CONSTRAINT "shifts_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "shifts" ADD CONSTRAINT "shifts_schedule_id_fkey" FOREIGN KEY ("schedule_id") REFERENCES "schedules"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "shift_dispatches" ADD CONSTRAINT "shift_dispatches_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "shift_vehicles" ADD CONSTRAINT "shift_vehicles_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "revisions" ADD CONSTRAINT "revisions_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "alerts" ADD CONSTRAINT "alerts_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "shift_actions" ADD CONSTRAINT "shift_actions_shift_id_fkey" FOREIGN KEY ("shift_id") REFERENCES "shifts"("id") ON DELETE CASCADE ON UPDATE CASCADE;
