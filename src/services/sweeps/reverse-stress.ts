// The size of a shock at which a measure reaches a limit. Every trial uses the same random numbers, so the simulated
// measure is one fixed function of the size.
import { checkFraction } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { Prepaid, type Account } from "../../compute/account.ts";
import type { Scenario } from "../../model/spec.ts";
import { simulated, type Estimate } from "../../numerics/estimate.ts";
import { findRoot } from "../../numerics/roots.ts";
import type { Measure } from "../../portfolio/measures/measures.ts";
import type { PreparedBook } from "../../portfolio/prepare.ts";
import type { Context } from "../context.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { pinRisk, type RiskRequest } from "../risk/inputs.ts";
import type { RiskReader } from "../risk/reader.ts";
import { SimulatedRisk } from "../risk/risk.ts";
import { costOfPaths, layOutBook } from "../risk/simulation.ts";
import { measureNamed, type NamedMeasure } from "./measures.ts";
import { checkShock, neutralSize, NO_CHANGE, shockLabel, withShock, type Shock } from "./shocks.ts";

/** The search ends when the size is known to this share of its distance from `from`... */
const TOLERANCE = 1e-4;
/** ...or, where that distance vanishes, to this share of the whole range. */
const FINEST_STEP = 1e-9;
/** The slope is read over this share of the size's distance from `from`, each way. */
const SLOPE_WINDOW = 0.1;
/** Losses have 12 digits, so this share below an amount lies above every smaller loss. */
const HAIR = 1e-13;
/** With those that read the slope. */
const FEWEST_USUAL_TRIALS = 10;

export interface ReverseStressRequest extends NamedMeasure {
  input: RiskRequest;
  scenario?: Scenario;
  shock: Shock;
  from?: number;
  to: number;
  limit: number;
}

export type ReverseStressOutcome = "REACHED" | "ALREADY_REACHED" | "NOT_REACHED";

export interface Trial {
  size: number;
  value: number;
  standardError: number;
}

export interface ReverseStress {
  outcome: ReverseStressOutcome;
  size?: Estimate;
  /** At `size`, or at `to` if there is none. */
  scenario: Scenario;
  risk: RiskReader;
  trials: Trial[];
  warnings: Notice[];
}

export async function reverseStress(
  context: Context,
  portfolio: Portfolio,
  request: ReverseStressRequest,
): Promise<ReverseStress> {
  const { shock, from = neutralSize(shock), to, limit, scenario = NO_CHANGE } = request;
  const measure = measureNamed(request);
  if (measure.kind === "probabilityOfLossAbove") checkFraction("limit", limit);
  checkShock("shock", shock, [from, to]);
  if (from === to)
    throw badInput(`from and to are both ${from}. Give as to the severest ${shockLabel(shock)} to try.`, {
      reason: "EMPTY_RANGE",
      path: "to",
      values: { from, to },
    });
  const { inputs } = await pinRisk(context, portfolio, request.input);
  const scenarioAt = (size: number) => withShock(scenario, shock, size);
  const goal = { measure, limit, from, to, whole: shock.field === "NOTCHES" };
  const ends = [from, to].map((size) => layOutBook(context.compute, inputs, { scenario: scenarioAt(size) }));
  const account = prepaySearch(context, goal, await Promise.all(ends));
  const search = new Search((size) => new SimulatedRisk(account, inputs, { scenario: scenarioAt(size) }), goal);
  const { outcome, size } = await search.run();
  const end = size?.value ?? to;
  const risk = search.riskAt(end);
  return {
    outcome,
    size,
    scenario: scenarioAt(end),
    risk,
    trials: search.trials,
    warnings: [...(await risk.warnings()), ...search.warnings(outcome)],
  };
}

interface Goal {
  measure: Measure;
  limit: number;
  from: number;
  to: number;
  /** Whether sizes are whole numbers. */
  whole: boolean;
}

/** So that a search which the budget could not see through is refused before its first trial. */
function prepaySearch({ compute }: Context, { from, to, whole }: Goal, ends: PreparedBook[]): Account {
  const trials = whole ? 2 + Math.floor(Math.log2(Math.abs(to - from))) : FEWEST_USUAL_TRIALS;
  const [cheaper] = ends.map(({ simulation }) => simulation).sort((a, b) => a.plan.work - b.plan.work);
  const [work, what] = costOfPaths(cheaper, cheaper.paths);
  return new Prepaid(compute).prepay(trials * work, `${trials} trials of ${what}`);
}

class Search {
  /** From `from` towards `to`. */
  readonly trials: Trial[] = [];
  /** Only the two trials around the limit keep their simulations. */
  private readonly risks = new Map<number, SimulatedRisk>();

