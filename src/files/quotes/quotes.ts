import { badInput, inQuotes, someOf } from "../../common/errors.ts";
import { caution, serious } from "../../common/notices.ts";
import { monthsOfTenor } from "../../dates/tenors.ts";
import { checkQuoteMaturity, checkQuoteRecovery, checkSpread, type NameQuoteSpec } from "../../model/quotes.ts";
import { textOf } from "../cells.ts";
import { requireColumn } from "../columns.ts";
import { decimalMarks, parseNumber } from "../numbers.ts";
import { readNumbers } from "../quantities.ts";
import type { FileReport } from "../report.ts";
import { refuseMixedSeries } from "../series.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "../source.ts";
import { unusedColumn, type Table } from "../table.ts";
import { columnOf, readLabels, warnOfLookalikes, type Column } from "../values.ts";
import { readQuoteTable, SERIES, type QuoteTable } from "./layout.ts";
import { readSpreads, withoutUnit } from "./spreads.ts";

const inFile = (label: string) => ({ label, path: "file" });

export function readQuotesFile(file: FileSource, limits: FileLimits, report: FileReport): NameQuoteSpec[] {
  const { table, spreads: fields } = readQuoteTable(file, limits, report);
  warnUnusedOptions(file, ["dateOrder", "stripRatings"], "quotes", report.warnings);
  const names = readLabels(table, "name");
  refuseMixedSeries(table, SERIES, names, "quotes");
  warnOfUpfronts(table);
  const maturities = readMaturities(table);
  const { spreads, recoveries } = readFigures({ table, spreads: fields });
  const quotes: NameQuoteSpec[] = [];
  const lines = new Map<string, number>();
  const firstRecoveries = new Map<string, number>();
  table.rows.forEach(({ line }, row) =>
    report.checkRow(line, () => {
      const [name, recovery] = [names[row] as string, recoveries[row]];
      if (recovery !== undefined) {
        const first = firstRecoveries.get(name) ?? checkQuoteRecovery(inFile("The recovery"), recovery);
        if (first !== recovery) {
          throw badInput(`An earlier row gives ${inQuotes(name)} the recovery ${first}. Give it one.`, {
            reason: "CONFLICTING_RECOVERIES",
            path: "file",
            values: { name, recoveries: [first, recovery] },
          });
        }
        firstRecoveries.set(name, recovery);
      }
      fields.forEach((field, column) => {
        const maturity = field.maturity ?? maturities[row]!;
        const spread = spreads[column][row];
        if (spread === undefined) return;
        const key = JSON.stringify([name, checkQuoteMaturity(inFile("The maturity"), maturity)]);
        if (lines.has(key)) {
          throw badInput(
            `${inQuotes(name)} has a quote for ${maturity} years on line ${lines.get(key)} too. Give it once, or set file.filter.`,
            { reason: "DUPLICATE", path: "file", values: { name, maturity, line: lines.get(key) } },
          );
        }
        lines.set(key, line);
        quotes.push({ name, maturity, spread: checkSpread(inFile("The spread"), spread, 0), recovery });
      });
    }),
  );
  report.refuseBadRows();
  if (quotes.length === 0) throw badInput("The file has no spread in any row.", { reason: "EMPTY", path: "file" });
  warnOfLookalikes("names", names, report.warnings);
  const quoted = new Set(quotes.map(({ name }) => name));
  const unquoted = names.flatMap((name) => (name === undefined || quoted.has(name) ? [] : name));
  if (unquoted.length > 0) {
    const message = `These names have no spread in the file, so their rows were not used: ${someOf(unquoted)}.`;
    report.warnings.push(caution(message, { reason: "NO_SPREADS", path: "file", values: { count: unquoted.length } }));
  }
  return quotes;
}

function warnOfUpfronts(table: Table<string>): void {
  const place = unusedColumn(table, "upfront, points upfront, upfront fee, upfront points");
  if (place === undefined) return;
  const header = table.headers[place];
  const message =
    `${inQuotes(header)} was not read, and the spreads were taken as par spreads. If they are fixed coupons, ` +
    "convert each quote to its par spread with standardCds.";
  table.report.warnings.push(serious(message, { reason: "UPFRONT_UNREAD", path: "file", values: { header } }));
}

/** Years. No CDS runs longer, so a larger number is probably in months. */
const LONGEST_USUAL_TENOR = 30;

/** In years. */
function readMaturities(table: Table<string>): (number | undefined)[] {
  const column = columnOf(table, "maturity");
  if (!column) return [];
  const perYear = /month/i.test(column.caption) ? 12 : 1;
  const maturities = column.cells.map((cell, row) => {
    const months = monthsOfTenor(textOf(cell));
    if (months !== undefined) return months / 12;
    const numeral = parseNumber(typeof cell === "string" ? cell.replace(",", ".") : cell, "POINT");
    if (numeral && !numeral.percent && !numeral.currency) return numeral.value / perYear;
    return column.reject(row, "This is no tenor. Write it as 6M or 5Y, or as a number of years.");
  });
  const longest = maturities.reduce((most: number, years = 0) => Math.max(most, years), 0);
  if (longest > LONGEST_USUAL_TENOR) {
    const { header } = column;
    const message = `${inQuotes(header)} was read as up to ${longest} years. If these are months, write them as 60M.`;
    table.report.warnings.push(serious(message, { reason: "LONG_TENORS", path: "file", values: { header, longest } }));
  }
  return table.report.noteValues("maturity", maturities);
}

function readFigures({ table, spreads: fields }: QuoteTable) {
  const { headers, options, report } = table;
  const columns = fields.map(({ field }) => columnOf(table, field) as Column);
  const units = (options.units ?? []).map(({ header, unit }) => ({
    header: headers[requireColumn(headers, header, "file.units")],
    unit,
  }));
  const recovery = columnOf(table, "recovery");
  const marks = decimalMarks(
    [...columns, ...(recovery ? [recovery] : [])].map((column) => ({
      name: `The column ${inQuotes(column.header)}`,
      cells: column.cells.map(withoutUnit),
      lines: column.lines,
      small: column === recovery,
    })),
    options.decimalMark,
  );
  const spreads = readSpreads(
    columns.map((column, place) => ({
      ...column,
      mark: marks[place],
      unit: units.find(({ header }) => header === column.header)?.unit,
    })),
    report.warnings,
  );
  fields.forEach(({ field }, place) => report.noteValues(field, spreads[place]));
  const otherUnits = units.filter(({ header }) => !columns.some((column) => column.header === header));
  const rest = readNumbers({ ...table, options: { ...options, units: otherUnits } }, { recovery: "share" });
  return { spreads, recoveries: rest.recovery ?? [] };
}
