-- CreateTable
CREATE TABLE "scenario_set" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "scenarios" JSONB NOT NULL,
    "warnings" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "created_by" TEXT NOT NULL,

    CONSTRAINT "scenario_set_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "run" (
    "id" SERIAL NOT NULL,
    "name" TEXT,
    "status" TEXT NOT NULL DEFAULT 'QUEUED',
    "error" TEXT,
    "warnings" TEXT[],
    "portfolio_id" INTEGER NOT NULL,
    "model_id" INTEGER,
    "calibration_id" INTEGER,
    "revaluation_model_id" INTEGER,
    "revaluation_calibration_id" INTEGER,
    "scenario_set_id" INTEGER,
    "repeat_of" INTEGER,
    "program_version" TEXT NOT NULL,
    "as_of" DATE NOT NULL,
    "mode" TEXT NOT NULL,
    "horizon" DOUBLE PRECISION NOT NULL,
    "paths" INTEGER NOT NULL,
    "seed" INTEGER NOT NULL,
    "copula" JSONB,
    "models_json" TEXT NOT NULL,
    "obligors_json" TEXT NOT NULL,
    "axes" TEXT[],
    "scenario_count" INTEGER NOT NULL,
    "base_number" INTEGER NOT NULL,
    "blocks_per_scenario" INTEGER NOT NULL,
    "blocks_left" INTEGER NOT NULL,
    "idempotency_key" TEXT,
    "request_hash" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "created_by" TEXT NOT NULL,
    "started_at" TIMESTAMPTZ(3),
    "finished_at" TIMESTAMPTZ(3),

    CONSTRAINT "run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "run_scenario" (
    "run_id" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "definition" JSONB NOT NULL,
    "grid_values" DOUBLE PRECISION[],
    "blocks_left" INTEGER NOT NULL,
    "error" TEXT,
    "warnings" TEXT[],

    CONSTRAINT "run_scenario_pkey" PRIMARY KEY ("run_id","number")
);

-- CreateTable
CREATE TABLE "run_block" (
    "run_id" INTEGER NOT NULL,
    "scenario" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "losses" BYTEA NOT NULL,
    "weights" BYTEA,

    CONSTRAINT "run_block_pkey" PRIMARY KEY ("run_id","scenario","number")
);

-- CreateTable
CREATE TABLE "worker" (
    "id" TEXT NOT NULL,
    "host" TEXT NOT NULL,
    "threads" INTEGER NOT NULL,
    "seen_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "worker_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "scenario_set_key_version_key" ON "scenario_set"("key", "version");

-- CreateIndex
CREATE INDEX "run_status_idx" ON "run"("status");

-- CreateIndex
CREATE INDEX "run_portfolio_id_idx" ON "run"("portfolio_id");

-- CreateIndex
CREATE UNIQUE INDEX "run_created_by_idempotency_key_key" ON "run"("created_by", "idempotency_key");

-- AddForeignKey
ALTER TABLE "run" ADD CONSTRAINT "run_portfolio_id_fkey" FOREIGN KEY ("portfolio_id") REFERENCES "portfolio"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run" ADD CONSTRAINT "run_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run" ADD CONSTRAINT "run_calibration_id_fkey" FOREIGN KEY ("calibration_id") REFERENCES "calibration"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run" ADD CONSTRAINT "run_revaluation_model_id_fkey" FOREIGN KEY ("revaluation_model_id") REFERENCES "model"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run" ADD CONSTRAINT "run_revaluation_calibration_id_fkey" FOREIGN KEY ("revaluation_calibration_id") REFERENCES "calibration"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run" ADD CONSTRAINT "run_scenario_set_id_fkey" FOREIGN KEY ("scenario_set_id") REFERENCES "scenario_set"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_scenario" ADD CONSTRAINT "run_scenario_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "run_block" ADD CONSTRAINT "run_block_run_id_scenario_fkey" FOREIGN KEY ("run_id", "scenario") REFERENCES "run_scenario"("run_id", "number") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "run" ADD CHECK ("status" IN ('QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED'));
ALTER TABLE "run" ADD CHECK ("blocks_left" >= 0);
ALTER TABLE "run_scenario" ADD CHECK ("blocks_left" >= 0);
