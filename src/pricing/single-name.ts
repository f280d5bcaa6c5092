// Exact values for a name that no effect reaches, under any clock and short rate.
import { range } from "../common/lists.ts";
import type { Dynamics } from "../model/credit-model.ts";
import { fastestExit } from "../model/generator.ts";
import { defaultRating, type Name } from "../model/network.ts";
import { inRating } from "../model/term-structures.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { fitDiscounting, type Discounting } from "./discounting.ts";
import { clockOf, type Clock } from "./exact/clock.ts";
import { evolutionWork, evolve } from "./exact/evolve.ts";
import { LegCurves, triggerCurves } from "./exact/legs.ts";
import type { SparseChain } from "./exact/sparse-chain.ts";
import { paymentDates } from "./schedule.ts";
import { takingStress, type LoneName } from "./single-name-support.ts";

/** The legs of contracts that a live name's default triggers, with its loss given default as the payout. */
export function defaultLegs(
  model: Dynamics,
  name: LoneName,
  horizon: number,
  discounting: Discounting = fitDiscounting(model, horizon),
): LegCurves {
  return new LegCurves(defaultCurves(model, name, horizon, discounting));
}

/** What `defaultLegs` are made from. */
export const defaultCurves = takingStress(affineCurves);

function affineCurves(model: Dynamics, name: LoneName, horizon: number, discounting: Discounting) {
  const { rating, recovery } = name;
  const clock = clockOf(name);
  const live = defaultRating(model);
  const triggerRates = new Float64Array(live);
  const payoutRates = new Float64Array(live);
  for (let from = 0; from < live; from++) {
    triggerRates[from] = model.rates[from][live];
    payoutRates[from] = model.rates[from][live] * (1 - recovery[from]);
  }
  const evolution = evolve(model, ratingChain(model.rates, live, rating), clock, horizon);
  return triggerCurves(evolution, [{ clock, triggerRates, payoutRates }], horizon, discounting);
}

/** Work units for one `defaultLegs`. Infinity if it would refuse. */
export function singleNameWork(model: Dynamics, clock: Clock, horizon: number): number {
  const states = model.ratings.length;
  const rate = Math.max(1e-100, fastestExit(model.rates));
  return evolutionWork(model, { states, moves: states ** 2, rate }, clock, horizon);
}

/** A bond with recovery of par is worth principal + recovery + coupon · coupons, per unit of face value. */
interface BondParts {
  principal: number;
  /** In proportion to the recoveries, if they are all scaled alike. */
  recovery: number;
  /** Of 1 at default: times a recovery that is the same for every rating, it replaces `recovery`. */
  atDefault: number;
  coupons: number;
}

/** A function from a maturity up to `longest` to a bond's parts in each live rating. It remembers its answers. */
export function bondPartsByRating(
  model: Dynamics,
  name: Name,
  longest: number,
  frequency = 2,
): (maturity: number) => BondParts[] {
  const discounting = fitDiscounting(model, longest);
  const curves = range(defaultRating(model)).map((rating) =>
    defaultLegs(model, inRating(model.termStructures, name, rating), longest, discounting),
  );
  const known = new Map<number, BondParts[]>();
  const partsAt = (dates: number[]) =>
    curves.map((curve) => {
      const { principal, trigger, payout, coupons } = curve.legs(dates);
      return { principal, recovery: trigger - payout, atDefault: trigger, coupons };
    });
  return (maturity) => {
    const parts = known.get(maturity) ?? partsAt(paymentDates(maturity, frequency));
    known.set(maturity, parts);
    return parts;
  };
}

/** The chain of the first `states` ratings. */
function ratingChain(generator: Matrix, states: number, start: number): SparseChain {
  const firstMove = new Int32Array(states + 1);
  const most = states * (states - 1);
  const memory = new ArrayBuffer(12 * most);
  const rates = new Float64Array(memory, 0, most);
  const targets = new Int32Array(memory, 8 * most);
  const leaving = new Float64Array(states);
  for (let from = 0, move = 0; from < states; from++) {
    for (let to = 0; to < states; to++) {
      if (generator[from][to] <= 0) continue;
      targets[move] = to;
      rates[move++] = generator[from][to];
    }
    firstMove[from + 1] = move;
    leaving[from] = -generator[from][from];
  }
  return { start, firstMove, targets, rates, leaving };
}
