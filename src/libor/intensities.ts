import { badInput, inQuotes } from "../common/errors.ts";
import { range } from "../common/lists.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { accrual, describePeriod, NEGATIVE, rounded } from "./curves.ts";
import { Migration } from "./migration.ts";
import { periodCount, type LiborModel } from "./model.ts";
import { PriceRatios } from "./price-ratios.ts";

const ADVICE = "Widen the spread of that class, or lower its migration rates.";

/**
 * The default intensities that the curves imply if no spread ever moves: by period, then by class. Refuses curves that
 * do not fit the migration rates.
 */
export function impliedIntensities(model: LiborModel): Matrix {
  const migration = new Migration(model);
  let [curve, rolled] = [new PriceRatios(model), new PriceRatios(model)];
  return range(periodCount(model)).map((period) => {
    migration.solve(curve.ratios, period, accrual(model, period));
    checkIntensities(model, migration, period);
    for (let step = 0; step < model.stepsPerPeriod; step++) {
      migration.roll(curve.ratios, period, accrual(model, period) / model.stepsPerPeriod, rolled.ratios);
      [curve, rolled] = [rolled, curve];
      curve.readSpreads(period);
      if (!model.allowUnordered) checkSpreads(model, curve, period);
    }
    return Array.from(migration.intensities, (intensity) => Math.max(0, intensity));
  });
}

function checkIntensities(model: LiborModel, migration: Migration, period: number): void {
  const places = range(model.classes.length).filter((place) => migration.fails(place));
  if (places.length === 0) return;
  const negative = places.find((place) => migration.intensities[place] < NEGATIVE);
  const where = `class ${inQuotes(model.classes[negative ?? places[0]].rating)} ${describePeriod(model, period)}`;
  if (negative === undefined) {
    throw badInput(`No default intensity gives the spread of ${where}. Narrow that spread, or lower the recovery.`, {
      reason: "SPREAD_TOO_WIDE",
      path: "model.classes",
      values: { start: model.dates[period] },
    });
  }
  const intensity = rounded(migration.intensities[negative]);
  throw badInput(
    `The spread of ${where} is too thin for its downgrade rates: it needs a default intensity of ${intensity}. ${ADVICE}`,
    {
      reason: "SPREAD_TOO_THIN",
      path: "model.classes",
      values: { rating: model.classes[negative].rating, start: model.dates[period], intensity },
    },
  );
}

function checkSpreads(model: LiborModel, { spreads }: PriceRatios, current: number): void {
  const classes = model.classes.length;
  const at = spreads.findIndex((spread, at) => at >= (current + 1) * classes && spread < NEGATIVE);
  if (at < 0) return;
  const period = Math.floor(at / classes);
  throw badInput(
    `The spread of class ${inQuotes(model.classes[at % classes].rating)} ${describePeriod(model, period)} is too thin ` +
      `for the migration rates: by time ${model.dates[current + 1]} they take it to ` +
      `${rounded(spreads[at] / accrual(model, period))}. ${ADVICE} To accept this, set model.allowUnordered.`,
    {
      reason: "SPREAD_TOO_THIN",
      path: "model.classes",
      values: { rating: model.classes[at % classes].rating, start: model.dates[period] },
    },
  );
}
