// A table of obligors and their defaults, by year and rating.
import {
  checkDefaultCount,
  cohortsOfCounts,
  type Cohorts,
  type DefaultCount,
} from "../../calibration/dependence/cohorts.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { agencyRank } from "../../model/rating-symbols.ts";
import { cellAt, textOf, type Row } from "../cells.ts";
import { mentionsTotal, setAside } from "../margins.ts";
import { DECIMAL_MARKS, parseNumber } from "../numbers.ts";
import { readNumbers } from "../quantities.ts";
import type { FileReport } from "../report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "../source.ts";
import { readTable, type Table } from "../table.ts";
import { joined, RATINGS } from "../usual-headers.ts";
import { readLabels, warnOfLookalikes } from "../values.ts";
import { PERIOD } from "./period.ts";

const MEMBERS = ["obligors", "issuers", "borrowers", "customers", "counterparties", "firms", "companies"];
const COUNT_OF = ["number of", "no of", "n", "num", "count of", "total"];

const LAYOUT = {
  period: PERIOD,
  rating: { headers: RATINGS },
  obligors: {
    required: true,
    headers: [
      "obligors",
      `${MEMBERS.join(", ")}, ${joined(COUNT_OF, MEMBERS)}, obligor count, issuer count, cohort size`,
      "n, count",
    ],
  },
  defaults: {
    required: true,
    dashIsZero: true,
    headers: ["defaults", `${joined(COUNT_OF, ["defaults"])}, default count, defaulted, defaulters, ausfalle`],
  },
};
type Field = keyof typeof LAYOUT;

/** The rating of a file that has no column for it. */
const ONE_POOL = "All";
const EVERY_GRADE = /^(all( rated| ratings| grades)?|overall)$/i;
const INVESTMENT_GRADE = /^investment.?grade$/i;
const SPECULATIVE_GRADE = /^((non|sub).?investment|speculative).?grade$|^high.yield$/i;
const WORST_INVESTMENT_RANK = agencyRank("BBB-")!;

export function readDefaultCountsFile(file: FileSource, limits: FileLimits, report: FileReport): Cohorts {
  const table = withoutTotals(
    readTable<Field>(file, { layout: LAYOUT, telltales: ["obligors", "defaults"] }, limits, report),
  );
  warnUnusedOptions(file, ["dateOrder", "stripRatings"], "default counts", report.warnings);
  const [periods, ratings] = [readLabels(table, "period"), readLabels(table, "rating")];
  const options = { ...file, decimalMark: file.decimalMark ?? markOfWholeNumbers(table) };
  const { obligors = [], defaults = [] } = readNumbers(
    { ...table, options },
    { obligors: "factor", defaults: "factor" },
  );
  const lines = new Map<string, number>();
  const rows: DefaultCount[] = [];
  table.rows.forEach(({ line }, k) =>
    report.checkRow(line, () => {
      const rating = table.places.rating === undefined ? ONE_POOL : ratings[k];
      if (rating === undefined) throw badInput("The rating is missing.", { reason: "BLANK" });
      const row = { period: periods[k], rating, obligors: obligors[k], defaults: defaults[k] } as DefaultCount;
      checkDefaultCount(row);
      const key = JSON.stringify([row.period, rating]);
      if (lines.has(key)) {
        const message = `${inQuotes(rating)} in ${inQuotes(row.period)} is on line ${lines.get(key)} too. Give it once, or set file.filter.`;
        throw badInput(message, { reason: "REPEATED" });
      }
      lines.set(key, line);
      rows.push(row);
    }),
  );
  report.refuseBadRows();
  warnOfLookalikes("periods", periods, report.warnings);
  return cohortsOfCounts(rows);
}

/** A year's total would count its obligors twice. A file of totals alone is one pool. */
function withoutTotals(table: Table<Field>): Table<Field> {
  const isTotal = (row: Row, field: Field) => {
    const text = textOf(cellAt(row, table.places[field]));
    return mentionsTotal(text) || EVERY_GRADE.test(text);
  };
  const hasGrades = table.rows.some((row) => !isTotal(row, "rating"));
  const labelOf = (row: Row) => textOf(cellAt(row, table.places.rating));
  const ranks = table.rows.flatMap((row) => agencyRank(labelOf(row)) ?? []);
  const [hasInvestment, hasSpeculative] = [
    ranks.some((rank) => rank <= WORST_INVESTMENT_RANK),
    ranks.some((rank) => rank > WORST_INVESTMENT_RANK),
  ];
  // Such a row is a subtotal only beside the grades that it sums. Otherwise it is a pool of its own.
  const isSubtotal = (row: Row) =>
    (hasInvestment && INVESTMENT_GRADE.test(labelOf(row))) || (hasSpeculative && SPECULATIVE_GRADE.test(labelOf(row)));
  const isAside = (row: Row) => isTotal(row, "period") || (hasGrades && isTotal(row, "rating")) || isSubtotal(row);
  return { ...table, rows: setAside(table.rows, isAside, "totals", table.report.warnings) };
}

/** Counts are whole, which decides how to read 1,144. */
function markOfWholeNumbers({ rows, places }: Table<Field>) {
  const cells = rows.flatMap((row) => [cellAt(row, places.obligors), cellAt(row, places.defaults)]);
  const numbers = cells.filter((cell) => DECIMAL_MARKS.some((mark) => parseNumber(cell, mark)));
  const fitting = DECIMAL_MARKS.filter((mark) =>
    numbers.every((cell) => Number.isInteger(parseNumber(cell, mark)?.value)),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}
