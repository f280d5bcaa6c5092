import { fitGenerator, GENERATOR_METHODS, type GeneratorMethod } from "../calibration/fits/fit-generator.ts";
import { observeTable, type MatrixUnit } from "../calibration/tables/observed-table.ts";
import { checkChoice, checkTime } from "../common/checks.ts";
import type { Notice } from "../common/notices.ts";
import { checkGenerator, transitionMatrix as matrixOver, type Generator } from "../model/generator.ts";
import type { RatingRoles } from "../model/rating-symbols.ts";
import { warned } from "./warnings.ts";

export interface MatrixTable {
  /** Of the columns. They may include a withdrawn state such as NR. */
  ratings: string[];
  /** Of the rows. If omitted, the first of `ratings`. */
  rowRatings?: string[];
  /** Fractions, percentages or counts. */
  cells: number[][];
}

export interface MatrixOptions extends RatingRoles {
  /** Years. 1 if omitted. */
  horizon?: number;
  method?: GeneratorMethod;
  unit?: MatrixUnit;
}

export interface MatrixFit {
  generator: Generator;
  /** Pass them on in the model, so that no name starts in one. */
  unobservedRatings: string[];
  fitError?: number;
  logLikelihood?: number;
  warnings: string[];
  notices: Notice[];
}

export function calibrateFromMatrix(table: MatrixTable, options: MatrixOptions = {}): MatrixFit {
  const { horizon = 1, method = "BEST_FIT", unit, defaultRatings, exitRatings, ratingOrder } = options;
  const { ratings: columnLabels, cells, rowRatings: rowLabels = columnLabels.slice(0, cells.length) } = table;
  checkChoice<string>("method", method, GENERATOR_METHODS);
  if (unit) checkChoice("unit", unit, ["FRACTIONS", "PERCENTAGES", "COUNTS"]);
  const warnings: Notice[] = [];
  const preferCounts = method === "EXPECTATION_MAXIMIZATION";
  const observed = observeTable(
    { rowLabels, columnLabels, cells, defaultRatings, exitRatings, ratingOrder },
    { horizon, unit, preferCounts },
    warnings,
  );
  const fit = fitGenerator(observed, method);
  return {
    generator: { ratings: fit.ratings, rates: fit.rates },
    unobservedRatings: observed.unobservedRatings,
    fitError: fit.fitError,
    logLikelihood: fit.logLikelihood,
    ...warned([...warnings, ...fit.warnings]),
  };
}

/** Probabilities from the row's rating to the column's after `horizon` years. */
export function transitionMatrix(generator: Generator, horizon = 1): number[][] {
  return matrixOver(checkGenerator("generator", generator, []).rates, checkTime("horizon", horizon));
}
