// Notes what a pricer's fields ask, so that its warnings speak only of assumptions that reach a figure.
import type { Usage } from "../../portfolio/assumptions/pricer.ts";
import type { Question } from "../../pricing/questions.ts";

/** What one figure depends on. Names go by their places. */
export interface Use {
  horizon: number;
  discounted?: boolean;
  recovering?: number[];
  /** The names whose notionals count up to the horizon. */
  owing?: number[];
  perUnit?: number[];
  unitPremium?: boolean;
  guaranty?: boolean;
}

export class UsageLog {
  readonly usage: Usage = {
    horizon: 0,
    discounted: false,
    recovering: new Set(),
    owingUntil: new Map(),
    perUnit: new Set(),
    unitPremium: false,
    guaranty: false,
  };

  /** A `parent` hears of these uses too. */
  constructor(private readonly parent?: UsageLog) {}

  note(use: Use): void {
    const { usage } = this;
    const { horizon, recovering = [], owing = [], perUnit = [] } = use;
    usage.horizon = Math.max(usage.horizon, horizon);
    for (const flag of ["discounted", "unitPremium", "guaranty"] as const) usage[flag] ||= use[flag] ?? false;
    for (const place of recovering) usage.recovering.add(place);
    for (const place of perUnit) usage.perUnit.add(place);
    for (const place of owing) usage.owingUntil.set(place, Math.max(horizon, usage.owingUntil.get(place) ?? 0));
    this.parent?.note(use);
  }
}

/** The horizon of a question, and what else it always depends on. */
export function useOf(question: Question): Use {
  switch (question.kind) {
    case "defaultTimeLaw":
      return { horizon: Math.max(...question.times) };
    case "bond":
      return {
        horizon: question.terms.maturity,
        discounted: true,
        recovering: [question.name],
        perUnit: [question.name],
      };
    case "curve":
      return { horizon: Math.max(...question.terms.maturities), discounted: true, recovering: [question.name] };
    case "swap":
    case "swapAtAngle":
    case "impliedCorrelation":
    case "sensitivities":
    case "poolSensitivities": {
      const { terms, trigger, members } = question.swap;
      return { horizon: terms.maturity, discounted: true, recovering: trigger === "DEFAULT" ? members : [] };
    }
    case "triggerCauses":
      return { horizon: question.swap.terms.maturity };
    case "guaranty":
    case "guaranteeWorth":
    case "sharedWorths":
    case "breakEven":
      return { horizon: question.guaranty.maturity, discounted: true };
    default:
      return { horizon: question.horizon };
  }
}
