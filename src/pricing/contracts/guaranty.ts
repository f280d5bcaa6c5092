// The loss on a name is notional · (1 − recovery) if it has defaulted by maturity, less the shares of those of its
// guarantors that are then alive. Every figure here is a difference of the present value of that loss between worlds.
import { groupBy, range, sum } from "../../common/lists.ts";
import { isInert, scaleEffect } from "../../model/effects.ts";
import { withGuaranteeLinks, type Guarantee } from "../../model/guarantees.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { findRoot } from "../../numerics/roots.ts";
import type { HorizonClaim, Valuation } from "../claims.ts";
import { lagrangeWeights } from "../exact/closed-form.ts";
import { reachedFrom, splitByScope } from "../influence.ts";

export interface Guaranty {
  guarantees: Guarantee[];
  maturity: number;
}

interface World {
  network: Network;
  /** Those that pay. */
  guarantees: Guarantee[];
}

/** Present values in one world. */
interface Losses {
  /** Were no guarantee to pay. */
  gross: number;
  /** What the guarantors pay. */
  covered: number;
}

/** The network in which the guarantees act through `guaranteeEffect`, at `scale` times its strength. */
function guaranteedNetwork(network: Network, guarantees: Guarantee[], scale = 1): Network {
  const guaranteeEffect = scaleEffect(network.guaranteeEffect, scale, network.rates);
  return withGuaranteeLinks({ ...network, guaranteeEffect }, guarantees);
}

/** The value, the mitigation and the contagion cost. */
export function guarantyValuation(network: Network, { guarantees, maturity }: Guaranty, scale = 1): Valuation {
  const contagious = guaranteedNetwork(network, guarantees, scale);
  const worlds = (isInert(contagious.guaranteeEffect) ? [network] : [network, contagious]).map((each) => ({
    network: each,
    guarantees,
  }));
  return compareWorlds(worlds, guarantees, maturity, ([calm, stressed = calm]) => {
    const contagionCost = netOf(stressed) - netOf(calm);
    return [calm.covered - contagionCost, calm.covered, contagionCost];
  });
}

/** What the lender would lose by dropping one guarantee and its contagion, while the others stay. */
export function guaranteeWorth(network: Network, { guarantees, maturity }: Guaranty, index: number): Valuation {
  const worlds = [guarantees.toSpliced(index, 1), guarantees].map((kept) => ({
    network: guaranteedNetwork(network, kept),
    guarantees: kept,
  }));
  return compareWorlds(worlds, [guarantees[index]], maturity, ([without, within]) => [netOf(without) - netOf(within)]);
}

/** Chebyshev points on [−1, 1]. */
const SCALE_NODES = range(5).map((node) => -Math.cos((Math.PI * node) / 4));

/** The scale on `guaranteeEffect`, between `low` and `high` or near them, at which the value is zero. */
export function breakEvenValuation(
  network: Network,
  { guarantees, maturity }: Guaranty,
  low: number,
  high: number,
): Valuation {
  const scaleAt = (node: number) => low * (high / low) ** ((node + 1) / 2);
  const networks = [network, ...SCALE_NODES.map((node) => guaranteedNetwork(network, guarantees, scaleAt(node)))];
  const worlds = networks.map((each) => ({ network: each, guarantees }));
  return compareWorlds(worlds, guarantees, maturity, ([calm, ...stressed]) => {
    const valueAt = (x: number) =>
      sum(lagrangeWeights(SCALE_NODES, x).map((weight, node) => weight * (calm.gross - netOf(stressed[node]))));
    const reach = [1, 1.5, 3].find((x) => valueAt(-x) * valueAt(x) <= 0);
    return [reach === undefined ? NaN : scaleAt(findRoot(valueAt, -reach, reach))];
  });
}

const netOf = ({ gross, covered }: Losses) => gross - covered;

/** The last world has every link that any has. The worlds differ only through the guarantees in `changed`. */
function compareWorlds(
  worlds: World[],
  changed: Guarantee[],
  maturity: number,
  conclude: (losses: Losses[]) => number[],
): Valuation {
  const { network, guarantees } = worlds[worlds.length - 1];
  const byDebtor = (list: Guarantee[]) =>
    groupBy(
      list.filter(({ share }) => share > 0),
      ({ debtor }) => debtor,
    );
  const allCovers = byDebtor(guarantees);
  const guarantorsOf = (debtor: number) => allCovers.get(debtor)?.map(({ guarantor }) => guarantor) ?? [];
  // A debt's loss can differ only if its cover does, or if contagion reaches its debtor or one of its guarantors.
  const reached = new Set(
    isInert(network.guaranteeEffect)
      ? []
      : reachedFrom(
          network,
          changed.map(({ guarantor }) => guarantor),
        ),
  );
  const touched = [...changed, ...guarantees.filter(({ guarantor }) => reached.has(guarantor))].map(
    ({ debtor }) => debtor,
  );
  const debtors = [...new Set([...touched, ...reached])]
    .filter((place) => network.names[place].notional > 0)
    .sort((a, b) => a - b);
  const covers = worlds.map((world) => (world.guarantees === guarantees ? allCovers : byDebtor(world.guarantees)));
  return {
    items: debtors,
    split: () => splitByScope(network, debtors, (debtor) => [debtor, ...guarantorsOf(debtor)]),
    claims(items) {
      const names = [...new Set([...items, ...items.flatMap(guarantorsOf)])];
      return items.length === 0
        ? []
        : worlds.map((world, index) => lossClaim(world.network, names, items.length, covers[index], maturity));
    },
    conclude(parts) {
      const total = (world: number, place: number) => sum(parts.map(({ values }) => values[world]?.[place] ?? 0));
      return conclude(worlds.map((_, world) => ({ gross: total(world, 0), covered: total(world, 1) })));
    },
  };
}

/** The `Losses` on the first `debts` of `names`, which include their guarantors. */
function lossClaim(
  network: Network,
  names: number[],
  debts: number,
  covers: Map<number, Guarantee[]>,
  maturity: number,
): HorizonClaim {
  const positions = new Map(names.map((place, position) => [place, position]));
  const debtors = names.slice(0, debts).map((place) => {
    const { notional, recovery } = network.names[place];
    const cover = (covers.get(place) ?? []).map(({ guarantor, share }) => ({
      guarantor: positions.get(guarantor) as number,
      share,
    }));
    return { losses: recovery.map((recovered) => notional * (1 - recovered)), cover };
  });
  const defaultPlace = defaultRating(network);
  return {
    kind: "horizon",
    network,
    names,
    horizon: maturity,
    discounted: true,
    size: 2,
    distinguish: (position, rating) => (position < debts ? debtors[position].losses[rating] : 0),
    pay({ defaulted, defaults, ratings, lastLiveRatings }, weight, totals) {
      for (let index = 0; index < defaults; index++) {
        const position = defaulted[index];
        if (position >= debts) continue;
        const { losses, cover } = debtors[position];
        const loss = weight * losses[lastLiveRatings[position]];
        totals[0] += loss;
        for (const { guarantor, share } of cover) if (ratings[guarantor] !== defaultPlace) totals[1] += share * loss;
      }
    },
  };
}
