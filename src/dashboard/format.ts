/** How to print a quantity: times `factor`, with at least `decimals` decimals, then `suffix`. */
export interface Unit {
  /** For axes and headings. */
  name: string;
  factor: number;
  decimals: number;
  suffix: string;
  /** The code that goes before an amount. */
  currency?: string;
  /** Whether a small amount stays in it, as it must in a column. */
  isFixed?: boolean;
}

export const PERCENT: Unit = { name: "%", factor: 100, decimals: 2, suffix: "%" };
export const BASIS_POINTS: Unit = { name: "basis points", factor: 1e4, decimals: 1, suffix: " bp" };
export const PLAIN: Unit = { name: "currency units", factor: 1, decimals: 2, suffix: "" };
export const COUNT: Unit = { name: "count", factor: 1, decimals: 0, suffix: "" };

const LARGE_AMOUNTS: Unit[] = [
  { name: "billions", factor: 1e-9, decimals: 2, suffix: "bn" },
  { name: "millions", factor: 1e-6, decimals: 2, suffix: "m" },
  { name: "thousands", factor: 1e-3, decimals: 2, suffix: "k" },
];

/** One unit for all amounts that are read together, chosen by the largest. */
export function unitFor(largest: number, currency?: string | null): Unit {
  const unit = LARGE_AMOUNTS.find(({ factor }) => Math.abs(largest) * factor >= 2) ?? PLAIN;
  if (!currency) return unit;
  return { ...unit, currency, name: unit === PLAIN ? currency : `${currency} ${unit.name}` };
}

/** Below this share of their unit, amounts and their errors are printed in a smaller one. */
const LEAST_SHARE = { amount: 0.1, error: 0.001 };
const MOST_DECIMALS = { usual: 7, fixed: 3 };

function unitThatFits(value: number, unit: Unit, leastShare: number): Unit {
  const fits = unit.isFixed || unit.factor >= 1 || value === 0 || Math.abs(value) * unit.factor >= leastShare;
  return fits ? unit : unitFor(2 * value, unit.currency);
}

/** One unit for a whole column of amounts, which leaves the currency to its heading. */
export function columnUnit(largest: number, unit: Unit): Unit {
  const fitting = unitThatFits(largest, unit, LEAST_SHARE.amount);
  return { ...fitting, currency: undefined, isFixed: fitting.factor < 1 };
}

/** A small value gets more decimals, so that nothing but zero prints as zero. */
function inUnit(value: number, { factor, decimals, suffix, currency, isFixed }: Unit): string {
  const size = Math.abs(value * factor);
  const needed = size === 0 ? 0 : -Math.floor(Math.log10(size));
  const prefix = currency ? `${currency}\u00a0` : "";
  if (needed > MOST_DECIMALS[isFixed ? "fixed" : "usual"]) return `≈${prefix}0${suffix}`;
  const digits = Math.max(decimals, needed);
  const number = size.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return (value < 0 ? "−" : "") + prefix + number + suffix;
}

export const format = (value: number, unit: Unit) => inUnit(value, unitThatFits(value, unit, LEAST_SHARE.amount));

export const formatChange = (value: number, unit: Unit) => (value > 0 ? "+" : "") + format(value, unit);

interface Estimate {
  value: number;
  standardError: number;
}

/** What follows the value: nothing if that is exact. */
export function formatError({ value, standardError }: Estimate, unit: Unit): string {
  if (!(standardError > 0)) return "";
  const fitting = unitThatFits(standardError, unitThatFits(value, unit, LEAST_SHARE.amount), LEAST_SHARE.error);
  const least = 10 ** -MOST_DECIMALS.fixed;
  if (fitting.isFixed && standardError * fitting.factor < least) return ` ± <${least}${fitting.suffix}`;
  return ` ± ${inUnit(standardError, { ...fitting, currency: undefined })}`;
}

export const formatEstimate = (estimate: Estimate, unit: Unit) =>
  format(estimate.value, unit) + formatError(estimate, unit);

/** With no trailing zeros, for inputs, counts and the ticks of an axis. */
export const brief = (value: number) =>
  value.toLocaleString("en-US", { maximumSignificantDigits: 10 }).replace("-", "−");

/** 99.9 gives 0.999, where a bare division gives 0.9990000000000001. */
export const fromPercent = (percent: number) => Number((percent / 100).toPrecision(14));

export const asPercent = (fraction: number) => Number((fraction * 100).toPrecision(14));

export const percentText = (fraction: number) => `${brief(asPercent(fraction))}%`;

/** Nobody wants a confidence below 1%, so 0.99 means 99. */
export const confidenceInPercent = (typed: number) => (typed < 1 ? asPercent(typed) : typed);

export const counted = (count: number, noun: string) => `${brief(count)} ${noun}${count === 1 ? "" : "s"}`;

export const formatTime = (timestamp: string) => `${timestamp.slice(0, 10)} ${timestamp.slice(11, 16)} UTC`;

/** BEST_FIT gives "Best fit". */
export const inWords = (constant: string) => constant[0] + constant.slice(1).toLowerCase().replaceAll("_", " ");

const ABBREVIATIONS = ["id", "pd", "lgd"];

/** guarantorPd gives "Guarantor PD". */
export function labelOf(field: string): string {
  const words = field.split(/(?=[A-Z])/).map((word) => word.toLowerCase());
  const text = words.map((word) => (ABBREVIATIONS.includes(word) ? word.toUpperCase() : word)).join(" ");
  return text[0].toUpperCase() + text.slice(1);
}
