// What the Laguerre expansion gives for one live name that no effect reaches.
import { sum } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { declinedPart, type Support } from "../../model/parts.ts";
import { fitCurves } from "../../numerics/curve.ts";
import { dot, transpose } from "../../numerics/matrix.ts";
import { packLegs, type Claim, type HorizonClaim } from "../claims.ts";
import { fitDiscounting, noDiscounting, type Discounting } from "../discounting.ts";
import { isLive } from "../influence.ts";
import type { ExactPlan } from "./exact-claim.ts";
import { expandStress, type Expansion } from "./laguerre.ts";
import { LegCurves, type TriggerCurves } from "./legs.ts";

const LAGUERRE: Support = {
  factors: "takes",
  stress: "takes",
  copula: "declines",
  recoveryRisk: "no bearing",
  links: "declines",
  sectorEffects: "declines",
  groupEffect: "declines",
  "name.clockSteps": "declines",
  "link.when": "declines",
  "link.until": "declines",
  "sectorEffect.compounds": "declines",
  "effect.rates": "declines",
  "effect.multiplier": "declines",
  "effect.addHazard": "declines",
  "effect.transfer": "declines",
  "effect.duration": "declines",
};

/** `scope` is that of the claim's names. Undefined if the expansion does not apply. */
export function planStressedName(scope: Network, claim: Claim): ExactPlan | undefined {
  if (scope.names.length > 1 || !isLive(scope, 0) || declinedPart(LAGUERRE, scope)) return undefined;
  const [name] = scope.names;
  const { horizon } = claim;
  const expansion = expandStress(scope, name, horizon);
  if (!expansion) return undefined;
  const { work } = expansion;
  if (claim.kind === "horizon") return { engine: "LAGUERRE", work, run: () => payAtHorizon(scope, expansion, claim) };
  if (claim.kind !== "legs" || claim.rule.trigger !== "DEFAULT") return undefined;
  const payouts = name.recovery.map((recovery) => claim.notionals[0] * (1 - recovery));
  return {
    engine: "LAGUERRE",
    work: work + WORK_PER.paymentDate * claim.schedules.flat().length,
    run() {
      const curves = new LegCurves(expandedCurves(expansion, payouts, horizon, fitDiscounting(scope, horizon)));
      return packLegs(claim.schedules.map((dates) => curves.legs(dates)));
    },
  };
}

/** `payouts` go by the rating held before default. */
export function expandedCurves(
  expansion: Expansion,
  payouts: number[],
  horizon: number,
  discounting: Discounting,
): TriggerCurves {
  const law = expansion.solve(discounting);
  const valuesAt = (time: number) => {
    const densities = law.defaultDensities(time);
    return [sum(law.chances(time).slice(0, payouts.length)), dot(densities, payouts), sum(densities)];
  };
  const floors = [1e-3, 1e-3 * Math.max(...payouts), 1e-3];
  const sample = (times: number[]) => transpose(times.map(valuesAt));
  const source = { floors, pace: expansion.pace + discounting.pace, knots: discounting.knots, sample };
  const [running, payoutDensity, triggerDensity] = fitCurves(source, horizon);
  return { running, payoutDensity, triggerDensity };
}

function payAtHorizon(scope: Network, expansion: Expansion, claim: HorizonClaim): Float64Array {
  const { horizon } = claim;
  const live = defaultRating(scope);
  const totals = new Float64Array(claim.size);
  const law = expansion.solve(claim.discounted ? fitDiscounting(scope, horizon) : noDiscounting(scope));
  law.chances(horizon).forEach((chance, state) => {
    const outcome = {
      ratings: [Math.min(state, live)],
      lastLiveRatings: [state % live],
      defaulted: [0],
      defaults: Number(state >= live),
    };
    claim.pay(outcome, Math.max(0, chance), totals);
  });
  return totals;
}
