import { checkBetween, indexDistinct } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { toDigits } from "../../common/numbers.ts";
import { checkLimit, type Limits } from "../../compute/limits.ts";
import type { Scenario } from "../../model/spec.ts";
import { checkShock, NO_CHANGE, shockLabel, withShock, type Shock } from "./shocks.ts";

const MOST_AXES = 20;
/** So that a range's 0.1 + 0.2 is 0.3. */
const SIGNIFICANT_DIGITS = 12;

export interface GridAxis extends Shock {
  values?: number[];
  range?: { from: number; to: number; count: number };
}

export interface GridPoint {
  definition: Scenario;
  /** One for each axis. */
  gridValues: number[];
}

/** Every scenario at every point of the grid. The last axis varies fastest. */
export function expandGrid(limits: Limits, scenarios: Scenario[], grid: GridAxis[]): GridPoint[] {
  if (scenarios.length + grid.length === 0)
    throw badInput("scenarios is empty. Give a scenario, a grid or a set.", {
      reason: "EMPTY_LIST",
      path: "scenarios",
    });
  checkBetween({ label: "The number of axes in grid", path: "grid" }, grid.length, 0, MOST_AXES);
  indexDistinct("grid", grid.map(shockLabel));
  const sizes = grid.map((axis, index) => sizesOf(limits, `grid[${index}]`, axis));
  const starts = scenarios.length > 0 ? scenarios : [NO_CHANGE];
  const copies = sizes.reduce((product, { length }) => product * length, 1);
  checkScenarioCount(limits, starts, copies);
  return grid.reduce(
    (points, axis, index) => points.flatMap((point) => sizes[index].map((size) => moved(point, axis, size))),
    starts.map((definition): GridPoint => ({ definition, gridValues: [] })),
  );
}

/** For `copies` of each scenario. */
export function checkScenarioCount(limits: Limits, scenarios: Scenario[], copies = 1): void {
  checkLimit(limits, "sweepScenarios", "The number of scenarios", copies * scenarios.length, "Split the sweep.");
  const lists = scenarios.flatMap((one) => [one.defaulted, one.sectorShocks, one.obligorShocks, one.factorShocks]);
  const entries = lists.reduce((total, list) => total + (list?.length ?? 0), 0);
  checkLimit(limits, "rows", "Defaults and shocks in all scenarios", copies * entries, "Split the sweep.");
}

function moved({ definition, gridValues }: GridPoint, axis: GridAxis, size: number): GridPoint {
  const label = `${shockLabel(axis)} ${size}`;
  const name = definition.name === undefined ? label : `${definition.name}, ${label}`;
  return { definition: { ...withShock(definition, axis, size), name }, gridValues: [...gridValues, size] };
}

function sizesOf(limits: Limits, input: string, axis: GridAxis): number[] {
  if (axis.values && axis.range)
    throw badInput(`${input} has both values and a range. Give one of them.`, {
      reason: "CONFLICTING_INPUTS",
      path: input,
    });
  const sizes = axis.range ? evenlySpaced(limits, `${input}.range`, axis.range) : (axis.values ?? []);
  if (sizes.length === 0) throw badInput(`${input} needs values or a range.`, { reason: "MISSING_INPUT", path: input });
  indexDistinct(input, sizes.map(String));
  checkShock(input, axis, sizes);
  return sizes;
}

function evenlySpaced(limits: Limits, input: string, { from, to, count }: NonNullable<GridAxis["range"]>): number[] {
  if (count < 2)
    throw badInput(`${input}.count must be at least 2, but is ${count}. For one value, give values.`, {
      reason: "OUT_OF_RANGE",
      path: `${input}.count`,
      values: { value: count, low: 2 },
    });
  checkLimit(limits, "sweepScenarios", `${input}.count`, count, "Take fewer steps.");
  const noise = Math.max(Math.abs(from), Math.abs(to)) * 10 ** -SIGNIFICANT_DIGITS;
  return range(count).map((step) => {
    const size = from * (1 - step / (count - 1)) + to * (step / (count - 1));
    return Math.abs(size) < noise ? 0 : toDigits(size, SIGNIFICANT_DIGITS);
  });
}
