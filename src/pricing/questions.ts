// What can be asked of a pricer, as plain data.
import { withGuaranteeLinks, type Guarantee } from "../model/guarantees.ts";
import type { Network } from "../model/network.ts";
import { applyScenario } from "../model/scenario.ts";
import type { Scenario } from "../model/spec.ts";
import type { Numerics } from "../numerics/estimate.ts";
import type { Valuation } from "./claims.ts";
import { bondValuation, curveValuation, type BondTerms, type CurveTerms } from "./contracts/bonds.ts";
import {
  breakEvenValuation,
  guaranteeWorth,
  guarantyValuation,
  sharedWorths,
  type Guaranty,
  type ScaleRange,
} from "./contracts/guaranty.ts";
import * as probabilities from "./contracts/probabilities.ts";
import { swapValuation, triggerCauses, type Swap } from "./contracts/swaps.ts";
import { planValuation, type ValuationPlan } from "./valuer.ts";

export type LawKind = "defaultProbabilities" | "noneAndAll" | "oddsRatios" | "defaultCount" | "defaultCorrelation";

/** Names go by their place in the network. Each kind's results are listed at the function that `valuationOf` calls. */
export type Question =
  | { kind: "ratingLaw"; name: number; horizon: number }
  | { kind: "defaultTimeLaw"; name: number; times: number[] }
  | { kind: LawKind; names: number[]; horizon: number; guarantees?: Guarantee[] }
  | { kind: "bond"; name: number; terms: BondTerms }
  | { kind: "curve"; name: number; rating: number; terms: CurveTerms }
  | { kind: "swap" | "triggerCauses"; swap: Swap }
  | { kind: "guaranty"; guaranty: Guaranty; scale?: number }
  | { kind: "guaranteeWorth"; guaranty: Guaranty; index: number }
  | { kind: "sharedWorths"; guaranty: Guaranty; indexes: number[] }
  | { kind: "breakEven"; guaranty: Guaranty; scales: ScaleRange };

export interface Setting {
  network: Network;
  /** Applied in order. */
  scenarios: Scenario[];
  /** Their contagion acts on every question that names no guarantees of its own. */
  guarantees: Guarantee[];
  numerics: Numerics;
}

export interface JobOptions {
  /** The work units beyond which simulation is preferred to an exact engine, if not the usual. */
  patience?: number;
  /** Whether to give no results at all rather than simulate. */
  exactOrNothing?: boolean;
}

export interface Job extends JobOptions {
  setting: Setting;
  question: Question;
}

const stressedNetworks = new WeakMap<Setting, Network>();

/** The setting's network under its scenarios. */
export function stressedNetwork(setting: Setting): Network {
  const network =
    stressedNetworks.get(setting) ??
    setting.scenarios.reduce<Network>((before, scenario) => applyScenario(before, scenario), setting.network);
  stressedNetworks.set(setting, network);
  return network;
}

export function valuationOf({ setting, question }: Job): Valuation {
  const network = stressedNetwork(setting);
  const linked = (guarantees = setting.guarantees) =>
    guarantees.length > 0 ? withGuaranteeLinks(network, guarantees) : network;
  switch (question.kind) {
    case "ratingLaw":
      return probabilities.ratingLaw(linked(), question.name, question.horizon);
    case "defaultTimeLaw":
      return probabilities.defaultTimeLaw(linked(), question.name, question.times);
    case "bond":
      return bondValuation(linked(), question.name, question.terms);
    case "curve":
      return curveValuation(linked(), question.name, question.rating, question.terms);
    case "swap":
      return swapValuation(linked(), question.swap);
    case "triggerCauses":
      return triggerCauses(linked(), question.swap);
    case "guaranty":
      return guarantyValuation(network, question.guaranty, question.scale);
    case "guaranteeWorth":
      return guaranteeWorth(network, question.guaranty, question.index);
    case "sharedWorths":
      return sharedWorths(network, question.guaranty, question.indexes);
    case "breakEven":
      return breakEvenValuation(network, question.guaranty, question.scales);
    default:
      return probabilities[question.kind](linked(question.guarantees), question.names, question.horizon);
  }
}

export const planJob = (job: Job): ValuationPlan => planValuation(valuationOf(job), job.setting.numerics, job.patience);
