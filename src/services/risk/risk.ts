import { setImmediate } from "node:timers/promises";
import { once } from "../../common/once.ts";
import { WORK_PER } from "../../common/work.ts";
import type { Account, Charged } from "../../compute/account.ts";
import type { RiskInputs, Variant } from "../../portfolio/inputs.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { type Binning } from "../../portfolio/measures/histogram.ts";
import { type Measure } from "../../portfolio/measures/measures.ts";
import type { PreparedBook } from "../../portfolio/prepare.ts";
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

  /** `loadDistribution` takes the place of the simulation, for losses that are stored. */
  constructor(
    private readonly account: Account,
    readonly inputs: RiskInputs,
    private readonly variant: Variant,
    private readonly loadDistribution?: LoadDistribution,
  ) {}

  async measure(measure: Measure) {
    return this.note(measure).run(MEASURE_RISK, { distribution: await this.distribution(), measure });
  }

  async histogram(binning: Binning) {
    const [bins] = await this.chargeReading().run(COUNT_BINS, { distributions: [await this.distribution()], binning });
    return bins;
  }

  async contributions(request: ContributionRequest) {
    this.note({ kind: "expectedShortfall", level: request.level });
    return replayContributions(this.account, await this.book(), this.distribution, request);
  }

  async warnings() {
    const { warnings } = await this.book();
    // Lets the fields beside this one say which levels they ask for.
    await setImmediate();
    if (this.asked.length === 0) return warnings;
    const charged = this.chargeReading(this.asked.length);
    const input = { distribution: await this.distribution(), measures: this.asked };
    return [...warnings, ...(await charged.run(WARN_OF_TAILS, input))];
  }

  contagion() {
    return this.comparison(this.distribution, async () => (await this.without.EFFECTS()).distribution());
  }

  guaranteeSavings() {
    return this.comparison(async () => (await this.without.GUARANTEES()).distribution(), this.distribution);
  }

  private comparison(loadSubject: LoadDistribution, loadBaseline: LoadDistribution): ComparisonReader {
    const both = () => Promise.all([loadSubject(), loadBaseline()]);
    return {
      measure: async (measure) => {
        const charged = this.note(measure);
        const [subject, baseline] = await both();
        return charged.run(MEASURE_CHANGE, { subject, baseline, measure });
      },
      histograms: async (binning) => {
        return this.chargeReading(2).run(COUNT_BINS, { distributions: await both(), binning });
      },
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
