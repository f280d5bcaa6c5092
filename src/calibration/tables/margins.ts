// Totals beside and below a matrix, whatever they are called.
import { quote } from "../../common/errors.ts";
import { range, sum } from "../../common/lists.ts";
import { info, type Notice } from "../../common/notices.ts";
import { agencyRank, isDefaultSymbol, isWithdrawal } from "../../model/rating-symbols.ts";
import { transpose, type Matrix } from "../../numerics/matrix.ts";
import type { LabelledTable } from "./layout.ts";

/** The share of a total that the rounding of its parts may lose. */
const ROUNDING = 0.002;

/** The column that is the sum of the others in every row. One row alone could be an accident. */
function totalColumn(cells: Matrix, labels: string[]): string | undefined {
  const rows = cells.filter((row) => sum(row) > 0);
  if (rows.length < 2 || labels.length < 3) return undefined;
  return labels.find(
    (label, place) =>
      !isDefaultSymbol(label) &&
      !isWithdrawal(label) &&
      agencyRank(label) === undefined &&
      rows.every((row) => Math.abs(sum(row) - 2 * row[place]) <= ROUNDING * row[place]),
  );
}

export function withoutMargins(table: LabelledTable, warnings: Notice[]): LabelledTable {
  const { rowLabels, columnLabels, cells } = table;
  if (cells.length === 0) return table;
  const found = [totalColumn(cells, columnLabels), totalColumn(transpose(cells), rowLabels)];
  const margins = [...new Set(found)].filter((label) => label !== undefined);
  if (margins.length === 0) return table;
  const message = `Set aside as the total of the other ratings: ${margins.map(quote).join(", ")}.`;
  warnings.push(info(message, { reason: "MARGINS_DROPPED", path: "file", values: { labels: margins } }));
  const [rows, columns] = [rowLabels, columnLabels].map((labels) =>
    range(labels.length).filter((place) => !margins.includes(labels[place])),
  );
  return {
    ...table,
    rowLabels: rows.map((row) => rowLabels[row]),
    columnLabels: columns.map((column) => columnLabels[column]),
    cells: rows.map((row) => columns.map((column) => cells[row][column])),
  };
}
