// Chooses the unit of loss. One that divides every name's loss is exact. Otherwise the unit is refined until the mean
// payoff is stable.
import { sum } from "../../common/lists.ts";
import { WORK_SIZE } from "../../common/work.ts";
import { factorNodes } from "./common-factor.ts";
import { ConditionalDefaults, type Pool } from "./conditional.ts";
import { passWork } from "./pool-work.ts";
import { LossRecursion, type LatticePayoff } from "./recursion.ts";

/** A payoff of the total loss that is at most 1, and zero beyond `reach`. */
export interface LossPayoff {
  /** Per name. */
  losses: number[];
  reach: number;
  at(loss: number): number;
}

const STABLE = 1e-6;
/** How close to a whole number of units a loss must be, as a share of itself. */
const ROUNDING = 1e-11;
const FIRST_STATES = 128;
/** States times names. It bounds the memory that slopes need. */
export const MOST_CELLS = 4e6;

/** Undefined if no lattice of a workable size will do. */
export function latticeFor(pool: Pool, payoff: LossPayoff, horizon: number): LatticePayoff | undefined {
  const { losses } = payoff;
  const span = Math.min(payoff.reach, sum(losses));
  const mostStates = MOST_CELLS / losses.length;
  if (span === 0) return onLattice(payoff, losses.reduce((most, loss) => Math.max(most, loss), 0) || 1);
  const exactUnit = commonUnit(losses, span / mostStates);
  let before: number[] | undefined;
  let spent = 0;
  for (let states = FIRST_STATES; ; states *= 2) {
    if (exactUnit && span / exactUnit <= 4 * states) return onLattice(payoff, exactUnit);
    const lattice = onLattice(payoff, span / states);
    spent += 2 * passWork(pool, lattice.losses, states);
    if (states > mostStates || spent > WORK_SIZE.longTask / 2)
      return exactUnit ? onLattice(payoff, exactUnit) : undefined;
    const means = meansAt(pool, lattice, [horizon / 2, horizon]);
    if (before?.every((mean, at) => Math.abs(mean - means[at]) < STABLE)) return lattice;
    before = means;
  }
}

function onLattice(payoff: LossPayoff, unit: number): LatticePayoff {
  const losses = payoff.losses.map((loss) => {
    const units = loss / unit;
    return Math.abs(units - Math.round(units)) <= ROUNDING * units ? Math.round(units) : units;
  });
  const states = 1 + Math.min(Math.ceil(payoff.reach / unit), sum(losses.map(Math.ceil)));
  return { losses, values: Float64Array.from({ length: states }, (_, state) => payoff.at(state * unit)) };
}

/** The largest unit that divides every loss, unless that is below `least`. */
function commonUnit(losses: number[], least: number): number | undefined {
  const [first, ...others] = losses.filter((loss) => loss > 0);
  let parts = 1;
  for (const loss of others) {
    const divides = (count: number) => {
      const units = (loss / first) * count;
      return Math.abs(units - Math.round(units)) <= ROUNDING * units;
    };
    const step = parts;
    while (!divides(parts)) if (first / (parts += step) < least || parts > MOST_CELLS) return undefined;
  }
  return first / parts >= least ? first / parts : undefined;
}

function meansAt(pool: Pool, lattice: LatticePayoff, times: number[]): number[] {
  const nodes = factorNodes(pool);
  const defaults = new ConditionalDefaults(pool);
  const recursion = new LossRecursion(lattice, false);
  return times.map((time) => {
    defaults.setTime(time);
    return nodes.reduce((mean, node) => {
      defaults.setNode(node);
      return mean + node.weight * recursion.mean(defaults.probabilities, node.weight);
    }, 0);
  });
}
