-- CreateTable
CREATE TABLE "model_links" (
    "model_id" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "links_json" TEXT NOT NULL,

    CONSTRAINT "model_links_pkey" PRIMARY KEY ("model_id","number")
);

-- AddForeignKey
ALTER TABLE "model_links" ADD CONSTRAINT "model_links_model_id_fkey" FOREIGN KEY ("model_id") REFERENCES "model"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Stored links move out of their model's definition, in their order.
INSERT INTO "model_links" ("model_id", "number", "links_json")
SELECT "id", ("place" - 1) / 2000, json_agg("link" ORDER BY "place")::text
FROM "model", jsonb_array_elements("spec" -> 'links') WITH ORDINALITY AS "links" ("link", "place")
GROUP BY 1, 2;

UPDATE "model" SET "spec" = jsonb_set("spec", '{links}', '[]') WHERE "spec" ? 'links';
