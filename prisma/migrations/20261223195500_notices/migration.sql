-- A stored warning becomes a notice. Those of the first release have only their text.
CREATE FUNCTION "texts_as_notices"(texts TEXT[]) RETURNS JSONB LANGUAGE sql AS $$
  SELECT coalesce(jsonb_agg(jsonb_build_object('reason', 'STORED_WARNING', 'severity', 'CAUTION', 'message', message) ORDER BY place), '[]')
  FROM unnest(texts) WITH ORDINALITY AS stored (message, place)
$$;

ALTER TABLE "calibration" ALTER COLUMN "warnings" TYPE JSONB USING "texts_as_notices"("warnings"), ALTER COLUMN "warnings" SET NOT NULL;
ALTER TABLE "model" ALTER COLUMN "warnings" TYPE JSONB USING "texts_as_notices"("warnings"), ALTER COLUMN "warnings" SET NOT NULL;
ALTER TABLE "libor_model" ALTER COLUMN "warnings" TYPE JSONB USING "texts_as_notices"("warnings"), ALTER COLUMN "warnings" SET NOT NULL;
ALTER TABLE "portfolio" ALTER COLUMN "warnings" TYPE JSONB USING "texts_as_notices"("warnings"), ALTER COLUMN "warnings" SET NOT NULL;
ALTER TABLE "scenario_set" ALTER COLUMN "warnings" TYPE JSONB USING "texts_as_notices"("warnings"), ALTER COLUMN "warnings" SET NOT NULL;
ALTER TABLE "run" ALTER COLUMN "warnings" TYPE JSONB USING "texts_as_notices"("warnings"), ALTER COLUMN "warnings" SET NOT NULL;
ALTER TABLE "run_scenario" ALTER COLUMN "warnings" TYPE JSONB USING "texts_as_notices"("warnings"), ALTER COLUMN "warnings" SET NOT NULL;

DROP FUNCTION "texts_as_notices";
