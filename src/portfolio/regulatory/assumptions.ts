// What capital and the allowance both assume.
import { inQuotes } from "../../common/errors.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { assetCorrelations } from "../../model/copula.ts";
import type { Position } from "../../model/positions.ts";
import type { ModelSpec, Scenario } from "../../model/spec.ts";
import { hasEffects, idle } from "../assumptions/idle-inputs.ts";
import { portionOf } from "../assumptions/positions.ts";
import { lossAssumptions } from "../assumptions/risk.ts";
import type { Book } from "../book.ts";

export const describePosition = ({ id, obligor }: Position) =>
  id === undefined ? `A position of ${inQuotes(obligor)}` : `The position ${inQuotes(id)} of ${inQuotes(obligor)}`;

export function sharedNotices(model: ModelSpec, book: Book, years: number, scenario: Scenario = {}): Notice[] {
  const { rateShift = 0, contagionScale = 1 } = scenario;
  const notices = [...book.warnings, ...lossAssumptions(model, book, years, scenario)];
  if (hasEffects(book.unstressed) || model.recoveryRisk) {
    const message = "These figures leave out the model's effects and random recoveries. Portfolio.risk includes them.";
    notices.push(info(message, { reason: "EFFECTS_LEFT_OUT", path: "model" }));
  }
  if (rateShift !== 0) notices.push(idle("scenario.rateShift", "these figures use no market rates"));
  if (contagionScale !== 1) notices.push(idle("scenario.contagionScale", "these figures leave out effects"));
  const byRating = new Set(model.recovery).size > 1 && portionOf(book, ({ recovery }) => recovery === undefined);
  if (byRating) {
    const message = `For ${byRating.text}, the recovery is that of today's rating, and not of the one held at default.`;
    notices.push(
      caution(message, { reason: "RECOVERY_OF_PRESENT_RATING", path: "model.recovery", values: byRating.values }),
    );
  }
  return notices;
}

/** How the allowance's scenario at `index` fixes the copula's factor, over `years` whole years. */
export function cycleNotices({ network }: Book, years: number, index: number, cycle: number[] = []): Notice[] {
  const { copula, names } = network;
  if (!copula) return [];
  const field = `input.scenarios[${index}]`;
  const correlationOf = assetCorrelations(copula);
  if (cycle.length > 0 && names.every(({ sector }) => correlationOf(sector) * copula.sectorCorrelation === 0)) {
    return [idle(`${field}.cycle`, "no obligor is correlated with the common factor")];
  }
  if (copula.commonFactor === undefined || years === 1) return [];
  const path = `${field}.scenario.commonFactor`;
  const message = `${path} holds for the whole life of a loan in stage 2. For one bad year, give ${field}.cycle instead.`;
  return [caution(message, { reason: "COMMON_FACTOR_FOR_LIFE", path })];
}
