// Histories that can be read, but probably not as they were meant.
import type { Day } from "../../common/days.ts";
import { badInput, quote } from "../../common/errors.ts";
import { unnamed } from "../../common/notices.ts";
import { cellAt, describeCell, foldHeader, foldValue, textOf } from "../cells.ts";
import { unusedColumn } from "../table.ts";
import { SERIES, type HistoryField, type HistoryTable } from "./layout.ts";

/** Columns of events that only count as rows of their own. */
const UNREAD_EVENTS = [
  { headers: "default date, date of default", advice: "A default counts only as a row with the default rating." },
  {
    headers: "valid to, valid until, end date, withdrawal date, exit date",
    advice: "An obligor's last rating holds for ever, unless a row with the rating NR withdraws it.",
  },
];

/** Two agencies' ratings of one obligor, taken as one history, would show moves that never happened. */
export function refuseMixedSeries(
  { rows, headers, places }: HistoryTable,
  obligors: readonly (string | undefined)[],
): void {
  for (const field of Object.keys(SERIES) as HistoryField[]) {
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
export function refuseRowNumbers(
  { headers, places, options }: HistoryTable,
  ids: string[],
  names: (string | undefined)[],
) {
  const header = headers[places.obligor as number];
  if (foldHeader(header) !== "id" || options.columns?.some(({ field }) => foldHeader(field) === "obligor")) return;
  const given = names.filter(Boolean);
  if (new Set(ids).size < ids.length || new Set(given).size === given.length) return;
  throw badInput(
    `The column ${quote(header)} may number the rows, since it never repeats while ` +
      `${quote(headers[places.name as number])} does. Name the obligor's column in file.columns.`,
  );
}

export function warnOfFutureDays({ rows, report }: HistoryTable, days: readonly Day[], today: Day): void {
  const first = days.findIndex((day) => day > today);
  if (first < 0) return;
  const count = days.filter((day) => day > today).length;
  report.warnings.push(
    unnamed(`Rows dated after today: ${count}, such as ${describeCell(rows[first].line, days[first])}.`),
  );
}

export function warnOfUnreadEvents(table: HistoryTable): void {
  for (const { headers, advice } of UNREAD_EVENTS) {
    const place = unusedColumn(table, headers);
    if (place !== undefined)
      table.report.warnings.push(unnamed(`${quote(table.headers[place])} was not read. ${advice}`));
  }
}
