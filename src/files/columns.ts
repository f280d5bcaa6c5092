// Finds which column holds which field.
import { indexDistinct } from "../common/checks.ts";
import { badInput, listSome, inQuotes } from "../common/errors.ts";
import { caution, info, type Notice } from "../common/notices.ts";
import { foldHeader, foldValue, textOf, UNCALCULATED, UNCALCULATED_ADVICE, type Row } from "./cells.ts";
import type { FileReport } from "./report.ts";
import type { FileOptions } from "./source.ts";

interface FieldSpec {
  /** The usual headers, as lists separated by commas. An earlier list wins; two columns from one list are refused. */
  headers: readonly string[];
  required?: boolean;
  /** Takes the first of two columns from one list. */
  firstWillDo?: boolean;
  /** This field's own ways of saying that there is no value. */
  blanks?: RegExp;
  /** As an accountant's number format shows it. */
  dashIsZero?: boolean;
  /** It adds up over rows, so a cell that is merged across several cannot stand for each. */
  isAmount?: boolean;
  /** A required column whose cells may be blank. */
  mayBeBlank?: boolean;
}

/** A kind of table. Where two fields want one column, the earlier field gets it. */
export type Layout<Field extends string> = Record<Field, FieldSpec>;
export type Places<Field extends string> = Partial<Record<Field, number>>;

