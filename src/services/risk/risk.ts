import { setImmediate } from "node:timers/promises";
import { once } from "../../common/once.ts";
import { WORK_PER } from "../../common/work.ts";
import type { Account, Charged } from "../../compute/account.ts";
import type { RiskInputs, Variant } from "../../portfolio/inputs.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { type Binning } from "../../portfolio/measures/histogram.ts";
import { type Measure } from "../../portfolio/measures/measures.ts";
import type { PreparedBook } from "../../portfolio/prepare.ts";
import { RareEventWatch } from "../rare-event-watch.ts";
import type { ComparisonReader, RiskReader } from "./reader.ts";
import {
  COUNT_BINS,
  layOutBook,
  MEASURE_CHANGE,
  MEASURE_RISK,
  replayContributions,
  simulateLosses,
  WARN_OF_TAILS,
  type ContributionRequest,
} from "./simulation.ts";

export type Omission = "EFFECTS" | "GUARANTEES";

type LoadDistribution = () => Promise<LossDistribution>;

/** One variant's risk, within one request. All its fields share one simulation. */
export class SimulatedRisk implements RiskReader {
  readonly book = once((): Promise<PreparedBook> => layOutBook(this.account, this.inputs, this.variant));

  readonly distribution = once(async (): Promise<LossDistribution> => {
    return this.loadDistribution?.() ?? simulateLosses(this.account, (await this.book()).simulation);
  });

  /** The same risk with something left out: this one itself, if its book has none of that. */
  readonly without: Record<Omission, () => Promise<SimulatedRisk>> = {
    EFFECTS: once(() => this.changed({ scenario: { ...this.variant.scenario, contagionScale: 0 } }, "hasContagion")),
    GUARANTEES: once(() => this.changed({ withoutGuarantees: true }, "hasGuarantees")),
  };

  private readonly asked: Measure[] = [];
  private readonly watch = new RareEventWatch();

  /** `loadDistribution` takes the place of the simulation, for losses that are stored. */
  constructor(
    private readonly account: Account,
    readonly inputs: RiskInputs,
    private readonly variant: Variant,
    private readonly loadDistribution?: LoadDistribution,
  ) {}

  measure(measure: Measure) {
    return this.watch.over(measure.kind, this.estimate(measure));
  }

  async histogram(binning: Binning) {
    const [bins] = await this.chargeReading().run(COUNT_BINS, { distributions: [await this.distribution()], binning });
    return bins;
  }

  async contributions(request: ContributionRequest) {
    this.note({ kind: "expectedShortfall", level: request.level });
    const replay = this.book().then((book) => replayContributions(this.account, book, this.distribution, request));
    return this.watch.over("contributions", replay);
  }

  async warnings() {
    const { warnings } = await this.book();
    // Lets the fields beside this one say which levels they ask for.
    await setImmediate();
    if (this.asked.length === 0) return warnings;
    const charged = this.chargeReading(this.asked.length);
    const input = { distribution: await this.distribution(), measures: this.asked };
    return [...warnings, ...(await charged.run(WARN_OF_TAILS, input)), ...(await this.watch.warnings())];
  }

  contagion() {
    return this.comparison("contagion", this.distribution, async () => (await this.without.EFFECTS()).distribution());
  }

  guaranteeSavings() {
    const unguaranteed = async () => (await this.without.GUARANTEES()).distribution();
    return this.comparison("guaranteeSavings", unguaranteed, this.distribution);
  }

  private async estimate(measure: Measure) {
    const charged = this.note(measure);
    const [distribution, { stakes }] = await Promise.all([this.distribution(), this.book()]);
    return charged.run(MEASURE_RISK, { distribution, measure, stake: stakes.loss });
  }

  private comparison(
    field: "contagion" | "guaranteeSavings",
    loadSubject: LoadDistribution,
    loadBaseline: LoadDistribution,
  ): ComparisonReader {
    const both = () => Promise.all([loadSubject(), loadBaseline()]);
    const compare = async (measure: Measure) => {
      const charged = this.note(measure);
      const [[subject, baseline], { stakes }] = await Promise.all([both(), this.book()]);
      const difference = subject === baseline ? undefined : stakes[field];
      return charged.run(MEASURE_CHANGE, { subject, baseline, measure, stakes: { loss: stakes.loss, difference } });
    };
    return {
      measure: (measure) => this.watch.over(`${field}.${measure.kind}`, compare(measure)),
      histograms: async (binning) => {
        return this.chargeReading(2).run(COUNT_BINS, { distributions: await both(), binning });
      },
      warnings: () => this.warnings(),
    };
  }

  private async changed(change: Variant, feature: "hasContagion" | "hasGuarantees"): Promise<SimulatedRisk> {
    if (!(await this.book())[feature]) return this;
    return new SimulatedRisk(this.account, this.inputs, { ...this.variant, ...change });
  }

  private note(measure: Measure): Charged {
    this.asked.push(measure);
    return this.chargeReading();
  }

  private chargeReading(times = 1): Charged {
    return this.account.charge(times * WORK_PER.loss * this.inputs.paths, `a measure of ${this.inputs.paths} paths`);
  }
}
