-- AlterTable
ALTER TABLE "run_block" DROP CONSTRAINT "run_block_pkey",
ADD COLUMN     "omission" TEXT NOT NULL DEFAULT 'NOTHING',
ADD CONSTRAINT "run_block_pkey" PRIMARY KEY ("run_id", "scenario", "omission", "number");

-- CreateTable
CREATE TABLE "run_reading" (
    "run_id" INTEGER NOT NULL,
    "scenario" INTEGER NOT NULL,
    "program_version" TEXT NOT NULL,
    "question" TEXT NOT NULL,
    "answer_json" TEXT NOT NULL,

    CONSTRAINT "run_reading_pkey" PRIMARY KEY ("run_id","scenario","program_version","question")
);

-- AddForeignKey
ALTER TABLE "run_reading" ADD CONSTRAINT "run_reading_run_id_scenario_fkey" FOREIGN KEY ("run_id", "scenario") REFERENCES "run_scenario"("run_id", "number") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "run_block" ADD CHECK ("omission" IN ('NOTHING', 'EFFECTS', 'GUARANTEES'));
