export const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value));

/** Rounded to significant digits, so that a message shows 0.3 and not 0.30000000000000004. */
export const toDigits = (value: number, digits: number) => Number(value.toPrecision(digits));

/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
