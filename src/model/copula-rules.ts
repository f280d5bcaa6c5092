// What a copula cannot be combined with, and what needs one.
import { badInput } from "../common/errors.ts";
import type { CreditModel } from "./credit-model.ts";
import type { Effect } from "./effects.ts";
import { hasLiveRating } from "./links.ts";

const NO_PATH_OF_RATINGS = "which has no ratings between now and default";

export function checkCopulaRules(model: CreditModel): void {
  if (!model.copula) return refuseCorrelatedRecoveries(model);
  if (model.factors.length > 0) {
    throw badInput(
      "A copula needs a model with no factors, but this one has factors. Leave out the copula, so that they make the " +
        "dependence, or take them out of the model.",
      { reason: "COPULA_WITH_FACTORS", path: "model.factors" },
    );
  }
  model.links.forEach(({ when, effect }, index) => {
    if (effect.rates) refuseGenerator(`model.links[${index}].effect`, effect);
    if (!hasLiveRating(when)) return;
    const path = `model.links[${index}].when`;
    throw badInput(
      `${path} has a live rating, but the model has a copula, ${NO_PATH_OF_RATINGS}. Leave it out to mean default.`,
      {
        reason: "COPULA_WITH_LIVE_RATING",
        path,
      },
    );
  });
  model.sectorEffects.forEach(({ effect }, index) => refuseGenerator(`model.sectorEffects[${index}].effect`, effect));
  refuseGenerator("model.guaranteeEffect", model.guaranteeEffect);
  refuseGenerator("model.groupEffect", model.groupEffect);
}

function refuseGenerator(field: string, { rates }: Effect): void {
  if (!rates) return;
  throw badInput(
    `${field}.generator cannot act under a copula, ${NO_PATH_OF_RATINGS}. Use multiplier or addHazard instead.`,
    {
      reason: "COPULA_WITH_EFFECT_GENERATOR",
      path: `${field}.generator`,
    },
  );
}

function refuseCorrelatedRecoveries({ recoveryRisk }: CreditModel): void {
  if (!recoveryRisk || recoveryRisk.correlation === 0) return;
  const path = "model.recoveryRisk.correlation";
  throw badInput(
    `${path} ties recoveries to a copula's common factor, but there is no copula. Add model.copula, or set it to 0.`,
    {
      reason: "NEEDS_COPULA",
      path,
      values: { value: recoveryRisk.correlation },
    },
  );
}
