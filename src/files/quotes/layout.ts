// A table of quotes has a row for each quote, or a row for each name and a column for each tenor.
import { badInput, inQuotes } from "../../common/errors.ts";
import { monthsOfTenor } from "../../dates/tenors.ts";
import { textOf, type Row } from "../cells.ts";
import { findHeader, type Layout } from "../columns.ts";
import { readGrid, TOP_ROWS } from "../grid.ts";
import type { FileReport } from "../report.ts";
import type { FileLimits, FileOptions, FileSource } from "../source.ts";
import { holdsTable, tableIn, type Table } from "../table.ts";

/** A name's quotes make one curve only if they agree in these. */
export const SERIES = {
  date: { headers: ["quote date, trade date, valuation date, as of, as of date", "date"], firstWillDo: true },
  seniority: { headers: ["seniority, tier"], firstWillDo: true },
  currency: { headers: ["currency, ccy"], firstWillDo: true },
  restructuring: { headers: ["doc clause, restructuring, restructuring clause"], firstWillDo: true },
};

const BY_NAME = {
  name: {
    required: true,
    headers: [
      "obligor, obligor id",
      "ticker, symbol",
      "id",
      "name, reference entity, entity, issuer, short name, company",
    ],
  },
  recovery: { headers: ["recovery, recovery rate, assumed recovery, rr"] },
  ...SERIES,
};

const BY_QUOTE = {
  ...BY_NAME,
  maturity: { required: true, headers: ["tenor, term", "maturity, years, maturity years"] },
  spread: { required: true, headers: ["spread, par spread, cds spread", "mid, mid spread", "quote, cds"] },
};

/** What may stand around the tenor in a header, as in "Spread5y" and "CDS 5Y (bp)". */
const AROUND_TENOR = /[([].*[)\]]|spreads?|cds|par|mid|bps?|pct|%|_/gi;
/** Years. A larger number in a header is no tenor. */
const LONGEST_BARE_TENOR = 50;

export interface QuoteTable {
  table: Table<string>;
  /** The fields that hold spreads, each with its maturity in years unless the rows give it. */
  spreads: { field: string; maturity?: number }[];
}

export function readQuoteTable(file: FileSource, limits: FileLimits, report: FileReport): QuoteTable {
  const isByQuote = (top: Row[]) => holdsTable(top, BY_QUOTE, file);
  const grid = readGrid(file, limits, report, (top) => isByQuote(top) || tenorColumns(top, file).length > 0);
  const top = grid.rows.slice(0, TOP_ROWS);
  const tenors = isByQuote(top) ? [] : tenorColumns(top, file);
  if (tenors.length === 0) {
    const table = tableIn<string>(grid, { layout: BY_QUOTE, telltales: ["spread", "maturity"] }, file, limits, report);
    return { table, spreads: [{ field: "spread" }] };
  }
  refuseRepeats(tenors);
  const fields = tenors.map(({ field }) => field);
  const layout: Layout<string> = { ...BY_NAME, ...Object.fromEntries(fields.map((field) => [field, { headers: [] }])) };
  const options = { ...file, columns: [...(file.columns ?? []), ...tenors] };
  return { table: tableIn(grid, { layout, telltales: fields }, options, limits, report), spreads: tenors };
}

function tenorColumns(top: Row[], options: FileOptions) {
  const tenorsOf = ({ cells }: Row) =>
    cells.map(textOf).flatMap((header) => {
      const months = monthsInHeader(header);
      if (!months) return [];
      return [{ header, field: months % 12 === 0 ? `${months / 12}Y` : `${months}M`, maturity: months / 12 }];
    });
  const header = top.find((row) => findHeader([row], BY_NAME, options)?.complete && tenorsOf(row).length > 0);
  return header ? tenorsOf(header) : [];
}

function monthsInHeader(header: string): number | undefined {
  const text = header.slice(0, 200).replace(AROUND_TENOR, " ").trim();
  const years = /^\d+([.,]\d+)?$/.test(text) ? Number(text.replace(",", ".")) : Infinity;
  return years <= LONGEST_BARE_TENOR ? 12 * years : monthsOfTenor(text);
}

function refuseRepeats(tenors: { header: string; field: string }[]): void {
  for (const tenor of tenors) {
    const first = tenors.find(({ field }) => field === tenor.field);
    if (!first || first === tenor) continue;
    throw badInput(
      `The columns ${inQuotes(first.header)} and ${inQuotes(tenor.header)} are for the same tenor. Keep one.`,
      {
        reason: "REPEATED",
        path: "file",
        values: { value: tenor.field },
      },
    );
  }
}
