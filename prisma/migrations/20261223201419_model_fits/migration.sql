-- CreateTable
CREATE TABLE "model_fit" (
    "model_id" INTEGER NOT NULL,
    "fit" JSONB NOT NULL,

    CONSTRAINT "model_fit_pkey" PRIMARY KEY ("model_id")
);

-- AddForeignKey
ALTER TABLE "model_fit" ADD CONSTRAINT "model_fit_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;
