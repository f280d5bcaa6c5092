import { checkFraction, checkInteger, indexDistinct } from "../common/checks.ts";
import { badInput, limitExceeded, inQuotes } from "../common/errors.ts";
import { product, range, sum } from "../common/lists.ts";
import { caution, type Notice } from "../common/notices.ts";
import { checkGenerator, closeRows } from "../model/generator.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { buildDates, buildDiscountFactors, checkCurves, describePeriod, rounded } from "./curves.ts";
import { accrual, type Curves, type RatingCurve } from "./curves.ts";
import { buildDriver, buildLoadings, buildPieces, checkExposure, ruleError } from "./drivers.ts";
import type { Driver, Exposure } from "./drivers.ts";
import type { LiborClassSpec, LiborSpec } from "./spec.ts";

export const USUAL_STEPS_PER_PERIOD = 2;
const MOST_STEPS_PER_PERIOD = 100;
/** Expected changes of rating in one period. Beyond this the curves say too little about each class's intensity. */
const MOST_MOVES_PER_PERIOD = 4;
/** Numbers in the tables of growth factors that each task holds. */
const LARGEST_TABLES = 2e7;
/** Errors of a Gauss rule in the mean of a rate or spread, relative and summed over all steps. */
const RULE_ERROR = { warned: 1e-4, refused: 1e-2 };

interface LiborClass extends RatingCurve {
  /** By the spread's period, then by driver. */
  spreadVolatility: Matrix;
}

/** Checked, apart from the fit of its curves to its migration rates, which `impliedIntensities` tests. */
export interface LiborModel extends Curves {
  classes: LiborClass[];
  /** Rates among the live classes. Rows sum to zero. */
  migration: Matrix;
  /** By the rate's period, then by driver. */
  volatility: Matrix;
  /** By period, then by driver. */
  drivers: Driver[][];
  stepsPerPeriod: number;
  allowUnordered: boolean;
  warnings: Notice[];
}

export const periodCount = (model: Curves) => model.dates.length - 1;
export const stepLength = (model: LiborModel, period: number) => accrual(model, period) / model.stepsPerPeriod;
export const nodeCount = (drivers: Driver[]) => product(drivers.map(({ rule }) => rule.nodes.length));

export function buildLiborModel(spec: LiborSpec): LiborModel {
  const { stepsPerPeriod = USUAL_STEPS_PER_PERIOD, allowUnordered = false } = spec;
  checkInteger("model.stepsPerPeriod", stepsPerPeriod, 1, MOST_STEPS_PER_PERIOD);
  const warnings: Notice[] = [];
  const { ratings, rates } = checkGenerator("model.generator", spec.generator, warnings);
  const dates = buildDates(spec.tenor);
  const periods = spec.tenor.length;
  const pieces = buildPieces(spec.drivers, periods);
  const model: LiborModel = {
    dates,
    discountFactors: buildDiscountFactors("model.discountFactors", spec.discountFactors, dates),
    classes: inRatingOrder(spec.classes, ratings.slice(0, -1)).map((entry) =>
      buildClass(entry, spec.classes.indexOf(entry), dates, pieces.length),
    ),
    migration: closeRows(rates.slice(0, -1).map((row) => row.slice(0, -1))),
    volatility: buildLoadings("model.volatility", spec.volatility, periods, pieces.length),
    drivers: range(periods).map((period) => {
      const step = (dates[period + 1] - dates[period]) / stepsPerPeriod;
      return pieces.map((ofDriver) => buildDriver(ofDriver[period], step, pieces.length));
    }),
    stepsPerPeriod,
    allowUnordered,
    warnings,
  };
  checkCurves(model, allowUnordered, warnings);
  checkMigrationSpeed(model);
  checkSize(model);
  pieces.forEach((_, driver) => checkDriver(model, driver));
  return model;
}

function inRatingOrder(classes: LiborClassSpec[], ratings: string[]): LiborClassSpec[] {
  const given = classes.map(({ rating }) => rating);
  const places = indexDistinct("model.classes", given);
  const wanted = `Give one class for each live rating of the generator: ${ratings.join(", ")}.`;
  const stranger = given.find((rating) => !ratings.includes(rating));
  if (stranger !== undefined)
    throw badInput(`model.classes has the unknown rating ${inQuotes(stranger)}. ${wanted}`, {
      reason: "UNKNOWN_RATING",
      path: "model.classes",
      values: { rating: stranger, ratings },
    });
  return ratings.map((rating) => {
    const place = places.get(rating);
    if (place === undefined)
      throw badInput(`model.classes lacks the rating ${inQuotes(rating)}. ${wanted}`, {
        reason: "MISSING_CLASS",
        path: "model.classes",
        values: { rating },
      });
    return classes[place];
  });
}

