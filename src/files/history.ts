import type { Day } from "../common/days.ts";
import { badInput, listSome, quote } from "../common/errors.ts";
import { groupBy, range } from "../common/lists.ts";
import { isWithdrawal, RatingMatcher } from "../model/rating-symbols.ts";
import { cellAt, describeCell, foldHeader, foldValue, textOf } from "./cells.ts";
import type { FileReport } from "./report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "./source.ts";
import { readTable, type Table } from "./table.ts";
import { COUNTRIES, LEGAL_IDS, OBLIGOR_IDS, OBLIGOR_NAMES, RATINGS, SECTORS } from "./usual-headers.ts";
import { readDates, readLabels, warnOfLookalikes } from "./values.ts";

/** Columns that tell one series of ratings from another. Each must have one value for each obligor. */
const SERIES = {
  agency: { headers: ["agency, rating agency, agency name, rating agency name, cra, rater, rating source, agentur"] },
  ratingType: { headers: ["rating type, type of rating, rating type code"] },
  ratingSubtype: { headers: ["rating subtype", "seniority"] },
  term: { headers: ["rating term, rating type term", "term"] },
  currency: { headers: ["currency type, rating currency", "currency"] },
  instrument: { headers: ["instrument id, instrument identifier", "isin", "cusip", "instrument, instrument name"] },
};

const LAYOUT = {
  obligor: { required: true, headers: [OBLIGOR_IDS, "obligor", LEGAL_IDS, "id", ...OBLIGOR_NAMES, COUNTRIES] },
  date: {
    required: true,
    headers: [
      "rating date, rating action date, date of rating, ratingdatum",
      "date, action date, effective date, event date, as of date, as of, valid from, day, datum, fecha",
    ],
  },
  rating: { required: true, headers: RATINGS },
  name: { headers: [OBLIGOR_NAMES[1], "name", OBLIGOR_NAMES[0]] },
  sector: { headers: SECTORS },
  ...SERIES,
};
type Field = keyof typeof LAYOUT;

/** Checked records, ready to store. They are JSON, which passes between threads far faster than a million objects. */
export interface PackedHistory {
  /** `{id, name, sector}` for each obligor. */
  obligors: string;
  /** Lists of `RatingDay`, in order of obligor and day. */
  batches: string[];
}

/** All of an obligor's records on one day. */
interface RatingDay {
  obligor: string;
  day: Day;
  /** The scale's label for the record that counts. Null is a withdrawal. */
  rating: string | null;
  /** That record as it was written. */
  symbol: string;
  overruled?: string[];
}

export interface HistoryTarget {
  /** The scale, with default last. */
  ratings: string[];
  today: Day;
}

const DAYS_PER_BATCH = 5000;

export function readHistoryFile(
  file: FileSource,
  target: HistoryTarget,
  limits: FileLimits,
  report: FileReport,
): PackedHistory {
  const table = readTable<Field>(file, { layout: LAYOUT, telltales: ["date", "rating"] }, limits, report);
  warnUnusedOptions(file, ["units", "decimalMark"], "a rating history", report.warnings);
  // Bad rows are refused before a blank is used.
  const obligors = readLabels(table, "obligor") as string[];
  const days = readDates(table, "date", Number(target.today.slice(0, 4)) + 1) as Day[];
  const symbols = readLabels(table, "rating") as string[];
  const traits = { name: readLabels(table, "name"), sector: readLabels(table, "sector") };
  // Before the ratings: the symbols of another rating type are unknown, but a filter is the cure.
  refuseMixedSeries(table, obligors);
  const ratings = matchSymbols(table, symbols, target.ratings);
  report.refuseBadRows();
  refuseRowNumbers(table, obligors, traits.name);
  warnOfFutureDays(table, days, target.today);
  warnOfLookalikes("obligors", obligors, report.warnings);
  warnOfLookalikes("sectors", traits.sector, report.warnings);

  // The sort is stable, so the rows of one day stay in the file's order.
  const histories = [...groupBy(range(days.length), (row) => obligors[row])].sort(([a], [b]) => compare(a, b));
  for (const [, rows] of histories) rows.sort((a, b) => compare(days[a], days[b]));
  const records = { days, symbols, ratings, defaulted: target.ratings[target.ratings.length - 1] };
  return {
    obligors: JSON.stringify(latestTraits(histories, traits, report.warnings)),
    batches: packDays(histories, records, report.warnings),
  };
}

const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** Each obligor with the places of its rows, oldest first. */
type Histories = [obligor: string, rows: number[]][];

