// Maximum likelihood for counts of obligors by their ratings at the two ends of one horizon. Rates are per horizon.
import { sum } from "../../common/lists.ts";
import { closeRows } from "../../model/generator.ts";
import { expm, maxRowNorm, scale, tabulate, zeros, type Matrix } from "../../numerics/matrix.ts";
import { minimizeLoss, type Found, type Search } from "./gauss-newton.ts";
import { inverseDiagonal } from "./quadratic.ts";
import { sensitivities, weightedProducts } from "./sensitivities.ts";

/** Enough to come near the maximum. From there a rate whose best value is zero would take thousands more. */
const ROUNDS = 15;

/** Σ count · ln probability. Minus infinity if the generator rules out a move that was seen. */
export function logLikelihood(generator: Matrix, counts: Matrix): number {
  const probabilities = expm(generator).flat();
  return sum(counts.flat().map((count, cell) => (count > 0 ? count * Math.log(probabilities[cell]) : 0)));
}

/** Expectation maximisation from a start with every rate positive, finished by Gauss-Newton steps. */
export function expectationMaximization(counts: Matrix, search: Search): Found {
  const size = counts.length;
  const start = zeros(size);
  for (const { from, to } of search.moves) start[from][to] = counts[from][to] / sum(counts[from]) + 0.01 / size;
  let generator = closeRows(start);
  for (let round = 0; round < ROUNDS; round++) generator = nextGuess(generator, counts);

  const total = sum(counts.flat());
  const seen = counts.flat().map((count) => count / total);
  const starters = counts.flatMap((row) => row.map(() => sum(row) / total));
  // Half the deviance per obligor. It differs from minus the log likelihood by a constant.
  return minimizeLoss(generator, search, {
    value: (probability, cell) => {
      const expected = starters[cell] * probability;
      return seen[cell] > 0 ? expected - seen[cell] - seen[cell] * Math.log(expected / seen[cell]) : expected;
    },
    slope: (probability, cell) => starters[cell] - (seen[cell] > 0 ? seen[cell] / probability : 0),
    curvature: (probability, cell) => (seen[cell] > 0 ? seen[cell] / probability ** 2 : 0),
  });
}

/** Each rate becomes its expected number of moves over the expected time in its rating, given the counts. */
function nextGuess(generator: Matrix, counts: Matrix): Matrix {
  const probabilities = expm(generator);
  const weights = counts.map((row, i) => row.map((count, j) => (count > 0 ? count / probabilities[i][j] : 0)));
  const flows = pathIntegrals(generator, weights);
  return closeRows(
    generator.map((row, i) => row.map((rate, j) => (rate > 0 ? (rate * flows[i][j]) / flows[i][i] : 0))),
  );
}

/** Entry (i, j) is Σ weights[a, b] ∫ P(s)[a, i] · P(1 − s)[j, b] ds: a corner of one block exponential (Van Loan). */
function pathIntegrals(generator: Matrix, weights: Matrix): Matrix {
  const size = generator.length;
  const norm = maxRowNorm(weights);
  const blocks = tabulate(2 * size, 2 * size, (i, j) => {
    if (i < size === j < size) return generator[j % size][i % size];
    return i < size ? weights[i][j - size] / norm : 0;
  });
  const corner = expm(blocks)
    .slice(0, size)
    .map((row) => row.slice(size));
  return scale(corner, norm);
}

/** Horizons that `starters` obligors of each rating are expected to spend in each rating. */
export function expectedTimes(generator: Matrix, starters: number[]): number[] {
  const size = generator.length;
  const weights = tabulate(size, size, (i) => starters[i]);
  return pathIntegrals(generator, weights).map((row, i) => row[i]);
}

/** The rates' standard errors, from the Fisher information in the final ratings of `starters` obligors of each rating. */
export function standardErrors(generator: Matrix, search: Search, starters: number[]): Matrix | undefined {
  const { moves, fastestRate } = search;
  // A cell that is all but impossible would otherwise carry endless information.
  const weights = expm(generator).flatMap((row, i) => row.map((p) => starters[i] / Math.max(p, 1e-9)));
  const information = weightedProducts(sensitivities(generator, moves), weights);
  // A rate that the data leave open gets the search's whole range as its error, and the matrix keeps an inverse.
  information.forEach((row, k) => (row[k] += fastestRate ** -2 + 1e-12 * row[k]));
  const variances = inverseDiagonal(information);
  if (!variances?.every(Number.isFinite)) return undefined;
  const errors = zeros(generator.length);
  moves.forEach(({ from, to }, k) => (errors[from][to] = Math.sqrt(variances[k])));
  return errors;
}
