import { checkChoice } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import type { Notice } from "../common/notices.ts";
import type { Position } from "../model/positions.ts";
import type { CopulaSpec, ModelSpec, Scenario } from "../model/spec.ts";
import type { Estimate, NameEstimate } from "../numerics/estimate.ts";
import { checkLevel } from "../portfolio/inputs.ts";
import { checkBinning } from "../portfolio/measures/histogram.ts";
import { checkMeasure, type Measure } from "../portfolio/measures/measures.ts";
import { SimulatedRisk } from "../services/risk/risk.ts";
import { inProcess } from "./computing.ts";
import { riskInputsOf } from "./risk-inputs.ts";
import { warnedLater } from "./warnings.ts";

export interface RiskOptions {
  positions: Position[];
  model: ModelSpec;
  /** YYYY-MM-DD. The positions' maturities count from it. */
  asOf: Day;
  /** Replaces the model's. */
  copula?: CopulaSpec;
  revaluation?: ModelSpec;
  mode?: "DEFAULT" | "MIGRATION";
  horizon?: number;
  scenario?: Scenario;
  numerics?: { paths?: number; seed?: number };
}

export interface LossBin {
  from: number;
  to: number;
  probability: number;
}

/** All its measures share one simulation. */
export interface Risk {
  expectedLoss(): Promise<Estimate>;
  standardDeviation(): Promise<Estimate>;
  valueAtRisk(level: number): Promise<Estimate>;
  expectedShortfall(level: number): Promise<Estimate>;
  /** Value at risk less expected loss. */
  economicCapital(level: number): Promise<Estimate>;
  probabilityOfLossAbove(loss: number): Promise<Estimate>;
  contributions(level: number, by: "OBLIGOR" | "SECTOR" | "RATING" | "GROUP"): Promise<NameEstimate[]>;
  histogram(bins?: number): Promise<LossBin[]>;
  /** About the inputs, and about the measures asked for so far. */
  warnings(): Promise<string[]>;
  notices(): Promise<Notice[]>;
}

const GROUPINGS = ["OBLIGOR", "SECTOR", "RATING", "GROUP"] as const;

export async function portfolioRisk(options: RiskOptions): Promise<Risk> {
  const risk = new SimulatedRisk(inProcess().compute, riskInputsOf(options), { scenario: options.scenario });
  await risk.book();
  const measure = async (wanted: Measure) => risk.measure(checkMeasure(wanted));
  return {
    expectedLoss: () => measure({ kind: "expectedLoss" }),
    standardDeviation: () => measure({ kind: "standardDeviation" }),
    valueAtRisk: (level) => measure({ kind: "valueAtRisk", level }),
    expectedShortfall: (level) => measure({ kind: "expectedShortfall", level }),
    economicCapital: (level) => measure({ kind: "economicCapital", level }),
    probabilityOfLossAbove: (loss) => measure({ kind: "probabilityOfLossAbove", loss }),
    contributions: async (level, by) =>
      risk.contributions({ level: checkLevel("level", level), by: checkChoice("by", by, GROUPINGS) }),
    histogram: async (bins = 50) => risk.histogram(checkBinning({ bins })),
    ...warnedLater(() => risk.warnings()),
  };
}
