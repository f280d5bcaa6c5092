// What can be asked of a pricer, as plain data.
import { withGuaranteeLinks, type Guarantee } from "../model/guarantees.ts";
import type { Network } from "../model/network.ts";
import { applyScenario } from "../model/scenario.ts";
import type { Scenario } from "../model/spec.ts";
import type { Numerics } from "../numerics/estimate.ts";
import { whole, type Claim, type Valuation } from "./claims.ts";
import { bondValuation, curveValuation, type BondTerms, type CurveTerms } from "./contracts/bonds.ts";
import { correlationValuation, swapAtAngle, type AngleRange } from "./contracts/correlation.ts";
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
import { spreadFromEffects } from "./quotes/effects-on-quotes.ts";
import { planPoolSensitivities, sensitivityValuation, type Market } from "./quotes/sensitivities.ts";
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
  | { kind: "swapAtAngle"; swap: Swap; angle: number }
  | { kind: "impliedCorrelation"; swap: Swap; upfront: number; angles: AngleRange }
  | { kind: "spreadFromEffects"; name: number; horizon: number }
  // These two need the network from before every scenario. The second has no results if it does not apply.
  | { kind: "sensitivities"; swap: Swap; places: number[] }
  | { kind: "poolSensitivities"; swap: Swap }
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

export function valuationOf(job: Job): Valuation {
  const valuation = contractOf(job);
  const unstressed = job.setting.network;
  // A contract that changes the names, as a bump of their quotes does, has no such reference.
  const { names } = stressedNetwork(job.setting);
  const referred = (claim: Claim) =>
    claim.kind === "horizon" && claim.network.names === names ? { ...claim, unstressed } : claim;
  return { ...valuation, claims: (items) => valuation.claims(items).map(referred) };
}

function contractOf({ setting, question }: Job): Valuation {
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
    case "swapAtAngle":
      return swapAtAngle(linked(), question.swap, question.angle);
    case "impliedCorrelation":
      return correlationValuation(linked(), question.swap, question.upfront, question.angles);
    case "spreadFromEffects":
      return spreadFromEffects(linked(), question.name, question.horizon);
    case "sensitivities":
      return sensitivityValuation(marketOf(setting), question.swap, question.places);
    case "poolSensitivities":
      return whole([], () => []);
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

function marketOf(setting: Setting): Market {
  const stress = (network: Network) => withGuaranteeLinks(stressedNetwork({ ...setting, network }), setting.guarantees);
  return { unstressed: setting.network, stress };
}

export function planJob(job: Job): ValuationPlan {
  const { setting, question, patience } = job;
  const inOnePass = question.kind === "poolSensitivities" && setting.numerics.method !== "MONTE_CARLO";
  const plan = inOnePass ? planPoolSensitivities(marketOf(setting), question.swap) : undefined;
  return plan ?? planValuation(valuationOf(job), setting.numerics, patience);
}