  constructor(
    private readonly newRisk: (size: number) => SimulatedRisk,
    private readonly goal: Goal,
  ) {}

  async run(): Promise<{ outcome: ReverseStressOutcome; size?: Estimate }> {
    const { from, to, whole } = this.goal;
    if (this.reaches(await this.try(from))) return { outcome: "ALREADY_REACHED", size: simulated(from, 0) };
    if (!this.reaches(await this.try(to))) return { outcome: "NOT_REACHED" };
    for (let size = this.nextSize(); size !== undefined; size = this.nextSize()) await this.try(size);
    const [, { size }] = this.bracket();
    return { outcome: "REACHED", size: simulated(size, whole ? 0 : await this.errorOf(size)) };
  }

  riskAt(size: number): SimulatedRisk {
    return this.risks.get(size) ?? this.newRisk(size);
  }

  warnings(outcome: ReverseStressOutcome): Notice[] {
    const { trials, goal } = this;
    const warnings: Notice[] = [];
    const falls = (trial: Trial, at: number) => at > 0 && trial.value < trials[at - 1].value - 3 * trial.standardError;
    if (trials.some(falls)) {
      warnings.push(
        caution("The measure falls somewhere between from and to, so other sizes may reach the limit too.", {
          reason: "MEASURE_NOT_MONOTONE",
          path: "shock",
        }),
      );
    }
    // Otherwise the size's standard error says how firm it is.
    const decisive = outcome === "REACHED" ? (goal.whole ? this.bracket() : []) : trials.slice(-1);
    for (const { size, value, standardError } of decisive) {
      if (Math.abs(value - goal.limit) >= 2 * standardError) continue;
      warnings.push(
        caution(`At ${size} the measure is within two standard errors of the limit. Ask for more paths.`, {
          reason: "LIMIT_WITHIN_NOISE",
          path: "input.numerics.paths",
          values: { size },
        }),
      );
    }
    return warnings;
  }

  private reaches({ value }: Trial): boolean {
    return value >= this.goal.limit;
  }

  /** The first trial that reaches the limit, and the one before it. */
  private bracket(): Trial[] {
    const first = this.trials.findIndex((trial) => this.reaches(trial));
    return first < 0 ? this.trials.slice(-1) : this.trials.slice(Math.max(0, first - 1), first + 1);
  }

  private async try(size: number): Promise<Trial> {
    const { measure, from } = this.goal;
    const risk = this.newRisk(size);
    const { value, standardError } = await risk.measure(measure);
    const trial = { size, value, standardError };
    this.trials.push(trial);
    this.trials.sort((a, b) => Math.abs(a.size - from) - Math.abs(b.size - from));
    this.risks.set(size, risk);
    const kept = this.bracket().map((end) => end.size);
    for (const known of this.risks.keys()) if (!kept.includes(known)) this.risks.delete(known);
    return trial;
  }

  private nextSize(): number | undefined {
    const { from, to, limit, whole } = this.goal;
    const [short, enough] = this.bracket();
    const width = Math.abs(enough.size - short.size);
    if (whole) return width > 1 ? Math.round((short.size + enough.size) / 2) : undefined;
    if (width <= TOLERANCE * Math.abs(enough.size - from)) return undefined;
    // findRoot cannot wait for a simulation. It is led through the trials so far, and stopped at its first new size.
    // A trial that just meets the limit counts as above it, since a smaller size may meet it too.
    const gaps = new Map(this.trials.map(({ size, value }) => [size, value - limit || Number.MIN_VALUE]));
    const size = findRoot((at) => gaps.get(at) ?? 0, from, to, FINEST_STEP * Math.abs(to - from));
    return gaps.has(size) ? undefined : size;
  }

  /** The measure's standard error over its slope. */
  private async errorOf(size: number): Promise<number> {
    const { measure, limit, from, to } = this.goal;
    // A value at risk can move in steps. The probability of losing the limit crosses 1 − level with it, and is smooth.
    const smooth: Measure =
      measure.kind === "valueAtRisk"
        ? { kind: "probabilityOfLossAbove", loss: limit - HAIR * Math.abs(limit) }
        : measure;
    const step = SLOPE_WINDOW * (size - from);
    const [before, after] = [size - step, Math.abs(step) < Math.abs(to - size) ? size + step : to];
    const [low, middle, high] = await Promise.all([before, size, after].map((at) => this.riskAt(at).measure(smooth)));
    const rise = Math.abs(high.value - low.value);
    // With no slope to go by, the size could lie anywhere in the range.
    if (rise === 0) return Math.abs(to - from);
    return Math.min(Math.abs(to - from), (middle.standardError * Math.abs(after - before)) / rise);
  }
}
