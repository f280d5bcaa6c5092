ALTER TABLE "portfolio" ADD COLUMN "currency" TEXT;

ALTER TABLE "position"
    ADD COLUMN "undrawn" DOUBLE PRECISION,
    ADD COLUMN "conversion_factor" DOUBLE PRECISION,
    ADD COLUMN "collateral" DOUBLE PRECISION,
    ADD COLUMN "group_id" TEXT,
    ADD COLUMN "net_worth" DOUBLE PRECISION,
    ADD COLUMN "stage" INTEGER,
    ADD COLUMN "origination_rating" TEXT,
    ADD COLUMN "days_past_due" INTEGER,
    ADD COLUMN "amortization" TEXT,
    ADD COLUMN "asset_class" TEXT,
    ADD COLUMN "sales" DOUBLE PRECISION;
