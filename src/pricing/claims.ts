// A contract is written once, as claims and a conclusion from their values. Every engine values claims and nothing else.
import { clamp } from "../common/numbers.ts";
import type { Network } from "../model/network.ts";
import type { Layer } from "./contracts/tranches.ts";
import type { Legs } from "./exact/legs.ts";
import type { StopRule } from "./stop-rule.ts";

interface OnNames {
  network: Network;
  /** Places in the network. Elsewhere in the claim a name goes by its position in this list. */
  names: number[];
  horizon: number;
}

/** The claim's names at its horizon, by position. */
export interface Outcome {
  ratings: ArrayLike<number>;
  lastLiveRatings: ArrayLike<number>;
  /** The first `defaults` entries are the names in default. */
  defaulted: ArrayLike<number>;
  defaults: number;
}

/** The means of `size` amounts that are fixed at the horizon. */
export interface HorizonClaim extends OnNames {
  kind: "horizon";
  /** Before any scenario. A simulation that lays its random numbers out by it gives all scenarios the same ones. */
  unstressed?: Network;
  discounted: boolean;
  size: number;
  /** Per amount, the most that one default or move adds to it. 1 if omitted. */
  stakes?: number[];
  /** What `pay` makes of the rating that a name held before default, if anything. */
  distinguish?: (position: number, lastLiveRating: number) => number;
  /** Whether `pay` reads only the number of defaults. */
  countsOnly?: boolean;
  /** Whether `pay` tells one live rating at the horizon from another. */
  readsRatings?: boolean;
  /** It pays nothing if more of its names than this default. */
  mostDefaults?: number;
  /**
   * The network of another claim on the same names. This one's differs from it only in what the default of `source`
   * does to `target`, so on a path where that does not come about, the two end alike.
   */
  variantOf?: { network: Network; source: number; target: number };
  /** Adds `weight` times each amount to `totals`. */
  pay(outcome: Outcome, weight: number, totals: Float64Array): void;
}

/** A contract that pays when its members are triggered. */
export interface Protection extends OnNames {
  rule: StopRule;
  /** Per member. */
  notionals: number[];
  /**
   * Makes it a tranche, which pays the part of each default's loss that falls in this layer. The layer is 1 wide, and
   * the rule runs to the last default.
   */
  layer?: Layer;
}

/** The `Legs` of one contract for each list of dates. */
export interface LegsClaim extends Protection {
  kind: "legs";
  schedules: number[][];
}

/** Per member, the probability that it triggers the payout by the horizon. */
export interface CausesClaim extends Protection {
  kind: "causes";
}

export type Claim = HorizonClaim | LegsClaim | CausesClaim;

/** Where each of a schedule's legs stands among a claim's values. */
export const LEG = { payout: 0, trigger: 1, coupons: 2, accrual: 3, principal: 4 } as const;
export const LEG_COUNT = 5;

export const packLegs = (legs: Legs[]) =>
  Float64Array.from(legs.flatMap((each) => [each.payout, each.trigger, each.coupons, each.accrual, each.principal]));

export function unpackLegs(values: Float64Array, schedule = 0): Legs {
  const [payout, trigger, coupons, accrual, principal] = values.subarray(LEG_COUNT * schedule);
  return { payout, trigger, coupons, accrual, principal };
}

export function sizeOf(claim: Claim): number {
  if (claim.kind === "horizon") return claim.size;
  return claim.kind === "legs" ? LEG_COUNT * claim.schedules.length : claim.rule.members;
}

export interface Part {
  items: number[];
  /** One list for each of the part's claims. */
  values: Float64Array[];
}

/**
 * A contract on `items`, which are names as a rule. Its parts are valued one by one, and those that no exact engine
 * can take are merged into one for simulation.
 */
export interface Valuation {
  items: number[];
  /** A partition of the items. If omitted, they make one part. */
  split?(): number[][];
  /** A part's claims. They share one method and, if simulated on the same names, their random numbers. */
  claims(items: number[]): Claim[];
  /** NaN for a result that has no value. It must pass on a NaN that it is given to every result that depends on it. */
  conclude(parts: Part[]): number[];
  /** Work units for `conclude`, if that is more than a pass over the items. */
  concludingWork?: number;
}

/** A contract in one part. */
export const whole = (claims: Claim[], conclude: (values: Float64Array[]) => number[]): Valuation => ({
  items: [],
  claims: () => claims,
  conclude: ([{ values }]) => conclude(values),
});

/** Rounding can carry a probability just past its bounds. */
export const asProbability = (value: number) => clamp(value, 0, 1);

/** The least probability or price that a result may divide by. Below it, rounding would show in the result. */
export const LEAST_DIVISOR = 1e-10;
