// A run's results as one flat table.
import { checkBetween, indexDistinct } from "../../common/checks.ts";
import { textsOf } from "../../common/notices.ts";
import { checkLimit } from "../../compute/limits.ts";
import { toCsv } from "../../files/csv-export.ts";
import { checkLevel } from "../../portfolio/inputs.ts";
import type { Context } from "../context.ts";
import { measureNamed, type MeasureName, type NamedMeasure } from "./measures.ts";
import { baseRisk, scenarioResults, type ScenarioRange, type ScenarioResult } from "./results.ts";
import type { Run } from "./runs.ts";

/** The level of the rows that workers make ready. */
export const USUAL_LEVEL = 0.99;
const MOST_POINTS = 20;

const FIGURE_COLUMNS = [
  "measure",
  "level",
  "loss",
  "value",
  "standardError",
  "baseValue",
  "change",
  "changeStandardError",
  "relativeChange",
  "relativeChangeStandardError",
  "warning",
  "scenarioWarning",
] as const;

export interface RowRequest extends ScenarioRange {
  levels: number[];
  losses: number[];
  economicCapital?: boolean;
}

export interface ResultRow extends NamedMeasure {
  number: number;
  scenario: string;
  gridValues: number[];
  value: number;
  standardError: number;
  baseValue?: number;
  change?: number;
  changeStandardError?: number;
  relativeChange?: number;
  relativeChangeStandardError?: number;
  warning?: string;
  scenarioWarning?: string;
}

export async function resultRows(context: Context, run: Run, request: RowRequest): Promise<ResultRow[]> {
  const measures = measuresOf(request);
  const results = await scenarioResults(context, run, request);
  const cells = results.length * measures.length * FIGURE_COLUMNS.length;
  checkLimit(context.limits, "fields", "Cells in the rows", cells, "Read them in parts, with first and afterNumber.");
  return Promise.all(results.flatMap((result) => measures.map((measure) => rowOf(result, measure))));
}

export async function resultCsv(context: Context, run: Run, request: RowRequest): Promise<string> {
  const rows = await resultRows(context, run, request);
  return toCsv(
    ["number", "scenario", ...run.axes, ...FIGURE_COLUMNS],
    rows.map((row) => [row.number, row.scenario, ...row.gridValues, ...FIGURE_COLUMNS.map((column) => row[column])]),
  );
}

/**
 * Works out the usual rows of a scenario that has just finished, so that they are kept before anyone asks. Those that
 * finished before the base get their changes when it has.
 */
export async function prepareRows(context: Context, run: Run, number: number): Promise<void> {
  const measures = measuresOf({ levels: [USUAL_LEVEL], losses: [] });
  const range = number === run.baseNumber ? { afterNumber: 0 } : { afterNumber: number - 1, first: 1 };
  const results = await scenarioResults(context, run, range);
  // A base that was added is no result, but has measures too.
  const base = number === 0 ? await baseRisk(context, run) : undefined;
  await Promise.all([
    ...(base ? measures.map((named) => base.judged(measureNamed(named))) : []),
    ...results.flatMap((result) => measures.map((named) => rowOf(result, named))),
  ]);
}

function measuresOf({ levels, losses, economicCapital }: Omit<RowRequest, keyof ScenarioRange>): NamedMeasure[] {
  for (const [field, points] of Object.entries({ levels, losses })) {
    checkBetween({ label: `The number of ${field}`, path: field }, points.length, 0, MOST_POINTS);
    indexDistinct(field, points.map(String));
  }
  levels.forEach((level, index) => checkLevel(`levels[${index}]`, level));
  const atLevels = (measure: MeasureName) => levels.map((level) => ({ measure, level }));
  return [
    { measure: "EXPECTED_LOSS" },
    { measure: "STANDARD_DEVIATION" },
    ...atLevels("VALUE_AT_RISK"),
    ...atLevels("EXPECTED_SHORTFALL"),
    ...(economicCapital ? atLevels("ECONOMIC_CAPITAL") : []),
    ...losses.map((loss) => ({ measure: "PROBABILITY_OF_LOSS_ABOVE" as const, loss })),
  ];
}

async function rowOf(result: ScenarioResult, named: NamedMeasure): Promise<ResultRow> {
  const { number, name = `Scenario ${number}`, gridValues } = result;
  const measure = measureNamed(named);
  const [{ estimate, warning }, change] = await Promise.all([
    result.risk.judged(measure),
    result.change?.measure(measure),
  ]);
  return {
    ...{ number, scenario: name, gridValues, ...named },
    value: estimate.value,
    standardError: estimate.standardError,
    baseValue: change?.baseline.value,
    change: change?.difference.value,
    changeStandardError: change?.difference.standardError,
    relativeChange: change?.relativeChange?.value,
    relativeChangeStandardError: change?.relativeChange?.standardError,
    warning: warning?.message ?? estimate.warning ?? change?.difference.warning,
    scenarioWarning: textsOf(result.ownWarnings).join(" ") || undefined,
  };
}
