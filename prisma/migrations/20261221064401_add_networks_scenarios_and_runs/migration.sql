-- CreateEnum
CREATE TYPE "role" AS ENUM ('VIEWER', 'CONTROLLER', 'ADMINISTRATOR', 'DEVICE');

-- CreateEnum
CREATE TYPE "node_kind" AS ENUM ('plain', 'portal', 'site', 'bay');

-- CreateEnum
CREATE TYPE "vehicle_kind" AS ENUM ('muck', 'personnel', 'material');

-- CreateEnum
CREATE TYPE "run_status" AS ENUM ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED');

-- CreateEnum
CREATE TYPE "holding" AS ENUM ('none', 'bays', 'anywhere');

-- CreateEnum
CREATE TYPE "leg" AS ENUM ('outbound', 'return');

-- CreateTable
CREATE TABLE "api_keys" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "role" "role" NOT NULL,
    "network_id" TEXT,
    "vehicle_id" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3),
    "revoked_at" TIMESTAMPTZ(3),

    CONSTRAINT "api_keys_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "audit_records" (
    "id" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "key_id" TEXT,
    "key_name" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "input" JSONB NOT NULL,
    "outcome" TEXT,
    "result" JSONB,

    CONSTRAINT "audit_records_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "milestones" (
    "name" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "milestones_pkey" PRIMARY KEY ("name")
);

-- CreateTable
CREATE TABLE "networks" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "current_version" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "networks_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "network_versions" (
    "id" TEXT NOT NULL,
    "network_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "time_zone" TEXT,
    "latitude" DOUBLE PRECISION,
    "longitude" DOUBLE PRECISION,
    "rotation_degrees" DOUBLE PRECISION,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "network_versions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "nodes" (
    "version_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "kind" "node_kind" NOT NULL,
    "x" DOUBLE PRECISION,
    "y" DOUBLE PRECISION,
    "capacity" INTEGER,
    "wide" BOOLEAN NOT NULL,
    "bottleneck" BOOLEAN NOT NULL,
    "readers" JSONB,

    CONSTRAINT "nodes_pkey" PRIMARY KEY ("version_id","id")
);

-- CreateTable
CREATE TABLE "segments" (
    "version_id" TEXT NOT NULL,
    "from_node" TEXT NOT NULL,
    "to_node" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "length_meters" DOUBLE PRECISION NOT NULL,
    "lanes" INTEGER NOT NULL,
    "one_way" BOOLEAN NOT NULL,
    "capacity" INTEGER,
    "speed_limit_kph" DOUBLE PRECISION,
    "bends" JSONB,

    CONSTRAINT "segments_pkey" PRIMARY KEY ("version_id","from_node","to_node")
);

-- CreateTable
CREATE TABLE "vehicles" (
    "version_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "kind" "vehicle_kind" NOT NULL,
    "speed_kph" DOUBLE PRECISION NOT NULL,
    "loaded_speed_kph" DOUBLE PRECISION NOT NULL,
    "capacity" DOUBLE PRECISION,
    "home_node" TEXT,

    CONSTRAINT "vehicles_pkey" PRIMARY KEY ("version_id","id")
);

-- CreateTable
CREATE TABLE "runs" (
    "id" TEXT NOT NULL,
    "scenario_version_id" TEXT NOT NULL,
    "status" "run_status" NOT NULL DEFAULT 'QUEUED',
    "options" JSONB NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "revision" INTEGER NOT NULL DEFAULT 0,
    "lower_bound_seconds" INTEGER,
    "lower_bound_reason" TEXT,
    "shortfall" TEXT,
    "failure" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "started_at" TIMESTAMPTZ(3),
    "finished_at" TIMESTAMPTZ(3),

    CONSTRAINT "runs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "schedules" (
    "id" TEXT NOT NULL,
    "scenario_version_id" TEXT NOT NULL,
    "run_id" TEXT,
    "on_front" BOOLEAN NOT NULL DEFAULT false,
    "makespan_seconds" INTEGER NOT NULL,
    "total_trip_seconds" DOUBLE PRECISION NOT NULL,
    "crossing" INTEGER NOT NULL,
    "head_on" INTEGER NOT NULL,
    "congestion" INTEGER NOT NULL,
    "overtaking" INTEGER NOT NULL,
    "following" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "schedules_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "scheduled_trips" (
    "schedule_id" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "id" TEXT NOT NULL,
    "vehicle" TEXT,
    "demand" TEXT,
    "nodes" TEXT[],
    "arrivals" INTEGER[],
    "departures" INTEGER[],

    CONSTRAINT "scheduled_trips_pkey" PRIMARY KEY ("schedule_id","ordinal")
);

