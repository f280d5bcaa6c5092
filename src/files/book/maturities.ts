// A loan book's dates: the day that it describes, and maturities as days or as terms that count from that day.
import { LONGEST_TIME } from "../../common/checks.ts";
import { dateOf, dayFromNumber, dayNumber, dayOf, DAYS_PER_YEAR, type Day } from "../../common/days.ts";
import { badInput, inQuotes, someOf } from "../../common/errors.ts";
import { caution, info, serious } from "../../common/notices.ts";
import { remembered } from "../../common/remembered.ts";
import { cellAt, isNoValue, textOf } from "../cells.ts";
import { plainDay } from "../dates.ts";
import { captionOf } from "../table.ts";
import { columnOf, readDates } from "../values.ts";
import type { BookNumbers } from "./amounts.ts";
import { LAYOUT, type BookField, type BookTable, type Values } from "./layout.ts";

/** A maturity of 31/12/79 is in 2079. */
export const LATEST_SHORT_YEAR = 2079;

type TermUnit = "years" | "months" | "days";
const PER_YEAR = { years: 1, months: 12, days: DAYS_PER_YEAR };
const UNIT_WORDS: [TermUnit, RegExp][] = [
  ["years", /(?<![a-z])(y|yrs?|jahren?|ans)(?![a-z])|years?/i],
  ["months", /(?<![a-z])(m|mos?|mths?|monaten?|mois)(?![a-z])|months?/i],
  ["days", /(?<![a-z])(d|tagen?|jours)(?![a-z])|days?/i],
];
const TERM = /^(-?\d{1,5}(?:[.,]\d+)?(?:e-\d+)?) ?(\p{L}*)$/u;

const unitIn = (text: string) => UNIT_WORDS.find(([, words]) => words.test(text))?.[0];

function termIn(text: string): { length: number; unit?: TermUnit } | undefined {
  const [, length, word] = TERM.exec(text) ?? [];
  if (length === undefined || (word && !unitIn(word))) return undefined;
  return { length: Number(length.replace(",", ".")), unit: word ? unitIn(word) : undefined };
}

export function readMaturities(table: BookTable, numbers: BookNumbers, reportingDate: Day | undefined): Values<Day> {
  const { places, report } = table;
  for (const [field, unit] of [
    ["maturityYears", "years"],
    ["maturityMonths", "months"],
  ] as const) {
    const years = numbers[field]?.map((term) => term && term / PER_YEAR[unit]) ?? readTerms(table, field, unit);
    if (years) return daysAfter(table, field, years, reportingDate);
  }
  if (places.maturity === undefined) return [];
  const unit = unitOfTerms(table, places.maturity);
  if (!unit) return readDates(table, "maturity", LATEST_SHORT_YEAR);
  const days = daysAfter(table, "maturity", readTerms(table, "maturity", unit)!, reportingDate);
  return report.noteValues("maturity", days);
}

/** The unit of the column's bare numbers, if it holds terms and not dates. */
function unitOfTerms(table: BookTable, place: number): TermUnit | undefined {
  const cells = [...new Set(table.rows.map((row) => textOf(cellAt(row, place))))];
  const written = cells.filter((text) => !isNoValue(text) && !LAYOUT.maturity.blanks!.test(text));
  const terms = written.flatMap((text) => termIn(text) ?? []);
  // A format such as (d/m/y) names no unit.
  const stated = unitIn(captionOf(table, place).replace(/[dmy]+([-/.])[dmy]+\1[dmy]+/i, ""));
  // Larger numbers are calendar years, or a spreadsheet's dates.
  const short = terms.filter(({ length, unit }) => (unit ?? stated) === "days" || length < 1000);
  if (2 * short.length <= written.length) return undefined;
  const bare = terms.filter(({ unit }) => !unit).map(({ length }) => length);
  if (stated || bare.length === 0) return stated ?? "years";
  const header = table.headers[place];
  const cause = { path: "file.columns", values: { header } };
  const setMonths = `set file.columns to {field: "maturityMonths", header: ${inQuotes(header)}}`;
  // Months come whole, and a book whose loans all end within ten of them counts in quarters.
  const isWithin = (most: number) => bare.every((length) => length <= most);
  if (bare.every(Number.isInteger) ? isWithin(10) && bare.some((length) => length % 3 !== 0) : isWithin(50)) {
    const message = `The numbers in ${inQuotes(header)} were read as years. If they are months, ${setMonths}.`;
    table.report.warnings.push(caution(message, { ...cause, reason: "TERMS_READ_AS_YEARS" }));
    return "years";
  }
  throw badInput(
    `The column ${inQuotes(header)} has numbers such as ${inQuotes(written[0])}, not dates, and they may be years or ` +
      `months. For months, ${setMonths}. For years, name the field maturityYears.`,
    { ...cause, reason: "TERM_UNIT_UNCLEAR" },
  );
}

