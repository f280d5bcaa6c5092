// Macroeconomic series: a column of periods, and a column of numbers for each variable.
import type { MacroSeries } from "../../calibration/dependence/correlation/macro-series.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { caution } from "../../common/notices.ts";
import { cellAt, foldHeader } from "../cells.ts";
import type { Layout } from "../columns.ts";
import { readGrid } from "../grid.ts";
import { decimalMarks, isNumber, parseNumber } from "../numbers.ts";
import { FileReport } from "../report.ts";
import { warnUnusedOptions, type DecimalMark, type FileLimits, type FileSource } from "../source.ts";
import { holdsTable, tableIn, type Table } from "../table.ts";
import { columnOf, readLabels, type Column } from "../values.ts";
import { PERIOD } from "./period.ts";

const MOST_ROWS = 10_000;

/** The variables are those that `file.columns` names, or else every other column that has a number in it. */
export function readMacroSeriesFile(file: FileSource, limits: FileLimits, report: FileReport): MacroSeries {
  const isPeriod = ({ field }: { field: string }) => foldHeader(field) === "period";
  const ofPeriod = { ...file, columns: file.columns?.filter(isPeriod) };
  const grid = readGrid(file, limits, report, (top) => holdsTable(top, { period: PERIOD }, ofPeriod));
  const named = file.columns?.filter((column) => !isPeriod(column)) ?? [];
  const survey = tableIn(
    grid,
    { layout: { period: PERIOD }, telltales: ["period"] },
    ofPeriod,
    limits,
    new FileReport(),
  );
  const columns = named.length > 0 ? named : numericColumns(survey);
  const variables = columns.filter(({ header }) => header !== "").map(({ field }) => field);
  const layout: Layout<string> = {
    period: PERIOD,
    ...Object.fromEntries(columns.map(({ field }) => [field, { headers: [] }])),
  };
  const options = { ...file, columns: [...(ofPeriod.columns ?? []), ...columns] };
  const table = tableIn(grid, { layout, telltales: variables }, options, limits, report);
  warnUnusedOptions(file, ["dateOrder", "stripRatings", "units"], "macro series", report.warnings);

  const periods = readLabels(table, "period");
  const cells = variables.map((variable) => columnOf(table, variable) as Column);
  const described = cells.map((column) => ({ ...column, name: `The column ${inQuotes(column.header)}`, small: false }));
  const numbers = decimalMarks(described, file.decimalMark).map((mark, k) => numbersAsWritten(cells[k], mark, report));
  const lines = new Map<string | undefined, number>();
  table.rows.forEach(({ line }, k) => {
    const earlier = lines.get(periods[k]);
    if (earlier)
      report.reject({ line, message: `This period is on line ${earlier} too. Give it once, or set file.filter.` });
    lines.set(periods[k], line);
  });
  report.refuseBadRows();
  return {
    variables,
    rows: periods.map((period, k) => ({ period: period as string, values: numbers.map((column) => column[k]) })),
  };
}

function numericColumns({ headers, places, rows, options }: Table<"period">) {
  if (rows.length > MOST_ROWS) {
    throw badInput(`The series have ${rows.length} rows. Give one for each year, or set file.filter.`, {
      reason: "TOO_MANY",
      values: { what: "rows", count: rows.length, most: MOST_ROWS },
    });
  }
  const filtered = new Set(options.filter?.map(({ header }) => foldHeader(header)));
  const numeric = headers.filter(
    (header, place) =>
      header !== "" &&
      place !== places.period &&
      !filtered.has(foldHeader(header)) &&
      rows.some((row) => isNumber(cellAt(row, place))),
  );
  if (numeric.length > 0) return numeric.map((header) => ({ field: header, header }));
  throw badInput("The series have no column of numbers beside the period. Add one for each variable.", {
    reason: "NO_VARIABLES",
  });
}

/** A scenario's values come in the series' own units, so nothing is scaled: 2.5% is 2.5. */
function numbersAsWritten(column: Column, mark: DecimalMark, report: FileReport): (number | undefined)[] {
  const numerals = column.cells.map((cell, k) =>
    cell === "" ? undefined : (parseNumber(cell, mark) ?? column.reject(k, "This is not a number.")),
  );
  if (!numerals.some((numeral) => numeral?.percent)) return numerals.map((numeral) => numeral?.value);
  const message = `The column ${inQuotes(column.header)} was read in percent, so give -4 for -4% in a scenario.`;
  report.warnings.push(caution(message, { reason: "SERIES_IN_PERCENT", values: { header: column.header } }));
  return numerals.map((numeral, k) =>
    numeral?.value && !numeral.percent
      ? column.reject(k, "This has no percent sign, but others do. Write them alike.")
      : numeral?.value,
  );
}
