/** How to print a quantity: times `factor`, with at least `decimals` decimals, then `suffix`. */
export interface Unit {
  /** For axes and headings. */
  name: string;
  factor: number;
  decimals: number;
  suffix: string;
}

export const PERCENT: Unit = { name: "%", factor: 100, decimals: 2, suffix: "%" };
export const BASIS_POINTS: Unit = { name: "basis points", factor: 1e4, decimals: 1, suffix: " bp" };
export const PLAIN: Unit = { name: "currency units", factor: 1, decimals: 2, suffix: "" };

const LARGE_AMOUNTS: Unit[] = [
  { name: "billions", factor: 1e-9, decimals: 2, suffix: "bn" },
  { name: "millions", factor: 1e-6, decimals: 2, suffix: "m" },
  { name: "thousands", factor: 1e-3, decimals: 2, suffix: "k" },
];

/** One unit for all amounts that are read together, chosen by the largest. */
export const unitFor = (largest: number) =>
  LARGE_AMOUNTS.find(({ factor }) => Math.abs(largest) * factor >= 2) ?? PLAIN;

const MOST_EXTRA_DECIMALS = 3;

const fixed = (value: number, decimals: number) =>
  value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace("-", "−");

/** A small value gets more decimals, so that nothing but zero prints as zero. */
export function format(value: number, { factor, decimals, suffix }: Unit): string {
  const scaled = value * factor;
  if (scaled === 0) return fixed(0, decimals) + suffix;
  const needed = -Math.floor(Math.log10(Math.abs(scaled)));
  if (needed > decimals + MOST_EXTRA_DECIMALS) return scaled.toExponential(0).replaceAll("-", "−") + suffix;
  return fixed(scaled, Math.max(decimals, needed)) + suffix;
}

export const formatChange = (value: number, unit: Unit) => (value > 0 ? "+" : "") + format(value, unit);

export function formatEstimate({ value, standardError }: { value: number; standardError: number }, unit: Unit) {
  return format(value, unit) + (standardError > 0 ? ` ± ${format(standardError, unit)}` : "");
}

/** With no trailing zeros, for inputs, counts and the ticks of an axis. */
export const brief = (value: number) =>
  value.toLocaleString("en-US", { maximumSignificantDigits: 10 }).replace("-", "−");

/** 99.9 gives 0.999, where a bare division gives 0.9990000000000001. */
export const fromPercent = (percent: number) => Number((percent / 100).toPrecision(14));

export const counted = (count: number, noun: string) => `${brief(count)} ${noun}${count === 1 ? "" : "s"}`;

export const formatTime = (timestamp: string) => `${timestamp.slice(0, 10)} ${timestamp.slice(11, 16)} UTC`;

/** BEST_FIT gives "Best fit". */
export const inWords = (constant: string) => constant[0] + constant.slice(1).toLowerCase().replaceAll("_", " ");
