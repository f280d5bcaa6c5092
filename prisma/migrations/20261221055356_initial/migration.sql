-- CreateTable
CREATE TABLE "version_counter" (
    "kind" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "last" INTEGER NOT NULL,

    CONSTRAINT "version_counter_pkey" PRIMARY KEY ("kind","key")
);

-- CreateTable
CREATE TABLE "change" (
    "id" SERIAL NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "subject" TEXT NOT NULL,

    CONSTRAINT "change_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "calibration" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "method" TEXT NOT NULL,
    "ratings" TEXT[],
    "generator" JSONB NOT NULL,
    "scale" TEXT,
    "unobserved_ratings" TEXT[],
    "fit_error" DOUBLE PRECISION,
    "log_likelihood" DOUBLE PRECISION,
    "warnings" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "created_by" TEXT NOT NULL,

    CONSTRAINT "calibration_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "model" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "spec" JSONB NOT NULL,
    "calibration_id" INTEGER,
    "warnings" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "created_by" TEXT NOT NULL,

    CONSTRAINT "model_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "portfolio" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "position_count" INTEGER NOT NULL,
    "obligor_count" INTEGER NOT NULL,
    "exposure" DOUBLE PRECISION NOT NULL,
    "warnings" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "created_by" TEXT NOT NULL,

    CONSTRAINT "portfolio_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "position" (
    "portfolio_id" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "id" TEXT,
    "obligor_id" TEXT NOT NULL,
    "exposure" DOUBLE PRECISION NOT NULL,
    "rating" TEXT,
    "pd" DOUBLE PRECISION,
    "sector" TEXT,
    "recovery" DOUBLE PRECISION,
    "maturity" DATE,
    "coupon" DOUBLE PRECISION,
    "guarantor_id" TEXT,
    "guaranteed_share" DOUBLE PRECISION,

    CONSTRAINT "position_pkey" PRIMARY KEY ("portfolio_id","number")
);

-- CreateTable
CREATE TABLE "obligor" (
    "id" TEXT NOT NULL,
    "name" TEXT,
    "sector" TEXT,

    CONSTRAINT "obligor_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "calibration_key_version_key" ON "calibration"("key", "version");

-- CreateIndex
CREATE INDEX "model_calibration_id_idx" ON "model"("calibration_id");

-- CreateIndex
CREATE UNIQUE INDEX "model_key_version_key" ON "model"("key", "version");

-- CreateIndex
CREATE UNIQUE INDEX "portfolio_key_version_key" ON "portfolio"("key", "version");

-- CreateIndex
CREATE INDEX "position_obligor_id_idx" ON "position"("obligor_id");

-- CreateIndex
CREATE INDEX "position_guarantor_id_idx" ON "position"("guarantor_id");

-- CreateIndex
CREATE INDEX "obligor_sector_idx" ON "obligor"("sector");

-- AddForeignKey
ALTER TABLE "model" ADD CONSTRAINT "model_calibration_id_fkey" FOREIGN KEY ("calibration_id") REFERENCES "calibration"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "position" ADD CONSTRAINT "position_portfolio_id_fkey" FOREIGN KEY ("portfolio_id") REFERENCES "portfolio"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "position" ADD CONSTRAINT "position_obligor_id_fkey" FOREIGN KEY ("obligor_id") REFERENCES "obligor"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;

-- AddForeignKey
ALTER TABLE "position" ADD CONSTRAINT "position_guarantor_id_fkey" FOREIGN KEY ("guarantor_id") REFERENCES "obligor"("id") ON DELETE RESTRICT ON UPDATE RESTRICT;
