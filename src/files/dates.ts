import { dayFromNumber, dayOf, isDay, type Day } from "../common/days.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import { range } from "../common/lists.ts";
import { caution, type Notice } from "../common/notices.ts";
import { describeCell, foldHeader, textOf, type Cell } from "./cells.ts";
import type { DateOrder } from "./source.ts";

interface DateColumn {
  header: string;
  cells: Cell[];
  lines: number[];
  /** A year of two digits is the one in the hundred years that end with this. */
  latestYear: number;
  /** Reads a month, a quarter or a year as its last day. */
  periods?: boolean;
}

/** One written date under each order. The two are the same unless day and month are both numbers before the year. */
type PossibleDays = Record<DateOrder, Day | undefined> & { assumes?: "serial" | "century" | "period" };

type WrittenDate = PossibleDays & { text: string; example: string };

export const DAYS_FROM_1900_TO_1904 = 1462;
const SERIAL_OF_1970 = 25_569;
const SERIAL_OF_10000 = 2_958_466;
/** An earlier year is a slip of the finger. */
const EARLIEST_YEAR = 1800;
const LONGEST_DATE = 60;
/** SAS puts a colon before the time, and Oracle points within it. */
const TIME =
  /(?:[T:]|,? )\d\d?(?::\d\d(?::\d\d)?|\.\d\d\.\d\d(?=\.\d| ?[AP]M))(?:[.,]\d+)? ?(?:[AP]M)? ?(?:Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const PARTS = /^(\d+|\p{L}+)(?:st|nd|rd|th)?[-/., 年]*(\d+|\p{L}+)(?:st|nd|rd|th)?[-/., 月]*(\d+)[.日]?$/u;

const MONTH_NAMES = ["en", "de", "fr", "es", "it", "pt", "nl"].flatMap((language) => {
  const format = new Intl.DateTimeFormat(language, { month: "long", timeZone: "UTC" });
  return range(12).map((index) => ({ name: foldHeader(format.format(Date.UTC(2001, index))), month: index + 1 }));
});

/** The month whose name starts with `word`, if there is just one. */
function monthNamed(word: string): number {
  const start = foldHeader(word).replace("mrz", "mar");
  const months = new Set(MONTH_NAMES.filter(({ name }) => name.startsWith(start)).map(({ month }) => month));
  return start.length >= 3 && months.size === 1 ? [...months][0] : NaN;
}

/** A spreadsheet's count of days. Below 61 it is off by the leap day that 1900 did not have. */
export function dayFromSerial(serial: number): Day | undefined {
  return serial >= 61 && serial < SERIAL_OF_10000 ? dayFromNumber(Math.floor(serial) - SERIAL_OF_1970) : undefined;
}

function calendarDay(year: number, month: number, day: number): Day | undefined {
  const text = `${year}-${String(month).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
  return year >= EARLIEST_YEAR && isDay(text) ? text : undefined;
}

const inEitherOrder = (day: Day | undefined): PossibleDays => ({ DAY_FIRST: day, MONTH_FIRST: day });

function readingsOf(written: string, latestYear: number): PossibleDays {
  // Five digits only, 1927 to 2173: a smaller number is more likely a year, or a term in years or days.
  if (/^[1-9]\d{4}([.,]\d+)?$/.test(written))
    return { ...inEitherOrder(dayFromSerial(parseInt(written))), assumes: "serial" };
  const text = written.normalize("NFKC").replace(TIME, "").replace(WEEKDAY, "");
  const parts = /^\d+$/.test(text) ? /^((?:19|2[01])\d\d)(\d\d)(\d\d)$/.exec(text) : PARTS.exec(text);
  // Without this, 2020-11 would be cut into 2020, 1 and 1.
  if (!parts || (/\D/.test(text) && text.match(/\d+/g)?.length !== parts.slice(1).filter(isDigits).length)) {
    return inEitherOrder(undefined);
  }
  const [, first, second, third] = parts;
  const monthIn = (part: string) => (isDigits(part) ? Number(part) : monthNamed(part));
  if (/^\d{4}$/.test(first)) return inEitherOrder(calendarDay(Number(first), monthIn(second), Number(third)));
  const isShort = third.length === 2;
  const year = fullYear(third, latestYear);
  const dayFirst = calendarDay(year, monthIn(second), Number(first));
  const monthFirst = calendarDay(year, monthIn(first), Number(second));
  const readings =
    isDigits(first) && isDigits(second)
      ? { DAY_FIRST: dayFirst, MONTH_FIRST: monthFirst }
      : inEitherOrder(dayFirst ?? monthFirst);
  return isShort ? { ...readings, assumes: "century" } : readings;
}

const isDigits = (part: string) => /^\d/.test(part);

const YEAR = String.raw`(?<year>(?:19|20)\d\d)`;
const PERIOD_FORMS = [
  String.raw`(?:FY ?)?${YEAR}`,
  String.raw`${YEAR}(?:[-/_ 年]|[- ]?M)(?<month>\d\d?|\p{L}{3,})月?`,
  String.raw`${YEAR}(?<month>\d\d)`,
  String.raw`(?<month>\d\d?)[-/.]${YEAR}`,
  String.raw`(?<month>\p{L}{3,})[-/., ]*(?<year>(?:19|20)?\d\d)`,
  String.raw`${YEAR}[-/ ]?Q(?<quarter>[1-4])`,
  String.raw`Q(?<quarter>[1-4])[-/ ]?${YEAR}`,
  String.raw`(?<quarter>[1-4])Q ?(?<year>(?:19|20)?\d\d)`,
].map((form) => new RegExp(`^${form}$`, "iu"));

const fullYear = (digits: string, latestYear: number) =>
  digits.length === 2 ? latestYear - ((latestYear - Number(digits)) % 100) : Number(digits);

/** The last day of a month, a quarter or a year. */
function endOfPeriod(text: string, latestYear: number): Day | undefined {
  const parts = PERIOD_FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const { year, quarter = "4", month: written = String(3 * Number(quarter)) } = parts;
  const month = isDigits(written) ? Number(written) : monthNamed(written);
  return month >= 1 && month <= 12 ? dayOf(new Date(Date.UTC(fullYear(year, latestYear), month, 0))) : undefined;
}

function readingsWithPeriods(text: string, latestYear: number): PossibleDays {
  const end = endOfPeriod(text, latestYear);
  return end ? { ...inEitherOrder(end), assumes: "period" } : readingsOf(text, latestYear);
}

/** Whether `text` is a day or a period, in either order. */
export function isDateOrPeriod(text: string): boolean {
  const readings = readingsWithPeriods(text.slice(0, LONGEST_DATE), 2100);
  return (readings.DAY_FIRST ?? readings.MONTH_FIRST) !== undefined;
}

/** The day in a cell that stands alone, unless it can be read in two ways. */
export function plainDay(cell: Cell, given: DateOrder | undefined, latestYear: number): Day | undefined {
  const readings = readingsOf(textOf(cell).slice(0, LONGEST_DATE), latestYear);
  const { DAY_FIRST: dayFirst, MONTH_FIRST: monthFirst } = readings;
  if (dayFirst && monthFirst && dayFirst !== monthFirst) return given && readings[given];
  return dayFirst ?? monthFirst;
}

/** The column's days, with undefined where a cell holds none. All of its values decide the order together. */
export function readDays(column: DateColumn, given: DateOrder | undefined, warnings: Notice[]): (Day | undefined)[] {
  const distinct = new Map<string, WrittenDate>();
  const readings = column.cells.map((cell, index) => {
    const text = textOf(cell).slice(0, LONGEST_DATE);
    const known = distinct.get(text) ?? {
      ...(column.periods ? readingsWithPeriods : readingsOf)(text, column.latestYear),
      text,
      example: describeCell(column.lines[index], cell),
    };
    distinct.set(text, known);
    return known;
  });
  const written = [...distinct.values()];
  const order = given ?? decideOrder(column.header, written);
  warnings.push(...describeAssumptions(column, written, order));
  return readings.map((date) => date[order]);
}

function describeAssumptions({ header, latestYear }: DateColumn, dates: readonly WrittenDate[], order: DateOrder) {
  const valid = dates.filter((date) => date[order]);
  const needsOrder = (date: WrittenDate) => date.DAY_FIRST !== date.MONTH_FIRST;
  // A spreadsheet that expects the other order converts days up to the 12th, wrongly, and leaves the rest as text.
  const converted = valid.some(needsOrder) ? valid.find((date) => /^(\d{4}-|\d{5})/.test(date.text)) : undefined;
  const assuming = (what: PossibleDays["assumes"]) => valid.find(({ assumes }) => assumes === what);
  const found: [string, WrittenDate | undefined, string][] = [
    ["SERIAL_DATES", assuming("serial"), "numbers, which were read as a spreadsheet's dates"],
    ["SHORT_YEARS", assuming("century"), `years of two digits, read as ${latestYear - 99} to ${latestYear}`],
    ["PERIODS_AS_DATES", assuming("period"), "months, quarters or years, each read as its last day"],
    ["MIXED_DATE_FORMS", converted, "dates in two forms, so a spreadsheet may have swapped day and month in some"],
  ];
  return found.flatMap(([reason, date, what]) => {
    if (!date) return [];
    const cause = { reason, path: "file", values: { header, value: date.text, day: date[order] } };
    return [caution(`The column ${inQuotes(header)} has ${what}: ${date.example} is ${date[order]}.`, cause)];
  });
}

function decideOrder(header: string, dates: readonly WrittenDate[]): DateOrder {
  const dayFirst = dates.find((date) => date.DAY_FIRST && !date.MONTH_FIRST);
  const monthFirst = dates.find((date) => date.MONTH_FIRST && !date.DAY_FIRST);
  if (dayFirst && monthFirst) {
    throw badInput(
      `The column ${inQuotes(header)} has the day first (${dayFirst.example}) and the month first ` +
        `(${monthFirst.example}). Write them alike. With file.dateOrder set, the rows that differ are listed.`,
      { reason: "MIXED_DATE_ORDER", path: "file.dateOrder", values: { header } },
    );
  }
  if (monthFirst) return "MONTH_FIRST";
  const either = dates.find((date) => date.DAY_FIRST !== date.MONTH_FIRST);
  if (dayFirst || !either) return "DAY_FIRST";
  throw badInput(
    `The column ${inQuotes(header)} can be read in two ways: ${either.example} is ${either.DAY_FIRST} or ` +
      `${either.MONTH_FIRST}. Set file.dateOrder to DAY_FIRST or MONTH_FIRST.`,
    { reason: "AMBIGUOUS_DATE_ORDER", path: "file.dateOrder", values: { header, value: either.text } },
  );
}
