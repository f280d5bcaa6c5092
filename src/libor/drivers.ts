// Checks of the drivers and of the loadings on them.
import { checkBetween, labelOf, pathOf, type Field } from "../common/checks.ts";
import { badInput, limitExceeded } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { checkParameter, LARGEST_PARAMETER } from "../model/factors.ts";
import { dot, type Matrix } from "../numerics/matrix.ts";
import type { QuadratureRule } from "../numerics/quadrature.ts";
import { rounded } from "./curves.ts";
import { gaussRule } from "./gauss-rule.ts";
import { cumulants, jumpSize, logMeanGrowth, standardDeviation } from "./levy.ts";
import type { LevyPiece, LiborSpec } from "./spec.ts";

/** Points of each driver's rule, by the number of drivers. The product rule has their product. */
const RULE_POINTS = [5, 5, 5, 4, 3, 3];
/** Per year. */
const MOST_JUMPS = 10_000;
const SMALLEST_NIG_PARAMETER = 1e-6;
/** 500% a year. More is nearly always a percentage. */
const LARGEST_VOLATILITY = 5;

/** One driver during one period. */
export interface Driver {
  piece: LevyPiece;
  /** Per year. */
  variance: number;
  jumpSize: number;
  /** For the law of its move over one step. It computes expectations only: shocks come from the true law. */
  rule: QuadratureRule;
}

/** The loadings on one driver of the rates and spreads that are still to be fixed. */
export interface Exposure {
  rates: number[];
  spreads: number[];
}

function perPeriod<Entry>(field: Field, entries: Entry[], periods: number): Entry[] {
  if (entries.length === periods) return entries;
  if (entries.length === 1) return new Array<Entry>(periods).fill(entries[0]);
  throw badInput(
    `${labelOf(field)} needs one entry, or one for each of the ${periods} periods, but has ${entries.length}.`,
    { reason: "WRONG_LENGTH", path: pathOf(field), values: { length: entries.length, expected: periods } },
  );
}

/** By driver, then by period. */
export function buildPieces(drivers: LiborSpec["drivers"], periods: number): LevyPiece[][] {
  if (drivers.length === 0)
    throw badInput("model.drivers is empty. Give one, such as {pieces: [{variance: 1}]}.", {
      reason: "EMPTY",
      path: "model.drivers",
    });
  if (drivers.length > RULE_POINTS.length) {
    throw limitExceeded(`model.drivers has ${drivers.length}, over the limit of ${RULE_POINTS.length}. Use fewer.`, {
      reason: "TOO_MANY",
      path: "model.drivers",
      values: { count: drivers.length, limit: RULE_POINTS.length },
    });
  }
  return drivers.map(({ pieces }, driver) => {
    const field = `model.drivers[${driver}].pieces`;
    pieces.forEach((piece, place) => checkPiece(`${field}[${place}]`, piece));
    return perPeriod(field, pieces, periods);
  });
}

function checkPiece(field: string, { variance = 0, merton, nig }: LevyPiece): void {
  checkParameter(`${field}.variance`, variance);
  if (merton) {
    checkBetween(`${field}.merton.rate`, merton.rate, 0, MOST_JUMPS);
    checkBetween(`${field}.merton.mean`, merton.mean, -LARGEST_PARAMETER, LARGEST_PARAMETER);
    checkParameter(`${field}.merton.standardDeviation`, merton.standardDeviation);
  }
  if (nig) {
    checkBetween(`${field}.nig.alpha`, nig.alpha, SMALLEST_NIG_PARAMETER, LARGEST_PARAMETER);
    checkBetween(`${field}.nig.delta`, nig.delta, SMALLEST_NIG_PARAMETER, LARGEST_PARAMETER);
    if (!(Math.abs(nig.beta) < nig.alpha)) {
      throw badInput(`${field}.nig.beta must be smaller in size than alpha (${nig.alpha}), but is ${nig.beta}.`, {
        reason: "NIG_BETA_TOO_LARGE",
        path: `${field}.nig.beta`,
        values: { value: nig.beta, alpha: nig.alpha },
      });
    }
  }
}

/** By period, then by driver. */
export function buildLoadings(field: Field, rows: Matrix, periods: number, drivers: number): Matrix {
  rows.forEach((row, place) => {
    const entry = { label: `${labelOf(field)}[${place}]`, path: `${pathOf(field)}[${place}]` };
    if (row.length !== drivers) {
      throw badInput(`${entry.label} needs one loading for each of the ${drivers} drivers, but has ${row.length}.`, {
        reason: "WRONG_LENGTH",
        path: entry.path,
        values: { length: row.length, expected: drivers },
      });
    }
    row.forEach((loading) => checkBetween(entry, loading, -LARGEST_PARAMETER, LARGEST_PARAMETER));
  });
  return perPeriod(field, rows, periods);
}

export function buildDriver(piece: LevyPiece, step: number, drivers: number): Driver {
  const points = RULE_POINTS[drivers - 1];
  const rule = gaussRule(cumulants(piece, step, 2 * points), points);
  return { piece, variance: standardDeviation(piece, 1) ** 2, jumpSize: jumpSize(piece), rule };
}

const largest = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Refuses loadings that the piece cannot bear. `where` names the driver and the period. */
export function checkExposure(where: Field, piece: LevyPiece, { rates, spreads }: Exposure): void {
  const needed = sum(rates.map(Math.abs)) + largest(spreads);
  const available = piece.nig ? piece.nig.alpha - Math.abs(piece.nig.beta) : Infinity;
  if (needed >= available) {
    throw badInput(
      `${labelOf(where)} lacks an exponential moment: alpha - |beta| is ${rounded(available)}, but must exceed ` +
        `${rounded(needed)}, the sum of the unfixed rates' loadings plus the largest spread loading. ` +
        "Raise alpha or lower the loadings.",
      { reason: "NO_EXPONENTIAL_MOMENT", path: pathOf(where), values: { available, needed } },
    );
  }
  const volatility = Math.max(largest(rates), largest(spreads)) * standardDeviation(piece, 1);
  if (volatility > LARGEST_VOLATILITY) {
    throw badInput(
      `${labelOf(where)} and its loadings give a volatility of ${rounded(volatility)} a year, above ${LARGEST_VOLATILITY}. ` +
        "Write volatilities as fractions (0.25 for 25%).",
      { reason: "VOLATILITY_TOO_HIGH", path: pathOf(where), values: { volatility, high: LARGEST_VOLATILITY } },
    );
  }
}

/** The relative error of the rule in the mean growth of a rate or spread over one step, at the extreme loadings. */
export function ruleError({ piece, rule }: Driver, step: number, { rates, spreads }: Exposure): number {
  const loadings = [0, ...rates, ...spreads];
  const errors = [Math.min(...loadings), Math.max(...loadings)].map((loading) => {
    const growths = rule.nodes.map((node) => Math.exp(loading * node));
    return Math.log(dot(rule.weights, growths)) - logMeanGrowth(piece, step, loading);
  });
  return largest(errors);
}