-- CreateTable
CREATE TABLE "scenarios" (
    "id" TEXT NOT NULL,
    "network_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "current_version" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL,
    "removed_at" TIMESTAMPTZ(3),

    CONSTRAINT "scenarios_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "scenario_versions" (
    "id" TEXT NOT NULL,
    "scenario_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "network_version_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "time_step_seconds" INTEGER NOT NULL,
    "junction_clearance_seconds" INTEGER NOT NULL,
    "opposing_clearance_seconds" INTEGER NOT NULL,
    "following_gap_seconds" INTEGER NOT NULL,
    "min_departure_gap_seconds" INTEGER NOT NULL,
    "max_departure_gap_seconds" INTEGER,
    "fixed_departure_order" BOOLEAN NOT NULL,
    "holding" "holding" NOT NULL,
    "horizon_seconds" INTEGER,
    "max_conflicts" JSONB,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "scenario_versions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "trips" (
    "version_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "network_version_id" TEXT NOT NULL,
    "vehicle" TEXT NOT NULL,
    "from_node" TEXT NOT NULL,
    "site_node" TEXT NOT NULL,
    "to_node" TEXT NOT NULL,
    "dwell_seconds" INTEGER NOT NULL,
    "earliest_start_seconds" INTEGER NOT NULL,
    "turnaround_seconds" INTEGER NOT NULL,
    "loaded_leg" "leg" NOT NULL,

    CONSTRAINT "trips_pkey" PRIMARY KEY ("version_id","id")
);

-- CreateTable
CREATE TABLE "demands" (
    "version_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "ordinal" INTEGER NOT NULL,
    "network_version_id" TEXT NOT NULL,
    "site_node" TEXT NOT NULL,
    "kind" "vehicle_kind" NOT NULL,
    "quantity" DOUBLE PRECISION NOT NULL,
    "dwell_seconds" INTEGER NOT NULL,
    "earliest_start_seconds" INTEGER NOT NULL,
    "turnaround_seconds" INTEGER NOT NULL,
    "loaded_leg" "leg" NOT NULL,

    CONSTRAINT "demands_pkey" PRIMARY KEY ("version_id","id")
);

-- CreateIndex
CREATE UNIQUE INDEX "api_keys_hash_key" ON "api_keys"("hash");

-- CreateIndex
CREATE INDEX "audit_records_key_id_id_idx" ON "audit_records"("key_id", "id");

-- CreateIndex
CREATE UNIQUE INDEX "network_versions_network_id_number_key" ON "network_versions"("network_id", "number");

-- CreateIndex
CREATE INDEX "segments_version_id_to_node_idx" ON "segments"("version_id", "to_node");

-- CreateIndex
CREATE INDEX "vehicles_version_id_home_node_idx" ON "vehicles"("version_id", "home_node");

-- CreateIndex
CREATE INDEX "runs_scenario_version_id_idx" ON "runs"("scenario_version_id");

-- CreateIndex
CREATE INDEX "runs_status_idx" ON "runs"("status");

-- CreateIndex
CREATE INDEX "schedules_run_id_on_front_idx" ON "schedules"("run_id", "on_front");

-- CreateIndex
CREATE INDEX "schedules_scenario_version_id_idx" ON "schedules"("scenario_version_id");

-- CreateIndex
CREATE INDEX "scenarios_network_id_updated_at_idx" ON "scenarios"("network_id", "updated_at");

-- CreateIndex
CREATE INDEX "scenarios_name_id_idx" ON "scenarios"("name", "id");

