// The readings of an obligor table, each a task for a thread.
import { rowsCsv } from "../../files/csv-export.ts";
import {
  ObligorView,
  type NamedTable,
  type ObligorRow,
  type Selection,
  type TotalsBy,
} from "../../portfolio/obligors/view.ts";

export interface Window {
  first: number;
  offset: number;
}

const CSV_COLUMNS: (keyof ObligorRow)[] = [
  "id",
  "name",
  "group",
  "sector",
  "rating",
  "stage",
  "positionCount",
  "exposureAtDefault",
  "pd",
  "lgd",
  "expectedLoss",
  "shortfall",
  "shortfallError",
  "shortfallShare",
  "riskWeightedAssets",
  "allowance",
];

export function obligorPage({ first, offset, ...task }: NamedTable & Selection & Window) {
  const view = new ObligorView(task);
  const rows = view.select(task);
  // Summed in the table's own order, so that sorting does not move the last digit.
  const total = view.total(rows.toSorted((a, b) => a - b));
  return { total, rows: rows.slice(offset, offset + first).map((row) => view.row(row)) };
}

export function grandTotal(task: NamedTable) {
  return new ObligorView(task).total();
}

export function obligorTotals({ by, first, offset, ...task }: NamedTable & Window & { by: TotalsBy }) {
  return new ObligorView(task).totals(by).slice(offset, offset + first);
}

export function obligorCsv(task: NamedTable & Selection): string {
  const view = new ObligorView(task);
  return rowsCsv(
    CSV_COLUMNS,
    view.select(task).map((row) => view.row(row)),
  );
}
