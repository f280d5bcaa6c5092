// The loss on a name is notional · (1 − recovery) if it has defaulted by maturity, less the shares of those of its
// guarantors that are then alive.
import { groupBy } from "../../common/lists.ts";
import { lossRates } from "../../model/debts.ts";
import { isInert } from "../../model/effects.ts";
import type { Guarantee } from "../../model/guarantees.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import type { HorizonClaim } from "../claims.ts";
import { reachedFrom } from "../influence.ts";

export interface World {
  network: Network;
  /** The guarantees that pay, by debtor. */
  covers: Map<number, Guarantee[]>;
}

/** Where the lender's loss, and what the guarantors pay, stand among a loss claim's present values. */
export const LOSS = { net: 0, covered: 1 } as const;

const paying = (guarantees: Guarantee[]) => guarantees.filter(({ share }) => share > 0);

export const worldOf = (network: Network, guarantees: Guarantee[]): World => ({
  network,
  covers: groupBy(paying(guarantees), ({ debtor }) => debtor),
});

/** The debtors, then those of their guarantors that are not among them. */
export function partiesTo({ covers }: World, debtors: number[]): number[] {
  const guarantors = debtors.flatMap((debtor) => covers.get(debtor)?.map(({ guarantor }) => guarantor) ?? []);
  return [...new Set([...debtors, ...guarantors])];
}

/** A debt's loss depends on `changed` only if its cover does, or if contagion reaches its debtor or a guarantor. */
export function debtsAtStake({ network, covers }: World, changed: Guarantee[]): number[] {
  const strained = isInert(network.guaranteeEffect) ? [] : paying(changed).map(({ guarantor }) => guarantor);
  const reached = new Set(reachedFrom(network, strained));
  const weakened = [...covers.values()].flat().filter(({ guarantor }) => reached.has(guarantor));
  return [...new Set([...[...paying(changed), ...weakened].map(({ debtor }) => debtor), ...reached])]
    .filter((place) => network.names[place].notional > 0)
    .sort((a, b) => a - b);
}

/**
 * The `LOSS` on `debtors`, as a claim on `names`, which include all the parties. Other worlds are set against one
 * `reference`, so a rare event is a guarantor's payment in that one, and a further default in the others.
 */
export function lossClaim(
  { network, covers }: World,
  terms: { names: number[]; debtors: number[]; maturity: number },
  reference: boolean,
): HorizonClaim {
  const { names, debtors, maturity } = terms;
  const positions = new Map(names.map((place, position) => [place, position]));
  const debts = names.map((): Debt | undefined => undefined);
  let [largestLoss, largestCover] = [0, 0];
  for (const place of debtors) {
    const { notional, recovery, debts: owed } = network.names[place];
    const losses = recovery.map((recovered) => notional * (1 - recovered));
    const cover = (covers.get(place) ?? []).map(({ guarantor, share, debtShares }) => ({
      guarantor: positions.get(guarantor) as number,
      pays:
        owed && debtShares
          ? lossRates(owed, debtShares).map((rate) => notional * rate)
          : losses.map((loss) => share * loss),
    }));
    debts[positions.get(place) as number] = { losses, cover };
    largestLoss = Math.max(largestLoss, ...losses);
    for (const { pays } of cover) largestCover = Math.max(largestCover, ...pays);
  }
  return {
    kind: "horizon",
    network,
    names,
    horizon: maturity,
    discounted: true,
    size: 2,
    stakes: reference ? [0, largestCover] : [largestLoss, 0],
    distinguish: (position, rating) => debts[position]?.losses[rating] ?? 0,
    pay: lossPayer(debts, defaultRating(network)),
  };
}

interface Debt {
  /** By the rating held before default. */
  losses: number[];
  /** Guarantors go by their position among the claim's names, and what they pay by that rating too. */
  cover: { guarantor: number; pays: number[] }[];
}

function lossPayer(debts: (Debt | undefined)[], defaultPlace: number): HorizonClaim["pay"] {
  return ({ defaulted, defaults, ratings, lastLiveRatings }, weight, totals) => {
    for (let index = 0; index < defaults; index++) {
      const debt = debts[defaulted[index]];
      if (!debt) continue;
      const rating = lastLiveRatings[defaulted[index]];
      let paid = 0;
      for (const { guarantor, pays } of debt.cover) if (ratings[guarantor] !== defaultPlace) paid += pays[rating];
      totals[LOSS.net] += weight * (debt.losses[rating] - paid);
      totals[LOSS.covered] += weight * paid;
    }
  };
}
