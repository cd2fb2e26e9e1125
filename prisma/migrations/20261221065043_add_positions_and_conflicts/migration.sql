-- CreateEnum
CREATE TYPE "conflict_kind" AS ENUM ('crossing', 'headOn', 'congestion', 'overtaking', 'following');

-- CreateEnum
CREATE TYPE "conflict_origin" AS ENUM ('planned', 'predicted', 'observed');

-- CreateEnum
CREATE TYPE "match" AS ENUM ('stated', 'measured', 'undirected', 'offNetwork');

-- CreateEnum
CREATE TYPE "connection" AS ENUM ('online', 'offline', 'lost');

-- CreateTable
CREATE TABLE "conflicts" (
    "id" BIGSERIAL NOT NULL,
    "network_id" TEXT NOT NULL,
    "shift_id" TEXT,
    "origin" "conflict_origin" NOT NULL,
    "kind" "conflict_kind" NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "node" TEXT NOT NULL,
    "from_node" TEXT,
    "to_node" TEXT,
    "vehicle_ids" TEXT[],
    "trip_ids" TEXT[],
    "head_on_risk" BOOLEAN NOT NULL,
    "key" TEXT,
    "repaired" BOOLEAN,

    CONSTRAINT "conflicts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "position_feeds" (
    "network_id" TEXT NOT NULL,
    "sequence" BIGINT NOT NULL,

    CONSTRAINT "position_feeds_pkey" PRIMARY KEY ("network_id")
);

-- CreateTable
CREATE TABLE "positions" (
    "network_id" TEXT NOT NULL,
    "vehicle_id" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "fingerprint" INTEGER NOT NULL,
    "sequence" BIGINT NOT NULL,
    "late" BOOLEAN NOT NULL,
    "match" "match" NOT NULL,
    "node" TEXT,
    "from_node" TEXT,
    "to_node" TEXT,
    "offset_meters" DOUBLE PRECISION,
    "x" DOUBLE PRECISION,
    "y" DOUBLE PRECISION,

    CONSTRAINT "positions_pkey" PRIMARY KEY ("network_id","vehicle_id","at","fingerprint")
) PARTITION BY RANGE ("at");

-- The server makes a partition for each day ahead of time. This one takes the rest, so that no fix waits for that.
CREATE TABLE "positions_other" PARTITION OF "positions" DEFAULT;

-- CreateTable
CREATE TABLE "tracked_vehicles" (
    "network_id" TEXT NOT NULL,
    "vehicle_id" TEXT NOT NULL,
    "memory" JSONB NOT NULL,
    "error" TEXT,
    "connection" "connection",

    CONSTRAINT "tracked_vehicles_pkey" PRIMARY KEY ("network_id","vehicle_id")
);

-- CreateTable
CREATE TABLE "track_steps" (
    "network_id" TEXT NOT NULL,
    "vehicle_id" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "sequence" BIGINT NOT NULL,
    "step" JSONB NOT NULL,

    CONSTRAINT "track_steps_pkey" PRIMARY KEY ("network_id","vehicle_id","at","sequence")
);

-- CreateTable
CREATE TABLE "track_changes" (
    "id" BIGSERIAL NOT NULL,
    "network_id" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "until" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "track_changes_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "devices" (
    "network_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "vehicle_id" TEXT,
    "protocol" TEXT,
    "last_refused_at" TIMESTAMPTZ(3),

    CONSTRAINT "devices_pkey" PRIMARY KEY ("network_id","id")
);

-- CreateIndex
CREATE INDEX "conflicts_network_id_at_id_idx" ON "conflicts"("network_id", "at", "id");

-- CreateIndex
CREATE INDEX "conflicts_network_id_node_at_idx" ON "conflicts"("network_id", "node", "at");

-- CreateIndex
CREATE INDEX "conflicts_network_id_origin_kind_at_idx" ON "conflicts"("network_id", "origin", "kind", "at");

-- CreateIndex
CREATE INDEX "conflicts_vehicle_ids_idx" ON "conflicts" USING GIN ("vehicle_ids");

-- CreateIndex
CREATE UNIQUE INDEX "conflicts_shift_id_key_key" ON "conflicts"("shift_id", "key");

-- CreateIndex
CREATE INDEX "positions_network_id_sequence_idx" ON "positions"("network_id", "sequence");

-- AddForeignKey
ALTER TABLE "conflicts" ADD CONSTRAINT "conflicts_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "position_feeds" ADD CONSTRAINT "position_feeds_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "positions" ADD CONSTRAINT "positions_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "tracked_vehicles" ADD CONSTRAINT "tracked_vehicles_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "track_steps" ADD CONSTRAINT "track_steps_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "track_changes" ADD CONSTRAINT "track_changes_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "devices" ADD CONSTRAINT "devices_network_id_fkey" FOREIGN KEY ("network_id") REFERENCES "networks"("id") ON DELETE CASCADE ON UPDATE CASCADE;
