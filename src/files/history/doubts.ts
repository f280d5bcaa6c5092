// Histories that can be read, but probably not as they were meant.
import type { Day } from "../../common/days.ts";
import { inQuotes } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, serious } from "../../common/notices.ts";
import { describeCell } from "../cells.ts";
import { unusedColumn } from "../table.ts";
import type { RowsByObligor } from "../traits.ts";
import type { HistoryTable } from "./layout.ts";

/** Columns of events that only count as rows of their own. */
const UNREAD_EVENTS = [
  {
    headers: "valid to, valid until, end date, withdrawal date, exit date",
    advice: "An obligor's last rating holds for ever, unless a row with the rating NR withdraws it.",
  },
];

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
