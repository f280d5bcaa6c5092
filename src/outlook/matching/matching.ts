// Whose were the unnamed defaults? The likelihood sums over every way of giving each default time to a different name.
// That sum is a permanent, for which no fast general method is known, so there are three: two exact and one not.
import type { CountLaw } from "../count-law.ts";

/** `size` alike names. `odds[k]` weighs one of them defaulting at the kth time against its lasting until now. */
export interface Candidates {
  size: number;
  odds: Float64Array;
}

export interface Matching {
  /** ln of the sum over assignments of the product of their odds. */
  logTotal: number;
  /** For one name of a kind: the mean of `atTimes[k]` if the kth default was its own, and of `otherwise` if none was. */
  expect(kind: number, atTimes: number[], otherwise: number): number;
  /** Of further defaults among the names that are left, each at its kind's chance. */
  survivorCount(chances: number[]): CountLaw;
}

/** A `Matching`'s `expect`, from the sum in which one name's odds carry the values. `logSum` gives such sums. */
export function expectBySums(kinds: Candidates[], logTotal: number, logSum: (kinds: Candidates[]) => number) {
  return (kind: number, atTimes: number[], otherwise: number): number => {
    const { size, odds } = kinds[kind];
    const others = kinds.with(kind, { size: size - 1, odds });
    const valued = { size: 1, odds: odds.map((weight, time) => weight * atTimes[time]) };
    const [survives, anyway] = [others, [...others, valued]].map((some) => Math.exp(logSum(some) - logTotal));
    return Math.max(0, anyway - survives) + survives * otherwise;
  };
}