function buildClass(spec: LiborClassSpec, place: number, dates: number[], drivers: number): LiborClass {
  const field = (part: string) => ({
    label: `model.classes, ${inQuotes(spec.rating)}: ${part}`,
    path: `model.classes[${place}].${part}`,
  });
  const recovery = field("recovery");
  if (checkFraction(recovery, spec.recovery) === 1)
    throw badInput(`${recovery.label} must be below 1.`, { reason: "FULL_RECOVERY", path: recovery.path });
  return {
    rating: spec.rating,
    recovery: spec.recovery,
    discountFactors: buildDiscountFactors(field("discountFactors"), spec.discountFactors, dates),
    spreadVolatility: buildLoadings(field("spreadVolatility"), spec.spreadVolatility, dates.length - 1, drivers),
  };
}

function checkMigrationSpeed(model: LiborModel): void {
  const longest = Math.max(...range(periodCount(model)).map((period) => accrual(model, period)));
  model.classes.forEach(({ rating }, place) => {
    const rate = -model.migration[place][place];
    if (rate * longest <= MOST_MOVES_PER_PERIOD) return;
    throw badInput(
      `Class ${inQuotes(rating)} changes rating ${rounded(rate)} times a year, which is too fast for a period of ` +
        `${rounded(longest)} years. Keep the periods of model.tenor below ${rounded(MOST_MOVES_PER_PERIOD / rate)} years.`,
      { reason: "MIGRATION_TOO_FAST", path: "model.tenor", values: { rating, rate, longest } },
    );
  });
}

function checkSize(model: LiborModel): void {
  const periods = periodCount(model);
  const perCurve = sum(model.drivers.map((drivers, period) => (periods - period) * nodeCount(drivers)));
  const size = perCurve * (model.classes.length + 1);
  if (size <= LARGEST_TABLES) return;
  throw limitExceeded(
    `The model needs tables of ${size} growth factors, over the limit of ${LARGEST_TABLES}. ` +
      "Use fewer drivers, periods or classes.",
    { reason: "MODEL_TOO_LARGE", path: "model", values: { size, limit: LARGEST_TABLES } },
  );
}

function exposureTo(model: LiborModel, driver: number, period: number): Exposure {
  const unfixed = (loadings: Matrix) => loadings.slice(period + 1).map((row) => row[driver]);
  const extremes = (loadings: number[]) => [Math.min(0, ...loadings), Math.max(0, ...loadings)];
  return {
    rates: unfixed(model.volatility),
    spreads: model.classes.flatMap(({ spreadVolatility }) => extremes(unfixed(spreadVolatility))),
  };
}

function checkDriver(model: LiborModel, driver: number): void {
  const field = `model.drivers[${driver}]`;
  let error = 0;
  // Nothing moves in the last period: every rate has been fixed.
  model.drivers.slice(0, -1).forEach((drivers, period) => {
    const exposure = exposureTo(model, driver, period);
    checkExposure({ label: `${field} ${describePeriod(model, period)}`, path: field }, drivers[driver].piece, exposure);
    error += model.stepsPerPeriod * ruleError(drivers[driver], stepLength(model, period), exposure);
  });
  if (error <= RULE_ERROR.warned) return;
  const fault = `The moves of ${field} are too large for the Gauss rule that sets the drifts`;
  const advice = "Raise model.stepsPerPeriod, or lower the loadings or the jump sizes.";
  if (!(error <= RULE_ERROR.refused))
    throw badInput(`${fault}. ${advice}`, { reason: "DRIFT_RULE_TOO_COARSE", path: field });
  model.warnings.push(
    caution(`${fault}: the mean of a rate or spread may be off by ${rounded(100 * error)}% of itself. ${advice}`, {
      reason: "DRIFT_RULE_TOO_COARSE",
      path: field,
      values: { error },
    }),
  );
}
