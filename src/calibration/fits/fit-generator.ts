import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { checkGenerator } from "../../model/generator.ts";
import { expm, scale, type Matrix } from "../../numerics/matrix.ts";
import type { RatePrecision } from "../intervals.ts";
import { risklessWarnings, type FittedGenerator, type ObservedMatrix } from "../observed.ts";
import { diagonalAdjustment, quasiOptimization, weightedAdjustment } from "./adjustments.ts";
import { bestFit, fitDistance } from "./best-fit.ts";
import type { Found, Search } from "./gauss-newton.ts";
import { expectationMaximization, expectedTimes, logLikelihood, standardErrors } from "./likelihood.ts";
import { principalLogarithm } from "./logarithm.ts";
import { movesFrom } from "./sensitivities.ts";

const ADJUSTMENTS = {
  DIAGONAL_ADJUSTMENT: diagonalAdjustment,
  WEIGHTED_ADJUSTMENT: weightedAdjustment,
  QUASI_OPTIMIZATION: quasiOptimization,
};

export type GeneratorMethod = keyof typeof ADJUSTMENTS | "BEST_FIT" | "EXPECTATION_MAXIMIZATION";
export const GENERATOR_METHODS = ["BEST_FIT", "EXPECTATION_MAXIMIZATION", ...Object.keys(ADJUSTMENTS)];

/** A fitted probability that misses by more than this gets a warning. */
const LARGE_MISS = 0.01;
/** What the logarithm's rounding leaves where a rate is zero. */
const NOISE = 1e-14;

/** About twenty steps, each with a product of every two rates' derivatives over every cell. */
export const fitWork = (ratings: number) => 2 * ratings ** 6;

/** A valid generator, in rates per year, for an observed transition matrix. */
export function fitGenerator(observed: ObservedMatrix, method: GeneratorMethod): FittedGenerator {
  const { ratings, horizon, matrix, counts, starters, unobservedRatings } = observed;
  const held = range(ratings.length - 1).filter((place) => !unobservedRatings.includes(ratings[place]));
  // Up to here a rating can be emptied within the horizon, or left every month.
  const search = { moves: movesFrom(held, ratings.length), fastestRate: Math.max(25, 12 * horizon) };
  const { generator, converged } = findGenerator(observed, method, search);
  const yearly = checkGenerator(
    { label: "The fitted generator", path: "generator" },
    { ratings, rates: scale(generator, 1 / horizon) },
    [],
  );
  const likelihood = counts && logLikelihood(generator, counts);
  return {
    ...yearly,
    fitError: fitDistance(generator, matrix),
    logLikelihood: Number.isFinite(likelihood) ? likelihood : undefined,
    precision: starters && ratePrecision(generator, search, starters, horizon),
    warnings: [
      ...(converged
        ? []
        : [
            caution("The search was still gaining when it stopped: the matrix barely fixes some rates.", {
              reason: "NOT_CONVERGED",
            }),
          ]),
      ...(likelihood === -Infinity
        ? [
            caution("The generator rules out a move that was seen, so it has no likelihood.", {
              reason: "SEEN_MOVE_RULED_OUT",
            }),
          ]
        : []),
      ...emptiedWarnings(observed),
      ...missWarnings(observed, expm(generator)),
      ...risklessWarnings(yearly, unobservedRatings),
    ],
  };
}

function findGenerator({ matrix, counts }: ObservedMatrix, method: GeneratorMethod, search: Search): Found {
  if (method === "BEST_FIT") return bestFit(matrix, search);
  if (method === "EXPECTATION_MAXIMIZATION") {
    if (counts) return expectationMaximization(counts, search);
    throw badInput(`method ${method} needs counts of obligors, not probabilities. Give counts, or use BEST_FIT.`, {
      reason: "METHOD_NEEDS_COUNTS",
      path: "method",
      values: { method },
    });
  }
  const logarithm = principalLogarithm(matrix);
  if (!logarithm)
    throw badInput(`The matrix has no real logarithm, which method ${method} needs. Use BEST_FIT.`, {
      reason: "NO_REAL_LOGARITHM",
      path: "method",
      values: { method },
    });
  const clean = logarithm.map((row) => row.map((entry) => (Math.abs(entry) < NOISE ? 0 : entry)));
  return { generator: ADJUSTMENTS[method](clean), converged: true };
}

function ratePrecision(generator: Matrix, search: Search, starters: number[], horizon: number) {
  const errors = standardErrors(generator, search, starters);
  if (!errors) return undefined;
  const years = expectedTimes(generator, starters).map((time) => time * horizon);
  return { years, standardErrors: scale(errors, 1 / horizon) } satisfies RatePrecision;
}

function emptiedWarnings({ ratings, matrix }: ObservedMatrix): Notice[] {
  const emptied = ratings.filter((_, place) => matrix[place][place] === 0);
  if (emptied.length === 0) return [];
  return [
    serious(`Nobody who began in ${emptied.join(", ")} ended there, so the rates out are poorly known.`, {
      reason: "EMPTIED_RATINGS",
      values: { ratings: emptied },
    }),
  ];
}

function missWarnings({ ratings, matrix }: ObservedMatrix, fitted: Matrix): Notice[] {
  const miss = ({ from, to }: { from: number; to: number }) => Math.abs(fitted[from][to] - matrix[from][to]);
  const cells = ratings.flatMap((_, from) => ratings.map((_, to) => ({ from, to })));
  const { from, to } = cells.reduce((worst, cell) => (miss(cell) > miss(worst) ? cell : worst));
  if (miss({ from, to }) <= LARGE_MISS) return [];
  const [got, given] = [fitted, matrix].map((probabilities) => (100 * probabilities[from][to]).toFixed(2));
  return [
    serious(`The fit is loose. At worst, from ${ratings[from]} to ${ratings[to]}, it gives ${got}% for ${given}%.`, {
      reason: "LOOSE_FIT",
      values: { from: ratings[from], to: ratings[to], fitted: fitted[from][to], observed: matrix[from][to] },
    }),
  ];
}
