// A finished scenario's `Risk`. A figure is looked up if it is kept, and else worked out from the stored losses.
import { setImmediate } from "node:timers/promises";
import DataLoader from "dataloader";
import type { Notice } from "../../common/notices.ts";
import { once } from "../../common/once.ts";
import type { Charged } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { Scenario } from "../../model/spec.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import type { Binning } from "../../portfolio/measures/histogram.ts";
import type { Measure } from "../../portfolio/measures/measures.ts";
import { RareEventWatch } from "../rare-event-watch.ts";
import type { ComparisonReader, RiskReader } from "../risk/reader.ts";
import { COUNT_BINS, type ContributionRequest } from "../risk/simulation.ts";
import { Replay, type LoadSides } from "./replay.ts";
import { runStakes, stakeOfChange } from "./run-stakes.ts";
import type { StoredLosses } from "./stored-losses.ts";
import { compareAll, measureAll } from "./summary.ts";

/** Of the largest contributions, so that what a run stores does not grow with its book. */
const MOST_KEPT_CONTRIBUTIONS = 1000;
const PASSES_PER_MEASURE = 1;
const PASSES_PER_CHANGE = 3;

const MEASURE_ALL = threadTask("services/sweeps/summary", measureAll);
const COMPARE_ALL = threadTask("services/sweeps/summary", compareAll);

export class StoredRisk implements RiskReader {
  /** The run's base must have finished. */
  readonly changeFromBase = once(() =>
    this.comparison("change", () => Promise.resolve(async (own) => [own, await this.losses.base()])),
  );
  readonly contagion = once(() => this.comparison("contagion", () => this.replay.without("EFFECTS")));
  readonly guaranteeSavings = once(() =>
    this.comparison("guaranteeSavings", () => this.replay.without("GUARANTEES"), { isBaseline: true }),
  );

  /** A measure with its warning. */
  readonly judged = this.keptMeasures("measure", async (measures) => {
    const { loss: stake } = await runStakes(this.losses.context, this.losses.run);
    return this.losses.read(PASSES_PER_MEASURE * measures.length, (distribution, charged) =>
      charged.run(MEASURE_ALL, { distribution, measures, stake }),
    );
  });

  private readonly asked: Measure[] = [];
  private readonly watch = new RareEventWatch();
  private readonly replay: Replay;
  private isReplayed = false;

  constructor(
    private readonly losses: StoredLosses,
    private readonly scenario: Scenario,
    private readonly bookWarnings: Notice[],
  ) {
    this.replay = new Replay(losses, scenario);
  }

  async measure(measure: Measure) {
    this.asked.push(measure);
    return (await this.watch.over(measure.kind, this.judged(measure))).estimate;
  }

  histogram(binning: Binning) {
    return this.losses.read(PASSES_PER_MEASURE, async (distribution, charged) => {
      const [bins] = await charged.run(COUNT_BINS, { distributions: [distribution], binning });
      return bins;
    });
  }

  contributions(request: ContributionRequest) {
    this.asked.push({ kind: "expectedShortfall", level: request.level });
    this.isReplayed = true;
    return this.watch.over("contributions", this.keptContributions(request));
  }

  async warnings() {
    // Lets the fields beside this one say which levels they ask for.
    await setImmediate();
    const judged = await Promise.all(this.asked.map(this.judged));
    return [
      ...this.bookWarnings,
      ...(this.isReplayed ? this.replay.warnings() : []),
      ...judged.flatMap(({ warning }) => warning ?? []),
      ...(await this.watch.warnings()),
    ];
  }

  private async keptContributions({ level, by, first = Infinity }: ContributionRequest) {
    const all = once(() => this.replay.contributions({ level, by, first: Math.max(first, MOST_KEPT_CONTRIBUTIONS) }));
    const [largest] = await this.losses.recall("contributions", [{ level, by }], async () => [
      (await all()).slice(0, MOST_KEPT_CONTRIBUTIONS),
    ]);
    const suffice = first <= largest.length || largest.length < MOST_KEPT_CONTRIBUTIONS;
    return suffice ? largest.slice(0, first) : all();
  }

  /** This scenario is the subject, unless it `isBaseline`. */
  private comparison(
    topic: "change" | "contagion" | "guaranteeSavings",
    findOther: () => Promise<LoadSides>,
    { isBaseline = false } = {},
  ) {
    const { losses } = this;
    const other = once(findOther);
    this.isReplayed ||= topic !== "change";
    const readBoth = async <Result>(
      passes: number,
      reading: (sides: LossDistribution[], charged: Charged) => Promise<Result>,
    ) => {
      const loadSides = await other();
      return losses.read(passes, async (own, charged) => {
        const sides = await loadSides(own);
        return reading(isBaseline ? sides.toReversed() : sides, charged);
      });
    };
    const changeOf = this.keptMeasures(topic, async (measures) => {
      const all = await runStakes(losses.context, losses.run);
      const stake = topic === "change" ? stakeOfChange(all, this.scenario) : all[topic];
      return readBoth(PASSES_PER_CHANGE * measures.length, ([subject, baseline], charged) => {
        const stakes = { loss: all.loss, difference: subject === baseline ? undefined : stake };
        return charged.run(COMPARE_ALL, { subject, baseline, measures, stakes });
      });
    });
    return {
      measure: (measure) => {
        this.asked.push(measure);
        return this.watch.over(`${topic}.${measure.kind}`, changeOf(measure));
      },
      histograms: (binning) =>
        readBoth(2 * PASSES_PER_MEASURE, (distributions, charged) =>
          charged.run(COUNT_BINS, { distributions, binning }),
        ),
      warnings: () => this.warnings(),
    } satisfies ComparisonReader;
  }

  /** Measures that are asked for side by side share one look-up, and one call of `work` if they are not kept. */
  private keptMeasures<Answer>(topic: string, work: (measures: Measure[]) => Promise<Answer[]>) {
    const loader = once(() => {
      const recall = (measures: readonly Measure[]) => this.losses.recall(topic, measures, work);
      return new DataLoader(recall, { cacheKeyFn: (measure) => JSON.stringify(measure) });
    });
    return (measure: Measure) => loader().load(measure);
  }
}
