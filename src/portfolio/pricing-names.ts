import { groupBy, sum } from "../common/lists.ts";
import type { Notice } from "../common/notices.ts";
import { lossRates, type Debt } from "../model/debts.ts";
import { conversionWarnings, exposureAtDefault, lossAtDefault } from "../model/exposure.ts";
import type { Guarantee } from "../model/guarantees.ts";
import type { Name } from "../model/network.ts";
import type { ModelSpec, NameSpec } from "../model/spec.ts";
import type { BookFacts } from "./assumptions/pricer.ts";
import { bindBook, strainOf, type Holding } from "./book.ts";
import type { BookInputs } from "./inputs.ts";

/** A book as a pricer takes it. */
export interface PricingNames {
  /** With the links that reach the book. */
  model: ModelSpec;
  /** Guarantors and link sources that have no live position have a notional of 0. */
  names: NameSpec[];
  /** By place, for the names that no single recovery describes under every scenario. */
  debts: Map<number, Debt[]>;
  guarantees: Guarantee[];
  book: BookFacts;
  /** About the book. Binding the names to the model gives the model's own. */
  warnings: Notice[];
}

const exposureOf = (holdings: Holding[]) => sum(holdings.map(({ position }) => exposureAtDefault(position)));
const unsecuredOf = ({ position }: Holding) => lossAtDefault(position, 0);
const coveredOf = (holding: Holding) => holding.share * unsecuredOf(holding);

/**
 * Merges each obligor's live positions into one name, whose notional is their exposure at default. It keeps their
 * loss at default from every rating, and what each guarantor pays of that.
 */
export function pricingNames(inputs: BookInputs): PricingNames {
  const { roster, network, holdings } = bindBook(inputs);
  const byName = groupBy(holdings, ({ name }) => name);
  const debts = new Map<number, Debt[]>();
  const guarantees: Guarantee[] = [];
  const withoutRecovery: number[] = [];
  const names = roster.names.map((spec, place): NameSpec => {
    const own = byName.get(place) ?? [];
    const notional = exposureOf(own);
    const classes = [
      ...groupBy(
        own.filter((holding) => unsecuredOf(holding) > 0),
        ({ recovery }) => recovery,
      ).values(),
    ];
    const owed = classes.map((alike) => debtOf(alike, network.names[place], notional));
    // Quotes that assume no recovery are fitted at the model's, as for risk. Debts take effect only after the fit.
    const { quotes } = network.names[place];
    const needsUsual = quotes !== undefined && quotes.recovery === undefined;
    const isPlain = notional === 0 || (!needsUsual && owed.length === 1 && owed[0].unsecured === 1);
    if (!isPlain)
      debts.set(place, owed.length > 0 ? owed : [{ unsecured: 0, recovery: network.names[place].recovery }]);
    withoutRecovery.push(sum(own.filter(({ recovery }) => recovery === undefined).map(unsecuredOf)));
    for (const [guarantor, covered] of groupBy(
      own.filter(({ share }) => share > 0),
      ({ guarantor }) => guarantor,
    )) {
      guarantees.push({
        debtor: place,
        guarantor,
        ...coverOf(covered, classes, owed, network.names[place].lastLiveRating),
        ...strainOf(covered, roster.traits.get(roster.names[guarantor].id)),
      });
    }
    return {
      ...spec,
      notional,
      recovery: isPlain && !needsUsual ? (classes.at(0) ?? own).at(0)?.recovery : undefined,
    };
  });
  const dated = holdings.filter(({ maturity }) => maturity !== undefined);
  const maturing = {
    names: Int32Array.from(dated, ({ name }) => name),
    years: Float64Array.from(dated, ({ maturity = Infinity }) => maturity),
    amounts: Float64Array.from(dated, ({ position }) => exposureAtDefault(position)),
  };
  const book = { withoutRecovery, maturing };
  return {
    model: roster.model,
    names,
    debts,
    guarantees,
    book,
    warnings: [...roster.warnings, ...conversionWarnings(roster.positions)],
  };
}

function debtOf(alike: Holding[], name: Name, notional: number): Debt {
  const recovery = name.recovery.map((usual) => alike[0].recovery ?? usual);
  return { unsecured: sum(alike.map(unsecuredOf)) / notional, recovery };
}

/** What one guarantor pays of each debt, and of the whole loss after a default from `rating`. */
function coverOf(covered: Holding[], classes: Holding[][], debts: Debt[], rating: number) {
  const byRecovery = groupBy(covered, ({ recovery }) => recovery);
  const debtShares = classes.map((alike) =>
    Math.min(1, sum(byRecovery.get(alike[0].recovery)?.map(coveredOf) ?? []) / sum(alike.map(unsecuredOf))),
  );
  const [paid, loss] =
    debts.length > 0 ? [debtShares, undefined].map((shares) => lossRates(debts, shares)[rating]) : [0, 0];
  if (paid > 0) return { share: paid / loss, debtShares: debts.length > 1 ? debtShares : undefined };
  // It pays nothing as things stand, but a default still calls on it.
  return { share: Math.max(...debtShares, covered[0].share), debtShares: debts.length > 0 ? debtShares : undefined };
}
