// Defaults of a model that move every amount, and that nobody would choose on purpose without saying so.
import { caution, serious, type Notice } from "../../common/notices.ts";
import { USUAL_RECOVERY } from "../../model/credit-model.ts";
import type { ModelSpec } from "../../model/spec.ts";
import { percent } from "./sizes.ts";

/** An assumption about more than this share of an amount is a serious one. */
export const MATERIAL_SHARE = 0.05;

export const noticeFor = (share: number) => (share > MATERIAL_SHARE ? serious : caution);

/** `field` is where the model was given. `whose` says what has no recovery of its own, and `share` how much that is. */
export function assumedRecovery(field: string, whose: string, share: number, values: Notice["values"]): Notice {
  return noticeFor(share)(
    `A recovery of ${percent(USUAL_RECOVERY)} is assumed for ${whose}. Give each a recovery, or give ${field}.recovery.`,
    { reason: "DEFAULT_RECOVERY", path: `${field}.recovery`, values: { recovery: USUAL_RECOVERY, share, ...values } },
  );
}

export const hasInterest = ({ shortRate, discountCurve }: ModelSpec) =>
  shortRate?.constant !== undefined || Boolean(shortRate?.loadings?.length) || Boolean(discountCurve?.length);

/** `consequence` is a sentence. */
export function noInterest(field: string, consequence: string, values?: Notice["values"]): Notice {
  return serious(
    `There is no ${field}.shortRate or discountCurve, so cash flows are discounted at 0%. ${consequence} ` +
      "Give one, or shortRate: {constant: 0} if no interest is meant.",
    { reason: "NO_INTEREST", path: `${field}.shortRate`, values },
  );
}
