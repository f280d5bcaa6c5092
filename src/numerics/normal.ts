import erfc from "@stdlib/math-base-special-erfc";
import quantile from "@stdlib/stats-base-dists-normal-quantile";

export const normalCdf = (x: number) => 0.5 * erfc(-x * Math.SQRT1_2);
export const normalDensity = (x: number) => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
export const normalQuantile = (probability: number) => quantile(probability, 0, 1);
