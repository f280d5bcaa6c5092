import { groupBy, sum } from "../common/lists.ts";
import type { Notice } from "../common/notices.ts";
import type { GuaranteeSpec, ModelSpec, NameSpec } from "../model/spec.ts";
import { bindBook, recoveryOf, type Holding } from "./book.ts";
import type { BookInputs } from "./inputs.ts";

/** A book as a pricer takes it. */
export interface PricingNames {
  /** With the links that reach the book. */
  model: ModelSpec;
  /** Guarantors and link sources that have no live position have a notional of 0. */
  names: NameSpec[];
  guarantees: GuaranteeSpec[];
  /** About the book. Binding the names to the model gives the model's own. */
  warnings: Notice[];
}

/**
 * Merges each obligor's live positions into one name. Its recovery and its guaranteed shares are means that keep its
 * loss at default, and what each guarantor pays of it, as they are.
 */
export function pricingNames(inputs: BookInputs): PricingNames {
  const { roster, network, holdings } = bindBook(inputs);
  const byName = groupBy(holdings, ({ name }) => name);
  const exposureOf = (own: Holding[]) => sum(own.map(({ position }) => position.exposure));
  const lossOf = (holding: Holding) =>
    holding.position.exposure * (1 - recoveryOf(network, holding, network.names[holding.name].lastLiveRating));
  const names = roster.names.map((name, place) => {
    const own = byName.get(place) ?? [];
    const notional = exposureOf(own);
    const hasRecovery = notional > 0 && own.some(({ recovery }) => recovery !== undefined);
    return { ...name, notional, recovery: hasRecovery ? 1 - sum(own.map(lossOf)) / notional : undefined };
  });
  const guarantees = [...byName].flatMap(([debtor, own]) => {
    const loss = sum(own.map(lossOf));
    const weightOf = (holding: Holding) => (loss > 0 ? lossOf(holding) / loss : 1 / own.length);
    const guaranteed = own.filter(({ share }) => share > 0);
    return [...groupBy(guaranteed, ({ guarantor }) => guarantor)].map(([guarantor, covered]) => ({
      debtor: names[debtor].id,
      guarantor: names[guarantor].id,
      share: Math.min(1, sum(covered.map((holding) => holding.share * weightOf(holding)))),
    }));
  });
  return { model: roster.model, names, guarantees, warnings: roster.warnings };
}
