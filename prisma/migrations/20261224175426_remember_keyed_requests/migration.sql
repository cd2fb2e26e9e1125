-- CreateTable
CREATE TABLE "request_steps" (
    "request_id" TEXT NOT NULL,
    "step" TEXT NOT NULL,
    "input_hash" TEXT NOT NULL,
    "sealed" BYTEA,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "request_steps_pkey" PRIMARY KEY ("request_id","step")
);

-- CreateIndex
CREATE INDEX "request_steps_created_at_idx" ON "request_steps"("created_at");
