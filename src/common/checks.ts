// Each check returns the value it was given, or throws BAD_USER_INPUT naming `field`.
import { isDay, type Day } from "./days.ts";
import { badInput, inQuotes } from "./errors.ts";
import type { Cause } from "./notices.ts";
import { toDigits } from "./numbers.ts";

/** Years. No contract or horizon is longer, and a larger number is nearly always days or months. */
export const LONGEST_TIME = 200;
const LONGEST_LABEL = 256;

/**
 * An input: its path, or where the path would not tell a reader which one is meant, a label beside it. In a long list,
 * give a function, so that no text is built unless a check fails.
 */
export type Field = string | { label: string; path: string } | (() => Field);

export const labelOf = (field: Field): string =>
  typeof field === "string" ? field : typeof field === "function" ? labelOf(field()) : field.label;
export const pathOf = (field: Field): string =>
  typeof field === "string" ? field : typeof field === "function" ? pathOf(field()) : field.path;

/** The field called `part` inside `field`. */
export const partOf =
  (field: Field, part: string): Field =>
  () => ({ label: `${labelOf(field)}.${part}`, path: `${pathOf(field)}.${part}` });

const about = (reason: string, field: Field, values?: Cause["values"]): Cause => ({
  reason,
  path: pathOf(field),
  values,
});

export function checkBetween(field: Field, value: number, low: number, high: number): number {
  if (value >= low && value <= high) return value;
  throw badInput(
    `${labelOf(field)} must be between ${low} and ${high}, but is ${value}.`,
    about("OUT_OF_RANGE", field, { value, low, high }),
  );
}

export function checkNonNegative(field: Field, value: number): number {
  if (value >= 0 && Number.isFinite(value)) return value;
  throw badInput(`${labelOf(field)} must be zero or more, but is ${value}.`, about("NEGATIVE", field, { value }));
}

export function checkPositive(field: Field, value: number): number {
  if (value > 0 && Number.isFinite(value)) return value;
  throw badInput(`${labelOf(field)} must be more than zero, but is ${value}.`, about("NOT_POSITIVE", field, { value }));
}

export function checkInteger(field: Field, value: number, low: number, high: number): number {
  if (Number.isInteger(value)) return checkBetween(field, value, low, high);
  throw badInput(`${labelOf(field)} must be a whole number, but is ${value}.`, about("NOT_WHOLE", field, { value }));
}

export function checkFraction(field: Field, value: number): number {
  if (value >= 0 && value <= 1) return value;
  const hint = value > 1 && value <= 100 ? ` For ${value}%, write ${toDigits(value / 100, 12)}.` : "";
  throw badInput(
    `${labelOf(field)} must be a fraction between 0 and 1, but is ${value}.${hint}`,
    about("NOT_A_FRACTION", field, { value }),
  );
}

/** A confidence level. */
export function checkLevel(field: Field, value: number): number {
  if (checkFraction(field, value) > 0 && value < 1) return value;
  throw badInput(
    `${labelOf(field)} must lie strictly between 0 and 1, such as 0.99, but is ${value}.`,
    about("NOT_A_LEVEL", field, { value }),
  );
}

/** An interest rate, spread or coupon as a fraction a year. */
export function checkRate(field: Field, value: number): number {
  if (Math.abs(value) <= 1) return value;
  throw badInput(
    `${labelOf(field)} must be a fraction a year between -1 and 1 (0.03 for 3%), but is ${value}.`,
    about("NOT_A_RATE", field, { value }),
  );
}

/** Years from now, zero included. */
export function checkTime(field: Field, value: number): number {
  if (value >= 0 && value <= LONGEST_TIME) return value;
  throw badInput(
    `${labelOf(field)} must be a time in years between 0 and ${LONGEST_TIME}, but is ${value}.`,
    about("NOT_A_TIME", field, { value, high: LONGEST_TIME }),
  );
}

export const checkPositiveTime = (field: Field, value: number) => checkTime(field, checkPositive(field, value));

export function checkDay(field: Field, value: Day): Day {
  if (isDay(value)) return value;
  throw badInput(
    `${labelOf(field)} is ${inQuotes(String(value))}, which is not a calendar day. Write it as YYYY-MM-DD.`,
    about("NOT_A_DAY", field, { value }),
  );
}

export function checkChoice<Choice extends string>(field: Field, value: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw badInput(
    `${labelOf(field)} must be one of ${choices.join(", ")}, but is ${inQuotes(String(value))}.`,
    about("NOT_A_CHOICE", field, { value, choices }),
  );
}

/** A key, id, rating or sector: short, not blank, and free of what Postgres cannot store. */
export function checkLabel(field: Field, value: string): string {
  // A program in plain JavaScript can pass anything.
  if (typeof value !== "string") throw badInput(`${labelOf(field)} must be text.`, about("NOT_TEXT", field));
  if (value.trim() === "") throw badInput(`${labelOf(field)} must not be blank.`, about("BLANK", field));
  if (value.length > LONGEST_LABEL) {
    throw badInput(
      `${labelOf(field)} ${inQuotes(value)} is longer than ${LONGEST_LABEL} characters. Shorten it.`,
      about("TOO_LONG", field, { high: LONGEST_LABEL }),
    );
  }
  if (/[\p{Cc}\p{Cs}]/u.test(value))
    throw badInput(
      `${labelOf(field)} ${inQuotes(value)} holds a control character. Remove it.`,
      about("CONTROL_CHARACTER", field, { value }),
    );
  return value;
}

/** Each value's place in the list. Refuses a value that stands twice. */
export function indexDistinct(field: Field, values: readonly string[]): Map<string, number> {
  const places = new Map<string, number>();
  for (const value of values) {
    if (places.has(value))
      throw badInput(
        `${labelOf(field)} has ${inQuotes(value)} twice. Give each once.`,
        about("REPEATED", field, { value }),
      );
    places.set(value, places.size);
  }
  return places;
}

/** A currency's code of three letters, which it returns in capitals. */
export function checkCurrency(field: Field, value: string): string {
  if (/^[a-z]{3}$/i.test(value)) return value.toUpperCase();
  throw badInput(
    `${labelOf(field)} must be a code of three letters, such as EUR, but is ${inQuotes(value)}.`,
    about("NOT_A_CURRENCY", field, { value }),
  );
}
