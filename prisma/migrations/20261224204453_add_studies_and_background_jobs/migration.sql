-- CreateTable
CREATE TABLE "background_jobs" (
    "task" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "queued_at" TIMESTAMPTZ(3) NOT NULL,
    "claim" TEXT,
    "heartbeat_at" TIMESTAMPTZ(3),
    "losses" INTEGER NOT NULL DEFAULT 0,

    CONSTRAINT "background_jobs_pkey" PRIMARY KEY ("task","id")
);

-- CreateTable
CREATE TABLE "studies" (
    "id" TEXT NOT NULL,
    "scenario_version_id" TEXT NOT NULL,
    "status" "run_status" NOT NULL DEFAULT 'QUEUED',
    "design" JSONB NOT NULL,
    "inputs" JSON NOT NULL,
    "findings" JSONB NOT NULL,
    "failure" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finished_at" TIMESTAMPTZ(3),

    CONSTRAINT "studies_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "study_steps" (
    "study_id" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "step" JSONB NOT NULL,
    "outcome" JSONB,
    "planned" JSON,

    CONSTRAINT "study_steps_pkey" PRIMARY KEY ("study_id","key")
);

-- CreateIndex
CREATE INDEX "studies_scenario_version_id_idx" ON "studies"("scenario_version_id");

-- CreateIndex
CREATE INDEX "studies_status_idx" ON "studies"("status");

-- AddForeignKey
ALTER TABLE "studies" ADD CONSTRAINT "studies_scenario_version_id_fkey" FOREIGN KEY ("scenario_version_id") REFERENCES "scenario_versions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "study_steps" ADD CONSTRAINT "study_steps_study_id_fkey" FOREIGN KEY ("study_id") REFERENCES "studies"("id") ON DELETE CASCADE ON UPDATE CASCADE;
