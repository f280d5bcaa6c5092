// Totals and subtotals in a portfolio. A label alone does not make one, since a firm may be called Total: its amount
// must be the sum of other rows too.
import { sum } from "../../common/lists.ts";
import { serious } from "../../common/notices.ts";
import { cellAt, describeRows, filledTexts, textOf, type Row } from "../cells.ts";
import { isTotalLabel, mentionsTotal, setAside, warnSetAside } from "../margins.ts";
import { DECIMAL_MARKS, parseNumber } from "../numbers.ts";
import type { Table } from "../table.ts";

type Book = Pick<Table<"obligor" | "exposure" | "rating" | "maturity">, "rows" | "places" | "report">;

/** What a report or a bank's feed has in its last rows, beside the total. */
const STATISTIC = /^((weighted )?(average|avg\.?|mean)|median|(record |row )?count|trailer|trl|eof):?$/i;

const hasTerms = (row: Row, { rating, maturity }: Book["places"]) =>
  cellAt(row, rating) !== "" || cellAt(row, maturity) !== "";

/** The rows that are positions. */
export function withoutTotals(book: Book): Row[] {
  const { places, report } = book;
  const isStatistic = (row: Row) => STATISTIC.test(filledTexts(row)[0]) && !hasTerms(row, places);
  const foot = book.rows.findLastIndex((row) => !isStatistic(row) && !mentionsTotal(filledTexts(row)[0])) + 1;
  const statistics = new Set(foot > 0 ? book.rows.slice(foot).filter(isStatistic) : []);
  const rows = setAside(book.rows, (row) => statistics.has(row), "statistics", report.warnings);
  const totals = findTotals({ rows, places, report });
  return rows.filter((row) => !totals.has(row));
}

/** The rows that are totals. One that may or may not be is rejected or named in a warning. */
function findTotals({ rows, places, report }: Book): Set<Row> {
  const obligorOf = (row: Row) => textOf(cellAt(row, places.obligor));
  const labelsOf = (row: Row) => [obligorOf(row), textOf(row.cells.find(Boolean))];
  const suspects = new Set(rows.filter((row) => obligorOf(row) === "" || labelsOf(row).some(mentionsTotal)));
  const last = rows[rows.length - 1];
  // The decimal mark is not decided yet, and a sum that comes out under either is no accident.
  const sums = DECIMAL_MARKS.flatMap((mark) =>
    rowsThatAddUp(
      rows,
      rows.map((row) => parseNumber(cellAt(row, places.exposure), mark)?.value ?? 0),
      suspects,
    ),
  );
  const addsUp = new Set(sums);
  const totals = new Set<Row>();
  const doubtful = addsUp.has(last) && !suspects.has(last) && rows.length > 3 ? [last] : [];
  for (const row of suspects) {
    const isBare = !hasTerms(row, places);
    const isLabelled = labelsOf(row).some(mentionsTotal);
    if (addsUp.has(row) && isBare && (isLabelled || row === last)) totals.add(row);
    else if (labelsOf(row).some(isTotalLabel) && (addsUp.has(row) || isBare)) {
      const message = addsUp.has(row)
        ? "This may be a total or a position. Delete the row, or give the obligor's full name."
        : "This reads as a total, but is not the sum of the rows. Delete it, or give the obligor's full name.";
      report.reject({ line: row.line, value: labelsOf(row).find(isTotalLabel), message });
    } else if (isLabelled) doubtful.push(row);
  }
  warnSetAside(report.warnings, "totals", [...totals]);
  if (doubtful.length > 0) {
    const cause = { reason: "POSSIBLE_TOTALS", path: "file", values: { count: doubtful.length } };
    report.warnings.push(serious(`Counted as positions, though they may be totals: ${describeRows(doubtful)}.`, cause));
  }
  return totals;
}

/** Among the suspects and the last row, those whose amount is the sum of all the others, or of the run above them. */
function rowsThatAddUp(rows: readonly Row[], amounts: readonly number[], suspects: ReadonlySet<Row>): Row[] {
  const unsuspected = sum(amounts.filter((_, index) => !suspects.has(rows[index])));
  const found: Row[] = [];
  let [above, run] = [0, 0];
  rows.forEach((row, index) => {
    const amount = amounts[index];
    // Each amount may have been rounded to a whole number, but not by more than a thousandth in all.
    const isSum = (total: number) => total > 0 && Math.abs(amount - total) <= Math.min(rows.length / 2, total / 1000);
    if (suspects.has(row) ? [above, run, unsuspected].some(isSum) : index === rows.length - 1 && isSum(above)) {
      found.push(row);
      run = 0;
    } else {
      above += amount;
      run += amount;
    }
  });
  return found;
}
