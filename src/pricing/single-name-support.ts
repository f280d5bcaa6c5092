// What the values of a name on its own make of the model. The spread fit, the stand-alone analysis and revaluation all
// take them from `single-name.ts`, and each warns that effects are left out.
import { badInput } from "../common/errors.ts";
import type { Dynamics } from "../model/credit-model.ts";
import { isConstant, scaleAffine } from "../model/factors.ts";
import { hasUpgrades, scaleDowngrades } from "../model/generator.ts";
import type { Name } from "../model/network.ts";
import type { Support } from "../model/parts.ts";
import type { Discounting } from "./discounting.ts";
import { expandStress } from "./exact/laguerre.ts";
import type { TriggerCurves } from "./exact/legs.ts";
import { expandedCurves } from "./exact/stressed-name.ts";

export const SINGLE_NAME = {
  factors: "takes",
  stress: "takes",
  copula: "no bearing",
  recoveryRisk: "no bearing",
  links: "no bearing",
  sectorEffects: "no bearing",
  groupEffect: "no bearing",
  "name.clockSteps": "takes",
  "link.when": "no bearing",
  "link.until": "no bearing",
  "sectorEffect.compounds": "no bearing",
  "effect.rates": "no bearing",
  "effect.multiplier": "no bearing",
  "effect.addHazard": "no bearing",
  "effect.transfer": "no bearing",
  "effect.duration": "no bearing",
} satisfies Support;

export type LoneName = Pick<Name, "clock" | "clockSteps" | "rating" | "recovery">;
type CurveMaker = (model: Dynamics, name: LoneName, horizon: number, discounting: Discounting) => TriggerCurves;

/** Extends `affine`, which knows nothing of a stress, to models that have one. */
export const takingStress =
  (affine: CurveMaker): CurveMaker =>
  (model, name, horizon, discounting) => {
    const { stress, rates } = model;
    if (isConstant(stress)) {
      const scaled = stress.constant === 1 ? model : { ...model, rates: scaleDowngrades(rates, stress.constant) };
      return affine(scaled, name, horizon, discounting);
    }
    if (!hasUpgrades(rates) && isConstant(name.clock) && !name.clockSteps) {
      return affine(model, { ...name, clock: scaleAffine(stress, name.clock.constant) }, horizon, discounting);
    }
    const expansion = expandStress(model, name, horizon);
    const payouts = name.recovery.map((recovery) => 1 - recovery);
    if (expansion) return expandedCurves(expansion, payouts, horizon, discounting);
    throw badInput(
      "Exact values under a random stress need constant clocks, and a stress on one mean-reverting factor of moderate " +
        "volatility without jumps. Change model.stress, or for migration losses give a revaluation model without it.",
      { reason: "UNSUPPORTED_PART", path: "model.stress", values: { part: "stress" } },
    );
  };
