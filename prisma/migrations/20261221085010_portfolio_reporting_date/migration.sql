-- AlterTable
ALTER TABLE "portfolio" ADD COLUMN     "reporting_date" DATE;
