// A run's results as one flat table.
import { checkBetween, indexDistinct } from "../../common/checks.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import { toCsv } from "../../files/csv-export.ts";
import { checkLevel } from "../../portfolio/inputs.ts";
import type { Context } from "../context.ts";
import { measureNamed, type MeasureName, type NamedMeasure } from "./measures.ts";
import { scenarioResults, type ScenarioRange, type ScenarioResult } from "./results.ts";
import type { Run } from "./runs.ts";
import { summarise, type Figures } from "./summary.ts";

const MOST_POINTS = 20;
/** Over a scenario's losses, for one row. */
const PASSES_PER_ROW = 3;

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
] as const;

const SUMMARISE = threadTask("services/sweeps/summary", summarise);

export interface RowRequest extends ScenarioRange {
  levels: number[];
  losses: number[];
}

export interface ResultRow extends NamedMeasure, Figures {
  number: number;
  scenario: string;
  gridValues: number[];
}

export async function resultRows(context: Context, run: Run, request: RowRequest): Promise<ResultRow[]> {
  const measures = measuresOf(request);
  const results = await scenarioResults(context, run, request);
  const cells = results.length * measures.length * FIGURE_COLUMNS.length;
  checkLimit(context.limits, "fields", "Cells in the rows", cells, "Read them in parts, with first and afterNumber.");
  return (await Promise.all(results.map((result) => rowsOf(result, measures)))).flat();
}

export async function resultCsv(context: Context, run: Run, request: RowRequest): Promise<string> {
  const rows = await resultRows(context, run, request);
  return toCsv(
    ["number", "scenario", ...run.axes, ...FIGURE_COLUMNS],
    rows.map((row) => [row.number, row.scenario, ...row.gridValues, ...FIGURE_COLUMNS.map((column) => row[column])]),
  );
}

function measuresOf({ levels, losses }: RowRequest): NamedMeasure[] {
  for (const [field, points] of Object.entries({ levels, losses })) {
    checkBetween(`The number of ${field}`, points.length, 0, MOST_POINTS);
    indexDistinct(field, points.map(String));
  }
  levels.forEach((level, index) => checkLevel(`levels[${index}]`, level));
  const atLevels = (measure: MeasureName) => levels.map((level) => ({ measure, level }));
  return [
    { measure: "EXPECTED_LOSS" },
    { measure: "STANDARD_DEVIATION" },
    ...atLevels("VALUE_AT_RISK"),
    ...atLevels("EXPECTED_SHORTFALL"),
    ...losses.map((loss) => ({ measure: "PROBABILITY_OF_LOSS_ABOVE" as const, loss })),
  ];
}

async function rowsOf(result: ScenarioResult, named: NamedMeasure[]): Promise<ResultRow[]> {
  const { number, name = `Scenario ${number}`, gridValues, losses } = result;
  const hasBase = result.change !== undefined;
  const figures = await losses.recall(["rows", hasBase, named], async (subject) => {
    losses.charge(PASSES_PER_ROW * named.length);
    const baseline = hasBase ? await losses.base() : undefined;
    return losses.context.compute.run(SUMMARISE, { subject, baseline, measures: named.map(measureNamed) });
  });
  return named.map((measure, place) => ({ number, scenario: name, gridValues, ...measure, ...figures[place] }));
}