/** What a header may have beside its name: a remark in brackets, or a unit at the end. */
const REMARK =
  /\([^()]*\)|\[[^[\]]*\]|[ _](in[ _])?(pct|percent|bps?|[km]?(eur|usd|gbp|chf|jpy|cny)([ _]?(k|m|mn|bn|'?000s?))?)$/gi;

/** A remark that makes it another quantity, as in "PD (5y)" and "Rating (previous)". */
const OTHER_QUANTITY = /[([][^)\]]*(\b([2-9]|\d\d)[- ]?y|life|cumul|prev|prior|\bold|orig|initial)/i;

const withoutRemark = (header: string) => (OTHER_QUANTITY.test(header) ? header : header.replace(REMARK, ""));

/** The lists of the layouts, which are tried on every row that may be the header. */
const foldedLists = new Map<string, Set<string>>();

const listed = (headers: readonly string[]) => listSome(headers.filter(Boolean).map(inQuotes), 30);

/** The places of the headers that are `wanted`, as exactly as any of them is. */
function placesOf(headers: readonly string[], wanted: string): number[] {
  const matches = [(text: string) => text, foldValue, foldHeader].map((fold) =>
    headers.flatMap((header, place) => (header !== "" && fold(header) === fold(wanted) ? [place] : [])),
  );
  return matches.find((places) => places.length > 0) ?? [];
}

/** The place of the column that `option` names. */
export function requireColumn(headers: readonly string[], wanted: string, option: string): number {
  const places = placesOf(headers, wanted);
  if (places.length === 1) return places[0];
  throw badInput(
    places.length === 0
      ? `${option} names the column ${inQuotes(wanted)}, but the file has only ${listed(headers)}.`
      : `${option} names the column ${inQuotes(wanted)}, which the file has ${places.length} times. Rename the others.`,
    { reason: "UNKNOWN_COLUMN", path: option, values: { header: wanted, count: places.length } },
  );
}

/** Gives the places of the headers in a list. "Rating (Outlook)" counts only if there is no plain "Rating". */
export function headerFinder(
  headers: readonly string[],
): (list: string, taken?: ReadonlySet<number | undefined>) => number[] {
  const short = headers.map((header) => header.slice(0, 200));
  const spellings = [short, short.map(withoutRemark), short.map((header) => header.replace("%", "pct"))].map((spelt) =>
    spelt.map(foldHeader),
  );
  return (list, taken) => {
    const names = foldedLists.get(list) ?? new Set(list.split(",").map(foldHeader));
    foldedLists.set(list, names);
    const matches = spellings.map((spelt) =>
      spelt.flatMap((header, place) => (names.has(header) && !taken?.has(place) ? [place] : [])),
    );
    return matches.find((places) => places.length > 0) ?? [];
  };
}

/** What the rows under the header show. */
interface Contents {
  isEmpty?: (place: number) => boolean;
  alsoReads?: (header: string) => boolean;
}

/** For each field, the columns that may hold it. An empty column gives way to one with values. */
function candidates<Field extends string>(
  headers: string[],
  layout: Layout<Field>,
  { columns = [] }: FileOptions,
  { isEmpty = () => false }: Contents = {},
) {
  const mapped = new Map(columns.map(({ field, header }) => [foldHeader(field), placesOf(headers, header)]));
  const taken = new Set([...mapped.values()].flat());
  const find = headerFinder(headers);
  const bestOf = (lists: readonly string[], required = false) => {
    const matches = lists.map((list) => find(list, taken)).filter((some) => some.length > 0);
    const filled = matches.slice(0, required ? undefined : 1).map((some) => some.filter((place) => !isEmpty(place)));
    return filled.find((some) => some.length > 0) ?? matches.at(0)?.slice(0, 1) ?? [];
  };
  return Object.entries<FieldSpec>(layout).map(([field, { headers: lists, required, firstWillDo }]) => {
    const found = mapped.get(foldHeader(field)) ?? bestOf(lists, required);
    const places = firstWillDo ? found.slice(0, 1) : found;
    places.forEach((place) => taken.add(place));
    return { field: field as Field, places, required };
  });
}

/** The header among `rows`: the one that names the most fields. `complete` if it has all that are required. */
export function findHeader<Field extends string>(rows: readonly Row[], layout: Layout<Field>, options: FileOptions) {
  const scored = rows.map((row, index) => {
    const fields = candidates(row.cells.map(textOf), layout, options);
    const complete = fields.every(({ places, required }) => places.length > 0 || !required);
    return { index, complete, found: fields.filter(({ places }) => places.length > 0).length, width: row.cells.length };
  });
  const best = scored.sort((a, b) => +b.complete - +a.complete || b.found - a.found || b.width - a.width);
  return best.at(0);
}

/** Finds each field's column, and reports them. */
export function placeFields<Field extends string>(
  headers: string[],
  layout: Layout<Field>,
  options: FileOptions,
  report: FileReport,
  contents: Contents,
): Places<Field> {
  checkMapping(headers, Object.keys(layout), options);
  const fields = candidates(headers, layout, options, contents);
  const found = fields.filter(({ places }) => places.length === 1);
  report.columns = found.map(({ field, places }) => ({ field, header: headers[places[0]], firstValues: [] }));
  for (const { field, places, required } of fields) {
    const remedy = `Name it in file.columns, as {field: "${field}", header: "…"}.`;
    if (places.length > 1) {
      throw badInput(
        `The ${field} may be in any of the columns ${listed(places.map((place) => headers[place]))}. ${remedy}`,
        {
          reason: "AMBIGUOUS_COLUMN",
          path: "file.columns",
          values: { field, headers: places.map((place) => headers[place]) },
        },
      );
    }
    if (places.length === 0 && required) {
      throw badInput(`The file has no column for the ${field} among ${listed(headers)}. ${remedy}`, {
        reason: "MISSING_COLUMN",
        path: "file.columns",
        values: { field, headers },
      });
    }
  }
  const others = headers.filter((header) => !contents.alsoReads?.(header));
  report.warnings.push(...describeUse(others, report.columns, options));
  return Object.fromEntries(found.map(({ field, places }) => [field, places[0]])) as Places<Field>;
}

function checkMapping(headers: string[], fields: string[], { columns = [] }: FileOptions): void {
  indexDistinct(
    "file.columns",
    columns.map(({ field }) => foldHeader(field)),
  );
  for (const { field, header } of columns) {
    if (!fields.map(foldHeader).includes(foldHeader(field))) {
      throw badInput(`file.columns names the field ${inQuotes(field)}. This kind of file has ${fields.join(", ")}.`, {
        reason: "UNKNOWN_FIELD",
        path: "file.columns",
        values: { field, fields },
      });
    }
    // An empty header says that the field has no column.
    if (header !== "") requireColumn(headers, header, "file.columns");
  }
}

function describeUse(headers: string[], columns: FileReport["columns"], { filter = [] }: FileOptions): Notice[] {
  const renamed = columns.filter(({ field, header }) => foldHeader(field) !== foldHeader(header));
  const used = new Set([...columns, ...filter].map(({ header }) => foldHeader(header)));
  const unused = headers.filter((header) => header !== "" && !used.has(foldHeader(header)));
  return [...describeRenamed(renamed), ...describeUnused(unused)];
}

export function describeRenamed(renamed: FileReport["columns"]): Notice[] {
  const readings = renamed.map(({ field, header }) => `${inQuotes(header)} as ${field}`);
  const values = { fields: renamed.map(({ field }) => field), headers: renamed.map(({ header }) => header) };
  const read = info(`Columns were read: ${readings.join(", ")}.`, {
    reason: "COLUMNS_READ",
    path: "file.columns",
    values,
  });
  return renamed.length > 0 ? [read] : [];
}

export function describeUnused(headers: readonly string[]): Notice[] {
  const cause = { reason: "COLUMNS_UNUSED", path: "file.columns", values: { headers } };
  return headers.length > 0 ? [caution(`Columns were not used: ${listed(headers)}.`, cause)] : [];
}

/** The rows that match the whole filter, in any case and spacing. */
export function filterRows(rows: Row[], headers: string[], { filter = [] }: FileOptions, warnings: Notice[]): Row[] {
  let kept = rows;
  for (const { header, equals } of filter) {
    const [place, wanted] = [requireColumn(headers, header, "file.filter"), foldValue(equals)];
    const uncalculated = kept.find(({ cells }) => cells[place] === UNCALCULATED);
    if (uncalculated) {
      const { line } = uncalculated;
      const cause = { reason: "UNCALCULATED_FORMULA", path: "file.filter", values: { header, line } };
      throw badInput(`file.filter needs ${inQuotes(header)} on line ${line}. ${UNCALCULATED_ADVICE}`, cause);
    }
    const matching = kept.filter(({ cells }) => foldValue(textOf(cells[place])) === wanted);
    if (matching.length === 0) {
      const values = [...new Set(kept.map(({ cells }) => textOf(cells[place])))];
      throw badInput(
        `file.filter leaves no row: ${inQuotes(header)} is never ${inQuotes(equals)}, only ${listed(values)}.`,
        {
          reason: "FILTER_LEAVES_NOTHING",
          path: "file.filter",
          values: { header, equals },
        },
      );
    }
    kept = matching;
  }
  if (kept.length < rows.length)
    warnings.push(
      info(`file.filter left out ${rows.length - kept.length} of ${rows.length} rows.`, {
        reason: "ROWS_FILTERED",
        path: "file.filter",
        values: { kept: kept.length, count: rows.length },
      }),
    );
  return kept;
}
