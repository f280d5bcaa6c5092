// Columns that were found by their usual names, but do not tell the obligors apart.
import { badInput, inQuotes } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { cellAt, foldHeader, isNoValue, textOf } from "../cells.ts";
import { headerFinder } from "../columns.ts";
import { isDateOrPeriod } from "../dates.ts";
import { COUNTRIES } from "../usual-headers.ts";
import type { HistoryTable } from "./layout.ts";

/** What a history of sovereigns says about each rating. */
const ABOUT_RATINGS =
  /rating|grade|outlook|watch|action|comment|note|remark|source|url|link|title|analyst|agency|score|^unnamed|^index$|^$/i;

const isNamedByUser = ({ options }: HistoryTable) =>
  options.columns?.some(({ field }) => foldHeader(field) === "obligor");

/** A column that is only called "id" may number the rows. Each row would then be an obligor that never moves. */
export function refuseRowNumbers(table: HistoryTable, ids: string[], names: (string | undefined)[]): void {
  const { headers, places } = table;
  const header = headers[places.obligor as number];
  if (foldHeader(header) !== "id" || isNamedByUser(table)) return;
  const given = names.filter(Boolean);
  if (new Set(ids).size < ids.length || new Set(given).size === given.length) return;
  throw badInput(
    `The column ${inQuotes(header)} may number the rows, since it never repeats while ` +
      `${inQuotes(headers[places.name as number])} does. Name the obligor's column in file.columns.`,
    { reason: "ROW_NUMBERS_AS_IDS", path: "file.columns", values: { field: "obligor", header } },
  );
}

/** The country is the obligor only among sovereigns. Firms show in a column that divides the countries further. */
export function refuseFirmsByCountry(table: HistoryTable, countries: string[]): void {
  const { headers, places, rows } = table;
  const header = headers[places.obligor as number];
  if (headerFinder([header])(COUNTRIES).length === 0 || isNamedByUser(table)) return;
  const namesFirms = (place: number) => {
    const homes = new Map<string, string>();
    const keepsHome = rows.every((row, index) => {
      const name = textOf(cellAt(row, place));
      const home = homes.get(name) ?? countries[index];
      homes.set(name, home);
      return !isNoValue(name) && home === countries[index];
    });
    const isMeasure = (text: string) => isDateOrPeriod(text) || /^-?\d*[.,]\d+%?$/.test(text);
    return keepsHome && homes.size > new Set(countries).size && ![...homes.keys()].every(isMeasure);
  };
  const used = new Set(Object.values(places));
  const rival = range(headers.length).find(
    (place) => !used.has(place) && !ABOUT_RATINGS.test(headers[place]) && namesFirms(place),
  );
  if (rival === undefined) return;
  throw badInput(
    `The column ${inQuotes(headers[rival])} may name several obligors in one ${inQuotes(header)}. Say which column is the ` +
      `obligor in file.columns, as {field: "obligor", header: ${inQuotes(headers[rival])}}.`,
    {
      reason: "AMBIGUOUS_COLUMN",
      path: "file.columns",
      values: { field: "obligor", headers: [headers[rival], header] },
    },
  );
}