-- CreateIndex
CREATE INDEX "scenario_versions_network_version_id_idx" ON "scenario_versions"("network_version_id");

-- CreateIndex
CREATE UNIQUE INDEX "scenario_versions_scenario_id_number_key" ON "scenario_versions"("scenario_id", "number");

-- CreateIndex
CREATE INDEX "trips_network_version_id_vehicle_idx" ON "trips"("network_version_id", "vehicle");

-- CreateIndex
CREATE INDEX "trips_network_version_id_from_node_idx" ON "trips"("network_version_id", "from_node");

-- CreateIndex
CREATE INDEX "trips_network_version_id_site_node_idx" ON "trips"("network_version_id", "site_node");

-- CreateIndex
CREATE INDEX "trips_network_version_id_to_node_idx" ON "trips"("network_version_id", "to_node");

-- CreateIndex
CREATE INDEX "demands_network_version_id_site_node_idx" ON "demands"("network_version_id", "site_node");

-- AddForeignKey
ALTER TABLE "api_keys" ADD CONSTRAINT "api_keys_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "network_versions" ADD CONSTRAINT "network_versions_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "nodes" ADD CONSTRAINT "nodes_version_id_fkey" FOREIGN KEY ("version_id") REFERENCES "network_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "segments" ADD CONSTRAINT "segments_version_id_fkey" FOREIGN KEY ("version_id") REFERENCES "network_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "segments" ADD CONSTRAINT "segments_version_id_from_node_fkey" FOREIGN KEY ("version_id", "from_node") REFERENCES "nodes"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "segments" ADD CONSTRAINT "segments_version_id_to_node_fkey" FOREIGN KEY ("version_id", "to_node") REFERENCES "nodes"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "vehicles" ADD CONSTRAINT "vehicles_version_id_fkey" FOREIGN KEY ("version_id") REFERENCES "network_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "vehicles" ADD CONSTRAINT "vehicles_version_id_home_node_fkey" FOREIGN KEY ("version_id", "home_node") REFERENCES "nodes"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "runs" ADD CONSTRAINT "runs_scenario_version_id_fkey" FOREIGN KEY ("scenario_version_id") REFERENCES "scenario_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "schedules" ADD CONSTRAINT "schedules_scenario_version_id_fkey" FOREIGN KEY ("scenario_version_id") REFERENCES "scenario_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "schedules" ADD CONSTRAINT "schedules_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scheduled_trips" ADD CONSTRAINT "scheduled_trips_schedule_id_fkey" FOREIGN KEY ("schedule_id") REFERENCES "schedules"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenarios" ADD CONSTRAINT "scenarios_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_versions" ADD CONSTRAINT "scenario_versions_scenario_id_fkey" FOREIGN KEY ("scenario_id") REFERENCES "scenarios"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "scenario_versions" ADD CONSTRAINT "scenario_versions_network_version_id_fkey" FOREIGN KEY ("network_version_id") REFERENCES "network_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "trips" ADD CONSTRAINT "trips_version_id_fkey" FOREIGN KEY ("version_id") REFERENCES "scenario_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "trips" ADD CONSTRAINT "trips_network_version_id_vehicle_fkey" FOREIGN KEY ("network_version_id", "vehicle") REFERENCES "vehicles"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "trips" ADD CONSTRAINT "trips_network_version_id_from_node_fkey" FOREIGN KEY ("network_version_id", "from_node") REFERENCES "nodes"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "trips" ADD CONSTRAINT "trips_network_version_id_site_node_fkey" FOREIGN KEY ("network_version_id", "site_node") REFERENCES "nodes"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "trips" ADD CONSTRAINT "trips_network_version_id_to_node_fkey" FOREIGN KEY ("network_version_id", "to_node") REFERENCES "nodes"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "demands" ADD CONSTRAINT "demands_version_id_fkey" FOREIGN KEY ("version_id") REFERENCES "scenario_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "demands" ADD CONSTRAINT "demands_network_version_id_site_node_fkey" FOREIGN KEY ("network_version_id", "site_node") REFERENCES "nodes"("version_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;
