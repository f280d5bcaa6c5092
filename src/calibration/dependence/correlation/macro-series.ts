// Macroeconomic series, matched to the periods of a fit.
import { indexDistinct } from "../../../common/checks.ts";
import { badInput, inQuotes, someOf } from "../../../common/errors.ts";
import { groupBy } from "../../../common/lists.ts";
import { caution, type Notice } from "../../../common/notices.ts";

export interface MacroSeries {
  variables: string[];
  /** One for each period. `values` has one for each variable, and is undefined where the series has a gap. */
  rows: { period: string; values: (number | undefined)[] }[];
}

/** One period, with a number under the name of each variable. */
export type MacroRow = { period: string | number } & Record<string, string | number | undefined>;

/** The variables come in the order in which they first appear. */
export function seriesOfRows(given: readonly MacroRow[]): MacroSeries {
  const variables = [...new Set(given.flatMap(Object.keys))].filter((name) => name !== "period");
  const rows = given.map((row) => ({
    period: String(row.period),
    values: variables.map((name) => (typeof row[name] === "number" ? row[name] : undefined)),
  }));
  indexDistinct(
    { label: "series: period", path: "series" },
    rows.map(({ period }) => period),
  );
  return { variables, rows };
}

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;

/** Each variable's value in each of `periods`. Statistical offices label a year by a day, which will do if it is alone. */
export function alignSeries(periods: string[], { variables, rows }: MacroSeries) {
  const byPeriod = new Map(rows.map((row) => [row.period, row]));
  const datedByYear = groupBy(
    rows.filter(({ period }) => ISO_DAY.test(period)),
    ({ period }) => period.slice(0, 4),
  );
  const yearly = [...datedByYear.values()].every(({ length }) => length === 1);
  const matches = periods.map((period) => byPeriod.get(period) ?? (yearly ? datedByYear.get(period)?.[0] : undefined));
  const missing = periods.filter((_, k) => !matches[k]);
  if (missing.length > 0) {
    throw badInput(
      `series has no row for the period ${someOf(missing)}. It has ${someOf([...byPeriod.keys()])}. Give one row ` +
        "for each period, or fit the correlation without those that are missing.",
      { reason: "MISSING_PERIOD", path: "series", values: { periods: missing } },
    );
  }
  const columns = variables.map((variable, place) => {
    const column = matches.map((row) => row?.values[place] ?? NaN);
    const gaps = periods.filter((_, k) => !Number.isFinite(column[k]));
    if (gaps.length === 0) return column;
    throw badInput(`series has no number for ${inQuotes(variable)} in the period ${someOf(gaps)}. Fill it in.`, {
      reason: "MISSING_VALUE",
      path: "series",
      values: { variable, periods: gaps },
    });
  });
  const warnings: Notice[] = [];
  const dated = matches.find((row, k) => row?.period !== periods[k])?.period;
  if (dated) {
    const message = `Each date of the series was taken to stand for its year, as ${dated} for ${dated.slice(0, 4)}.`;
    warnings.push(caution(message, { reason: "DATES_AS_YEARS", path: "series", values: { example: dated } }));
  }
  return { columns, warnings };
}
