import { checkLabel, indexDistinct, labelOf, partOf, pathOf, type Field } from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { caution, type Notice } from "../common/notices.ts";
import { toDigits } from "../common/numbers.ts";
import { expm, type Matrix } from "../numerics/matrix.ts";

/** Migration rates per year. Ratings run from best to worst, and the last one is default. */
export interface Generator {
  ratings: string[];
  rates: Matrix;
}

export const MOST_RATINGS = 64;
/** Per year: a move every 50 minutes. */
export const FASTEST_RATE = 1e4;
/** A diagonal this close to closing its row differs by floating-point noise, and needs no warning. */
const NOISE = 1e-9;
/** What printing a rate to four decimals can change it by. */
const ROUNDING_PER_ENTRY = 5e-5;

/** Of a model without ratings, in which the clock is the default intensity. */
export const TWO_STATES: Generator = {
  ratings: ["Alive", "Default"],
  rates: [
    [-1, 1],
    [0, 0],
  ],
};

export function checkRatings(field: Field, ratings: string[]): string[] {
  if (ratings.length < 2 || ratings.length > MOST_RATINGS) {
    throw badInput(
      `${labelOf(field)} needs 2 to ${MOST_RATINGS} ratings, from best to default, but has ${ratings.length}.`,
      {
        reason: "WRONG_LENGTH",
        path: pathOf(field),
        values: { length: ratings.length, low: 2, high: MOST_RATINGS },
      },
    );
  }
  ratings.forEach((rating, index) =>
    checkLabel({ label: `${labelOf(field)}[${index}]`, path: `${pathOf(field)}[${index}]` }, rating),
  );
  indexDistinct(field, ratings);
  return ratings;
}

/** A valid generator whose rows sum to zero exactly. A diagonal that is off by rounding is reset, with a warning. */
export function checkGenerator(field: Field, { ratings, rates }: Generator, warnings: Notice[]): Generator {
  const size = checkRatings(partOf(field, "ratings"), ratings).length;
  if (rates.length !== size) {
    throw badInput(`${labelOf(field)}.rates needs one row for each of the ${size} ratings, but has ${rates.length}.`, {
      reason: "WRONG_LENGTH",
      path: `${pathOf(field)}.rates`,
      values: { length: rates.length, expected: size },
    });
  }
  const rounded: string[] = [];
  rates.forEach((row, from) => {
    const where = `${labelOf(field)}.rates, row ${inQuotes(ratings[from])},`;
    const path = `${pathOf(field)}.rates[${from}]`;
    if (row.length !== size) {
      throw badInput(`${where} needs ${size} entries, but has ${row.length}.`, {
        reason: "WRONG_LENGTH",
        path,
        values: { length: row.length, expected: size },
      });
    }
    row.forEach((rate, to) => {
      if (to === from || (rate >= 0 && rate <= FASTEST_RATE)) return;
      throw badInput(
        `${where} has the rate ${rate} to ${inQuotes(ratings[to])}. It must be from 0 to ${FASTEST_RATE}.`,
        {
          reason: "OUT_OF_RANGE",
          path: `${path}[${to}]`,
          values: { value: rate, low: 0, high: FASTEST_RATE },
        },
      );
    });
    const total = sum(row);
    if (!(Math.abs(total) <= ROUNDING_PER_ENTRY * size)) {
      const hint = Math.abs(total - 1) < 0.02 ? "For a transition matrix, use calibrateFromMatrix." : "Check the row.";
      throw badInput(`${where} sums to ${toDigits(total, 6)}, but a generator's rows sum to 0. ${hint}`, {
        reason: "ROW_SUM_NOT_ZERO",
        path,
        values: { rating: ratings[from], total },
      });
    }
    if (from === size - 1 && row.some((rate) => rate !== 0)) {
      throw badInput(`${where} must be all zeros: the last rating is default, and nobody leaves it.`, {
        reason: "DEFAULT_NOT_ABSORBING",
        path,
      });
    }
    if (Math.abs(total) > NOISE) rounded.push(ratings[from]);
  });
  if (rounded.length > 0) {
    warnings.push(
      caution(
        `${labelOf(field)}: rows ${rounded.join(", ")} missed a sum of 0 by rounding, so their diagonals were reset.`,
        {
          reason: "DIAGONAL_RESET",
          path: `${pathOf(field)}.rates`,
          values: { ratings: rounded },
        },
      ),
    );
  }
  return { ratings: [...ratings], rates: closeRows(rates) };
}

/** The same off-diagonal rates, with the diagonal that makes each row sum to zero. */
export function closeRows(rates: Matrix): Matrix {
  return rates.map((row, from) => row.with(from, 0 - sum(row.with(from, 0))));
}

/** The highest rate at which any rating is left. */
export const fastestExit = (rates: Matrix) => Math.max(...rates.map((row, from) => -row[from]));

export const hasUpgrades = (rates: Matrix) => rates.some((row, from) => row.slice(0, from).some((rate) => rate > 0));

export function scaleDowngrades(rates: Matrix, factor: number): Matrix {
  return closeRows(rates.map((row, from) => row.map((rate, to) => (to > from ? rate * factor : rate))));
}

/** Probabilities of each rating after `horizon` years, from each rating. */
export function transitionMatrix(rates: Matrix, horizon: number): Matrix {
  return expm(rates, horizon).map((row) => {
    const total = sum(row);
    return row.map((probability) => probability / total);
  });
}
