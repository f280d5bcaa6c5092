// Each check returns the value it was given, or throws BAD_USER_INPUT naming `field`.
import { badInput, quote } from "./errors.ts";
import { toDigits } from "./numbers.ts";

/** Years. No contract or horizon is longer, and a larger number is nearly always days or months. */
export const LONGEST_TIME = 200;
const LONGEST_LABEL = 256;

export function checkBetween(field: string, value: number, low: number, high: number): number {
  if (value >= low && value <= high) return value;
  throw badInput(`${field} must be between ${low} and ${high}, but is ${value}.`);
}

export function checkNonNegative(field: string, value: number): number {
  if (value >= 0 && Number.isFinite(value)) return value;
  throw badInput(`${field} must be zero or more, but is ${value}.`);
}

export function checkPositive(field: string, value: number): number {
  if (value > 0 && Number.isFinite(value)) return value;
  throw badInput(`${field} must be more than zero, but is ${value}.`);
}

export function checkInteger(field: string, value: number, low: number, high: number): number {
  if (Number.isInteger(value)) return checkBetween(field, value, low, high);
  throw badInput(`${field} must be a whole number, but is ${value}.`);
}

export function checkFraction(field: string, value: number): number {
  if (value >= 0 && value <= 1) return value;
  const hint = value > 1 && value <= 100 ? ` For ${value}%, write ${toDigits(value / 100, 12)}.` : "";
  throw badInput(`${field} must be a fraction between 0 and 1, but is ${value}.${hint}`);
}

/** An interest rate, spread or coupon as a fraction a year. */
export function checkRate(field: string, value: number): number {
  if (Math.abs(value) <= 1) return value;
  throw badInput(`${field} must be a fraction a year between -1 and 1 (0.03 for 3%), but is ${value}.`);
}

/** Years from now, zero included. */
export function checkTime(field: string, value: number): number {
  if (value >= 0 && value <= LONGEST_TIME) return value;
  throw badInput(`${field} must be a time in years between 0 and ${LONGEST_TIME}, but is ${value}.`);
}

export const checkPositiveTime = (field: string, value: number) => checkTime(field, checkPositive(field, value));

/** A key, id, rating or sector: short, not blank, and free of what Postgres cannot store. */
export function checkLabel(field: string, value: string): string {
  if (value.trim() === "") throw badInput(`${field} must not be blank.`);
  if (value.length > LONGEST_LABEL) {
    throw badInput(`${field} ${quote(value)} is longer than ${LONGEST_LABEL} characters. Shorten it.`);
  }
  if (/[\p{Cc}\p{Cs}]/u.test(value)) throw badInput(`${field} ${quote(value)} holds a control character. Remove it.`);
  return value;
}

/** Each value's place in the list. Refuses a value that stands twice. */
export function indexDistinct(field: string, values: readonly string[]): Map<string, number> {
  const places = new Map<string, number>();
  for (const value of values) {
    if (places.has(value)) throw badInput(`${field} has ${quote(value)} twice. Give each once.`);
    places.set(value, places.size);
  }
  return places;
}