/** In years. */
function readTerms(table: BookTable, field: BookField, unit: TermUnit): Values<number> | undefined {
  const column = columnOf(table, field);
  return column?.cells.map(textOf).map((text, row) => {
    if (text === "") return undefined;
    const term = termIn(text);
    if (!term) return column.reject(row, `This is not a number of ${unit}.`);
    if (unit === "days" && /^\d+[.,]\d{3}$/.test(text))
      return column.reject(row, "Write the days without a separator.");
    return term.length / PER_YEAR[term.unit ?? unit];
  });
}

function daysAfter(table: BookTable, field: BookField, years: Values<number>, start: Day | undefined): Values<Day> {
  const { rows, report } = table;
  if (start === undefined) {
    throw badInput(
      "The maturities are terms, not dates, and there is no reporting date to count them from. Give reportingDate, " +
        `or a column for it. To keep every position until the horizon, set file.columns to {field: "${field}", header: ""}.`,
      { reason: "REPORTING_DATE_MISSING", path: "reportingDate" },
    );
  }
  const dayAfter = remembered((term: number) => addYears(start, term));
  const days = years.map((term, row) => {
    if (!term) return undefined;
    if (Math.abs(term) <= LONGEST_TIME) return dayAfter(term);
    const message = `The maturity is ${Math.round(term)} years away, and cannot be more than ${LONGEST_TIME}.`;
    return void report.reject({ line: rows[row].line, message });
  });
  const cause = { reason: "MATURITIES_FROM_TERMS", path: "reportingDate", values: { reportingDate: start } };
  report.warnings.push(info(`Maturities were counted from the reporting date, ${start}.`, cause));
  const count = years.filter((term) => term === 0).length;
  if (count > 0) {
    const zeros = { reason: "ZERO_TERMS", path: "file", values: { count } };
    report.warnings.push(caution(`A term of 0 was read as no maturity on ${count} of the rows.`, zeros));
  }
  return report.noteValues(field, days);
}

/** Whole months go by the calendar, and from a month's end to a month's end. Other terms count 365.25 days a year. */
function addYears(start: Day, years: number): Day {
  const months = Math.round(12 * years);
  if (Math.abs(12 * years - months) > 1e-9) {
    return dayFromNumber(
      dayNumber(start) + Math.sign(years) * Math.max(1, Math.round(Math.abs(years) * DAYS_PER_YEAR)),
    );
  }
  const date = dateOf(start);
  const endOf = (monthsOn: number) => {
    const end = new Date(date);
    end.setUTCMonth(date.getUTCMonth() + monthsOn + 1, 0);
    return end;
  };
  const end = endOf(months);
  if (date < endOf(0)) end.setUTCDate(Math.min(date.getUTCDate(), end.getUTCDate()));
  return dayOf(end);
}

/** The file's one reporting date. `keys` say which rows are the same loan, or failing that the same obligor. */
export function readReportingDate(table: BookTable, keys: Values<string>): Day | undefined {
  const { rows, headers, places, options, report } = table;
  const place = places.reportingDate;
  if (place === undefined) return undefined;
  const header = headers[place];
  const dayIn = remembered((text: string) => plainDay(text, options.dateOrder, LATEST_SHORT_YEAR));
  const written = rows.map((row) => textOf(cellAt(row, place))).map((text) => dayIn(text) ?? text.toUpperCase());
  const dates = [...new Set(written)].filter((date) => !isNoValue(date));
  const values = { header, dates: dates.slice(0, 20) };
  if (dates.length > 1) {
    const firstSeen = new Map<string | undefined, string>();
    const repeated = keys.find((key, row) => {
      if (key === undefined || isNoValue(written[row])) return false;
      if (!firstSeen.has(key)) firstSeen.set(key, written[row]);
      return firstSeen.get(key) !== written[row];
    });
    const has = `The column ${inQuotes(header)} has ${someOf(dates)}`;
    const cause = { reason: "SEVERAL_REPORTING_DATES", path: "file.filter", values };
    if (repeated !== undefined) {
      const advice = 'If it is no reporting date, set file.columns to {field: "reportingDate", header: ""}.';
      throw badInput(
        `${has}, and ${inQuotes(repeated)} would count once for each. Choose one with file.filter. ${advice}`,
        cause,
      );
    }
    const message = `${has}, but all exposures are added as they stand. If they should not be, choose one value with file.filter.`;
    report.warnings.push(serious(message, cause));
  }
  if (dates.length !== 1) return undefined;
  const day = dayIn(dates[0]);
  if (!day) {
    const message = `No reporting date was taken from ${inQuotes(dates[0])} in ${inQuotes(header)}. Write it as YYYY-MM-DD.`;
    report.warnings.push(caution(message, { reason: "REPORTING_DATE_UNREAD", path: "reportingDate", values }));
  }
  report.noteValues(
    "reportingDate",
    rows.map(() => day),
  );
  return day;
}
