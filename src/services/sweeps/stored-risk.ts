// A finished scenario's `Risk`. Measures come from its stored losses, and only what they cannot tell is simulated.
import { setImmediate } from "node:timers/promises";
import { conflict } from "../../common/errors.ts";
import type { Scenario } from "../../model/spec.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { type Binning } from "../../portfolio/measures/histogram.ts";
import { type Measure } from "../../portfolio/measures/measures.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { perRequest } from "../context.ts";
import type { ComparisonReader, RiskReader } from "../risk/reader.ts";
import { SimulatedRisk } from "../risk/risk.ts";
import {
  COUNT_BINS,
  MEASURE_CHANGE,
  MEASURE_RISK,
  SIMULATE_BLOCK,
  WARN_OF_TAILS,
  type ContributionRequest,
} from "../risk/simulation.ts";
import { describeRun, loadPinnedInputs } from "./runs.ts";
import type { StoredLosses } from "./stored-losses.ts";

/** No run has fewer paths. */
const PATHS_TO_VERIFY = 100;

const pinnedInputs = perRequest(() => new Map<number, Promise<RiskInputs>>());

export class StoredRisk implements RiskReader {
  private readonly asked: Measure[] = [];
  private readonly replays = new WeakMap<LossDistribution, Promise<SimulatedRisk>>();

  constructor(
    private readonly losses: StoredLosses,
    private readonly scenario: Scenario,
    private readonly bookWarnings: string[],
  ) {}

  private get compute() {
    return this.losses.context.compute;
  }

  measure(measure: Measure) {
    this.asked.push(measure);
    return this.losses.recall(["measure", measure], async (distribution) => {
      this.losses.charge(1);
      return this.compute.run(MEASURE_RISK, { distribution, measure });
    });
  }

  histogram(binning: Binning) {
    this.losses.charge(1);
    return this.losses.read(async (distribution) => {
      const [bins] = await this.compute.run(COUNT_BINS, { distributions: [distribution], binning });
      return bins;
    });
  }

  contributions(request: ContributionRequest) {
    this.asked.push({ kind: "expectedShortfall", level: request.level });
    return this.replayed((risk) => risk.contributions(request));
  }

  async warnings() {
    // Lets the fields beside this one say which levels they ask for.
    await setImmediate();
    const measures = [...this.asked];
    if (measures.length === 0) return this.bookWarnings;
    const thinTails = await this.losses.recall(["warnings", measures], async (distribution) => {
      this.losses.charge(measures.length);
      return this.compute.run(WARN_OF_TAILS, { distribution, measures });
    });
    return [...this.bookWarnings, ...thinTails];
  }

  contagion() {
    return this.replayedComparison((risk) => risk.contagion());
  }

  guaranteeSavings() {
    return this.replayedComparison((risk) => risk.guaranteeSavings());
  }

  /** The run's base must have finished. */
  changeFromBase(): ComparisonReader {
    const { losses } = this;
    return {
      measure: (measure) => {
        this.asked.push(measure);
        return losses.recall(["change", measure], async (subject) => {
          losses.charge(3);
          return this.compute.run(MEASURE_CHANGE, { subject, baseline: await losses.base(), measure });
        });
      },
      histograms: (binning) => {
        losses.charge(2);
        return losses.read(async (subject) =>
          this.compute.run(COUNT_BINS, { distributions: [subject, await losses.base()], binning }),
        );
      },
    };
  }

  private replayedComparison(compare: (risk: SimulatedRisk) => ComparisonReader): ComparisonReader {
    return {
      measure: (measure) => {
        this.asked.push(measure);
        return this.replayed((risk) => compare(risk).measure(measure));
      },
      histograms: (binning) => this.replayed((risk) => compare(risk).histograms(binning)),
    };
  }

  private replayed<Result>(reading: (risk: SimulatedRisk) => Promise<Result>): Promise<Result> {
    return this.losses.read(async (distribution) => {
      const replay = this.replays.get(distribution) ?? this.startReplay(distribution);
      this.replays.set(distribution, replay);
      return reading(await replay);
    });
  }

  /** Refuses if this program no longer gives the stored paths, since what it adds would not belong to them. */
  private async startReplay(distribution: LossDistribution): Promise<SimulatedRisk> {
    const { context, run } = this.losses;
    const loaded = pinnedInputs(context);
    const inputs = loaded.get(run.id) ?? loadPinnedInputs(context.prisma, run.id);
    loaded.set(run.id, inputs);
    const variant = { scenario: this.scenario };
    const risk = new SimulatedRisk(this.compute, await inputs, variant, () => Promise.resolve(distribution));
    const { simulation } = await risk.book();
    const block = { firstPath: 0, paths: PATHS_TO_VERIFY };
    const { losses } = await this.compute.run(SIMULATE_BLOCK, { simulation, block });
    if (losses.every((loss, path) => loss === distribution.losses[path])) return risk;
    throw conflict(
      `Obligo ${PROGRAM_VERSION} does not give the paths that ${run.programVersion} stored for ${describeRun(run)}, ` +
        "and this field needs them. The measures still hold. Call repeatRun, and ask the new run.",
    );
  }
}
