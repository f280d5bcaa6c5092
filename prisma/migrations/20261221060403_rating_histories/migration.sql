-- AlterTable
ALTER TABLE "calibration" ADD COLUMN     "estimator" TEXT,
ADD COLUMN     "observed" JSONB,
ADD COLUMN     "quotes" JSONB,
ADD COLUMN     "sector" TEXT,
ADD COLUMN     "source" TEXT,
ADD COLUMN     "window_from" DATE,
ADD COLUMN     "window_to" DATE;

-- CreateTable
CREATE TABLE "rating_scale" (
    "key" TEXT NOT NULL,
    "ratings" TEXT[],
    "built_in" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "rating_scale_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "rating_event" (
    "obligor_id" TEXT NOT NULL,
    "scale" TEXT NOT NULL,
    "day" DATE NOT NULL,
    "rating" TEXT,
    "symbol" TEXT NOT NULL,
    "overruled" TEXT[] DEFAULT ARRAY[]::TEXT[],

    CONSTRAINT "rating_event_pkey" PRIMARY KEY ("obligor_id","scale","day")
);

-- CreateIndex
CREATE INDEX "rating_event_scale_idx" ON "rating_event"("scale");

-- CreateIndex
CREATE INDEX "calibration_scale_idx" ON "calibration"("scale");

-- AddForeignKey
ALTER TABLE "calibration" ADD CONSTRAINT "calibration_scale_fkey" FOREIGN KEY ("scale") REFERENCES "rating_scale"("key") ON DELETE RESTRICT ON UPDATE RESTRICT;

-- AddForeignKey
ALTER TABLE "rating_event" ADD CONSTRAINT "rating_event_obligor_id_fkey" FOREIGN KEY ("obligor_id") REFERENCES "obligor"("id") ON DELETE CASCADE ON UPDATE RESTRICT;

-- AddForeignKey
ALTER TABLE "rating_event" ADD CONSTRAINT "rating_event_scale_fkey" FOREIGN KEY ("scale") REFERENCES "rating_scale"("key") ON DELETE RESTRICT ON UPDATE RESTRICT;

ALTER TABLE "rating_scale" ADD CONSTRAINT "rating_scale_ratings_check" CHECK (cardinality("ratings") >= 2);

INSERT INTO "rating_scale" ("key", "built_in", "ratings") VALUES
    ('sp-letter', true, '{AAA,AA,A,BBB,BB,B,CCC,D}'),
    ('sp-notch', true, '{AAA,AA+,AA,AA-,A+,A,A-,BBB+,BBB,BBB-,BB+,BB,BB-,B+,B,B-,CCC+,CCC,CCC-,CC,C,D}'),
    ('moodys-letter', true, '{Aaa,Aa,A,Baa,Ba,B,Caa,D}'),
    ('moodys-notch', true, '{Aaa,Aa1,Aa2,Aa3,A1,A2,A3,Baa1,Baa2,Baa3,Ba1,Ba2,Ba3,B1,B2,B3,Caa1,Caa2,Caa3,Ca,C,D}');
