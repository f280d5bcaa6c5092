// Totals beside and below a matrix, whatever they are called.
import { inQuotes } from "../../common/errors.ts";
import { range, sum } from "../../common/lists.ts";
import { info, type Notice } from "../../common/notices.ts";
import { agencyRank, isDefaultSymbol, isWithdrawal } from "../../model/rating-symbols.ts";
import { transpose, type Matrix } from "../../numerics/matrix.ts";
import type { LabelledTable } from "./layout.ts";

/** The share of a total that the rounding of its parts may lose. */
const ROUNDING = 0.002;

/** The column that is the sum of the others in every row but its own. One row alone could be an accident. */
function totalColumn(cells: Matrix, rowLabels: string[], labels: string[]): string | undefined {
  if (labels.length < 3) return undefined;
  const totals = cells.map(sum);
  return labels.find((label, place) => {
    if (isDefaultSymbol(label) || isWithdrawal(label) || agencyRank(label) !== undefined) return false;
    const rows = range(cells.length).filter((row) => totals[row] > 0 && rowLabels[row] !== label);
    const isTotal = (row: number) => Math.abs(totals[row] - 2 * cells[row][place]) <= ROUNDING * cells[row][place];
    return rows.length >= 2 && rows.every(isTotal);
  });
}

export function withoutMargins(table: LabelledTable, warnings: Notice[]): LabelledTable {
  const { rowLabels, columnLabels, cells } = table;
  if (cells.length === 0) return table;
  const found = [totalColumn(cells, rowLabels, columnLabels), totalColumn(transpose(cells), columnLabels, rowLabels)];
  const margins = [...new Set(found)].filter((label) => label !== undefined);
  if (margins.length === 0) return table;
  const message = `Set aside as the total of the other ratings: ${margins.map(inQuotes).join(", ")}.`;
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
