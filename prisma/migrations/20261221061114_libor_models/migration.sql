-- CreateTable
CREATE TABLE "libor_model" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "spec" JSONB NOT NULL,
    "calibration_id" INTEGER,
    "warnings" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "created_by" TEXT NOT NULL,

    CONSTRAINT "libor_model_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "libor_model_calibration_id_idx" ON "libor_model"("calibration_id");

-- CreateIndex
CREATE UNIQUE INDEX "libor_model_key_version_key" ON "libor_model"("key", "version");

-- AddForeignKey
ALTER TABLE "libor_model" ADD CONSTRAINT "libor_model_calibration_id_fkey" FOREIGN KEY ("calibration_id") REFERENCES "calibration"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
