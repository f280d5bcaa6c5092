import { sum } from "../../common/lists.ts";
import { clamp } from "../../common/numbers.ts";
import { closeRows } from "../../model/generator.ts";
import { expm, zeros, type Matrix } from "../../numerics/matrix.ts";
import { damped, dotRange, leastInBox } from "./quadratic.ts";
import { sensitivities, weightedProducts, type Move } from "./sensitivities.ts";

/** A sum over the cells of a transition matrix, numbered row after row, that is zero at a perfect fit. */
interface Loss {
  value(probability: number, cell: number): number;
  slope(probability: number, cell: number): number;
  curvature(probability: number, cell: number): number;
}

export interface Search {
  /** The rates that may differ from zero. */
  moves: Move[];
  /** A matrix that empties a rating asks for an endless rate. */
  fastestRate: number;
}

export interface Found {
  /** Rates per horizon. */
  generator: Matrix;
  converged: boolean;
}

interface Trial {
  rates: number[];
  generator: Matrix;
  probabilities: number[];
  loss: number;
}

const MOST_STEPS = 200;
const [LEAST_DAMPING, MOST_DAMPING] = [1e-12, 1e8];
/** The search ends when a step gains less than this share of the loss. */
const TOLERANCE = 1e-10;
/** A loss that rounding alone can give. */
const PERFECT = 1e-28;

/** The valid generator near `start` whose exponential has the least loss: Gauss-Newton with Marquardt's damping. */
export function minimizeLoss(start: Matrix, { moves, fastestRate }: Search, loss: Loss): Found {
  const attempt = (wanted: number[]): Trial => {
    const rates = wanted.map((rate) => clamp(rate, 0, fastestRate));
    const open = zeros(start.length);
    moves.forEach(({ from, to }, k) => (open[from][to] = rates[k]));
    const generator = closeRows(open);
    const probabilities = expm(generator).flat();
    return { rates, generator, probabilities, loss: sum(probabilities.map((p, cell) => loss.value(p, cell))) };
  };
  let best = attempt(moves.map(({ from, to }) => start[from][to]));
  let damping = 1e-6;
  for (let step = 0; step < MOST_STEPS; step++) {
    const propose = stepsFrom(best, { moves, fastestRate }, loss);
    let next = best;
    for (; next === best && best.loss > PERFECT && damping <= MOST_DAMPING; damping *= 4) {
      const rates = propose(damping);
      const trial = rates && attempt(rates);
      if (trial && trial.loss <= best.loss) next = trial;
    }
    if (best.loss - next.loss <= TOLERANCE * Math.abs(best.loss)) return { generator: next.generator, converged: true };
    best = next;
    damping = Math.max(LEAST_DAMPING, damping / 20);
  }
  return { generator: best.generator, converged: false };
}

/** A function from a damping to the rates that are best under the loss's quadratic model at `trial`. */
function stepsFrom({ rates, generator, probabilities }: Trial, { moves, fastestRate }: Search, loss: Loss) {
  const cellSlopes = Float64Array.from(probabilities, (p, cell) => loss.slope(p, cell));
  // Most rates of a fine scale are zero and pressed against it. Leaving them out of this step saves most of the work.
  const moving = sensitivities(generator, moves)
    .map((derivative, k) => ({ k, derivative, slope: dotRange(cellSlopes, derivative) }))
    .filter(({ k, slope }) => rates[k] > 0 || slope < 0);
  const curvature = weightedProducts(
    moving.map(({ derivative }) => derivative),
    probabilities.map((p, cell) => loss.curvature(p, cell)),
  );
  const slopes = moving.map(({ slope }) => slope);
  const low = moving.map(({ k }) => -rates[k]);
  const high = moving.map(({ k }) => fastestRate - rates[k]);
  const floor = 1e-9 * Math.max(...curvature.map((row, i) => row[i]));
  return (damping: number) => {
    const changes = leastInBox(damped(curvature, damping, floor), slopes, low, high);
    if (!changes) return undefined;
    const proposed = [...rates];
    moving.forEach(({ k }, i) => (proposed[k] += changes[i]));
    return proposed;
  };
}