function matchSymbols(table: Table<Field>, symbols: readonly (string | undefined)[], scale: string[]) {
  const { rows, headers, places, report } = table;
  const matcher = new RatingMatcher(scale);
  const header = headers[places.rating as number];
  const message = `This is neither a withdrawal nor on the scale (${listSome(scale, 30)}).`;
  const ratings = symbols.map((value = "", index) => {
    const place = matcher.match(value);
    if (place !== undefined) return scale[place];
    if (!isWithdrawal(value)) report.reject({ line: rows[index].line, header, value, message });
    return null;
  });
  report.warnings.push(...matcher.warnings());
  return ratings;
}

/** Two agencies' ratings of one obligor, taken as one history, would show moves that never happened. */
function refuseMixedSeries({ rows, headers, places }: Table<Field>, obligors: readonly (string | undefined)[]): void {
  for (const field of Object.keys(SERIES) as Field[]) {
    const place = places[field];
    if (place === undefined) continue;
    const firstRows = new Map<string, (typeof rows)[number]>();
    rows.forEach((row, index) => {
      const [obligor, cell] = [obligors[index], cellAt(row, place)];
      if (obligor === undefined || cell === "") return;
      const first = firstRows.get(obligor) ?? row;
      firstRows.set(obligor, first);
      const earlier = cellAt(first, place);
      if (cell === earlier || foldValue(textOf(cell)) === foldValue(textOf(earlier))) return;
      const header = quote(headers[place]);
      throw badInput(
        `The file mixes series of ratings: in the column ${header}, ${quote(obligor)} has ` +
          `${describeCell(first.line, earlier)} and ${describeCell(row.line, cell)}. Choose one with file.filter, as ` +
          `{header: ${header}, equals: ${quote(textOf(earlier))}}. If they are one series, set file.columns to ` +
          `{field: "${field}", header: ""}.`,
      );
    });
  }
}

/** A column that is only called "id" may number the rows. Each row would then be an obligor that never moves. */
function refuseRowNumbers({ headers, places, options }: Table<Field>, ids: string[], names: (string | undefined)[]) {
  const header = headers[places.obligor as number];
  if (foldHeader(header) !== "id" || options.columns?.some(({ field }) => foldHeader(field) === "obligor")) return;
  const given = names.filter(Boolean);
  if (new Set(ids).size < ids.length || new Set(given).size === given.length) return;
  throw badInput(
    `The column ${quote(header)} may number the rows, since it never repeats while ` +
      `${quote(headers[places.name as number])} does. Name the obligor's column in file.columns.`,
  );
}

function warnOfFutureDays({ rows, report }: Table<Field>, days: readonly Day[], today: Day): void {
  const first = days.findIndex((day) => day > today);
  if (first < 0) return;
  const count = days.filter((day) => day > today).length;
  report.warnings.push(`Rows dated after today: ${count}, such as ${describeCell(rows[first].line, days[first])}.`);
}

function latestTraits(
  histories: Histories,
  traits: Record<"name" | "sector", (string | undefined)[]>,
  warnings: string[],
) {
  const [names, sectors] = (["name", "sector"] as const).map((trait) => {
    const changing: string[] = [];
    const latest = histories.map(([obligor, rows]) => {
      const values = rows.map((row) => traits[trait][row]).filter(Boolean);
      if (values.some((value) => value !== values[0])) changing.push(quote(obligor));
      return values.at(-1);
    });
    if (changing.length > 0) warnings.push(`The latest of several ${trait}s was kept for ${listSome(changing, 5)}.`);
    return latest;
  });
  return histories.map(([id], index) => ({ id, name: names[index], sector: sectors[index] }));
}

interface Records {
  days: Day[];
  symbols: string[];
  ratings: (string | null)[];
  defaulted: string;
}

/** On each day, a default counts, or else the last row. */
function packDays(histories: Histories, { days, symbols, ratings, defaulted }: Records, warnings: string[]): string[] {
  const batches: string[] = [];
  const batch: RatingDay[] = [];
  let overruledCount = 0;
  for (const [obligor, rows] of histories) {
    for (let start = 0, end = 0; start < rows.length; start = end) {
      const day = days[rows[start]];
      while (end < rows.length && days[rows[end]] === day) end++;
      const sameDay = rows.slice(start, end);
      const winner = sameDay.findLast((row) => ratings[row] === defaulted) ?? sameDay[sameDay.length - 1];
      const overruled =
        sameDay.length > 1 ? sameDay.filter((row) => row !== winner).map((row) => symbols[row]) : undefined;
      overruledCount += sameDay.length - 1;
      if (batch.length === DAYS_PER_BATCH) batches.push(JSON.stringify(batch.splice(0)));
      batch.push({ obligor, day, rating: ratings[winner], symbol: symbols[winner], overruled });
    }
  }
  if (overruledCount > 0) {
    warnings.push(`Rows overruled by a default or a later row for the same obligor and day: ${overruledCount}.`);
  }
  return [...batches, JSON.stringify(batch)];
}
