// Histories that can be read, but probably not as they were meant.
import type { Day } from "../../common/days.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, serious } from "../../common/notices.ts";
import { cellAt, describeCell, foldValue, textOf } from "../cells.ts";
import { unusedColumn } from "../table.ts";
import type { RowsByObligor } from "../traits.ts";
import { SERIES, type HistoryField, type HistoryTable } from "./layout.ts";

/** Columns of events that only count as rows of their own. */
const UNREAD_EVENTS = [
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
      const header = inQuotes(headers[place]);
      throw badInput(
        `The file mixes series of ratings: in the column ${header}, ${inQuotes(obligor)} has ` +
          `${describeCell(first.line, earlier)} and ${describeCell(row.line, cell)}. Choose one with file.filter, as ` +
          `{header: ${header}, equals: ${inQuotes(textOf(earlier))}}. If they are one series, set file.columns to ` +
          `{field: "${field}", header: ""}.`,
        {
          reason: "MIXED_SERIES",
          path: "file.filter",
          values: { field, header: headers[place], obligor, values: [textOf(earlier), textOf(cell)] },
        },
      );
    });
  }
}

export function warnOfFutureDays({ rows, report }: HistoryTable, days: readonly Day[], today: Day): void {
  const first = days.findIndex((day) => day > today);
  if (first < 0) return;
  const count = days.filter((day) => day > today).length;
  report.warnings.push(
    caution(`Rows dated after today: ${count}, such as ${describeCell(rows[first].line, days[first])}.`, {
      reason: "FUTURE_DATES",
      path: "file",
      values: { count, line: rows[first].line },
    }),
  );
}

export function warnOfUnreadEvents(table: HistoryTable): void {
  for (const { headers, advice } of UNREAD_EVENTS) {
    const place = unusedColumn(table, headers);
    if (place !== undefined)
      table.report.warnings.push(
        serious(`${inQuotes(table.headers[place])} was not read. ${advice}`, {
          reason: "EVENTS_UNREAD",
          path: "file",
          values: { header: table.headers[place] },
        }),
      );
  }
}

/** Whether most obligors with ratings on several days have the last of those above the first. */
const runsBackwards = (histories: RowsByObligor) =>
  sum(histories.map(([, rows]) => Math.sign(rows[0] - rows[rows.length - 1]))) > 0;

export function warnOfOverruledRows({ report }: HistoryTable, histories: RowsByObligor, count: number): void {
  if (count === 0) return;
  const warn = (reason: string, message: string) =>
    report.warnings.push(caution(message, { reason, path: "file", values: { count } }));
  warn("ROWS_OVERRULED", `Rows overruled by a default or a later row for the same obligor and day: ${count}.`);
  if (runsBackwards(histories)) {
    warn("NEWEST_FIRST", "The file lists the newest rating first. If it does so within a day too, reverse its rows.");
  }
}
