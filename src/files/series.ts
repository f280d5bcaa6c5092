// One file often holds several series for an obligor: two agencies' ratings, or senior and subordinated quotes.
import { badInput, inQuotes } from "../common/errors.ts";
import { cellAt, describeCell, foldValue, textOf } from "./cells.ts";
import type { Table } from "./table.ts";

/** Taken as one, they would show moves or slopes that never were. `series` has the fields that tell them apart. */
export function refuseMixedSeries<Field extends string>(
  { rows, headers, places }: Table<Field>,
  series: Partial<Record<Field, unknown>>,
  obligors: readonly (string | undefined)[],
  what: "ratings" | "quotes",
): void {
  for (const field of Object.keys(series) as Field[]) {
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
        `The file mixes series of ${what}: in the column ${header}, ${inQuotes(obligor)} has ` +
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
