import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";

export const normalCdf = (x: number) => 0.5 * erfc(-x * Math.SQRT1_2);
export const normalDensity = (x: number) => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

/** Through erfc, because going through erf(2p − 1) rounds a small probability away. */
export const normalQuantile = (probability: number) => -Math.SQRT2 * erfcinv(2 * probability);
