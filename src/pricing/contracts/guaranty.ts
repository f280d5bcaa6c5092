// Every figure here is a difference between worlds in the present value of the lender's loss.
import { range, sum } from "../../common/lists.ts";
import { isInert, scaleEffect } from "../../model/effects.ts";
import { withGuaranteeLinks, type Guarantee } from "../../model/guarantees.ts";
import type { Network } from "../../model/network.ts";
import { findRoot } from "../../numerics/roots.ts";
import { whole, type HorizonClaim, type Valuation } from "../claims.ts";
import { lagrangeWeights } from "../exact/closed-form.ts";
import { scopeOf, splitByScope } from "../influence.ts";
import { debtsAtStake, LOSS, lossClaim, partiesTo, worldOf, type World } from "./losses.ts";

export interface Guaranty {
  guarantees: Guarantee[];
  maturity: number;
}

/** The scales on `guaranteeEffect` between which the value is interpolated, through this many `points`. */
export interface ScaleRange {
  low: number;
  high: number;
  points: number;
}

/** The world in which the guarantees pay, and act through `guaranteeEffect` at `scale` times its strength. */
function contagiousWorld(network: Network, guarantees: Guarantee[], scale = 1): World {
  const guaranteeEffect = scaleEffect(network.guaranteeEffect, scale, network.rates);
  return worldOf(withGuaranteeLinks({ ...network, guaranteeEffect }, guarantees), guarantees);
}

/** The value, the mitigation and the contagion cost. */
export function guarantyValuation(network: Network, { guarantees, maturity }: Guaranty, scale = 1): Valuation {
  const contagious = contagiousWorld(network, guarantees, scale);
  const worlds = [worldOf(network, guarantees), ...(isInert(contagious.network.guaranteeEffect) ? [] : [contagious])];
  return compareWorlds(worlds, debtsAtStake(contagious, guarantees), maturity, ([calm, stressed = calm]) => {
    const contagionCost = stressed.net - calm.net;
    return [calm.covered - contagionCost, calm.covered, contagionCost];
  });
}

/** What the lender would lose by dropping one guarantee and its contagion, while the others stay. */
export function guaranteeWorth(network: Network, { guarantees, maturity }: Guaranty, index: number): Valuation {
  const worlds = [guarantees.toSpliced(index, 1), guarantees].map((kept) => contagiousWorld(network, kept));
  const debtors = debtsAtStake(worlds[1], [guarantees[index]]);
  return compareWorlds(worlds, debtors, maturity, ([without, within]) => [without.net - within.net]);
}

/**
 * `guaranteeWorth` for each of `indexes`, laid out for simulation. Guarantees that the same names matter to share the
 * paths of the world that has them all, and a path is run again only without those that were called on it.
 */
export function sharedWorths(network: Network, { guarantees, maturity }: Guaranty, indexes: number[]): Valuation {
  const within = contagiousWorld(network, guarantees);
  const claims = indexes.flatMap((index): HorizonClaim[] => {
    const { debtor, guarantor } = guarantees[index];
    const debtors = debtsAtStake(within, [guarantees[index]]);
    const { places } = scopeOf(within.network, [...new Set([debtor, guarantor, ...partiesTo(within, debtors)])]);
    const terms = { names: places.sort((a, b) => a - b), debtors, maturity };
    const variantOf = {
      network: within.network,
      source: terms.names.indexOf(debtor),
      target: terms.names.indexOf(guarantor),
    };
    const without = lossClaim(contagiousWorld(network, guarantees.toSpliced(index, 1)), terms, false);
    return [lossClaim(within, terms, true), { ...without, variantOf }];
  });
  return whole(claims, (losses) => indexes.map((_, at) => losses[2 * at + 1][LOSS.net] - losses[2 * at][LOSS.net]));
}

/** The scale on `guaranteeEffect`, in the range or near it, at which the value is zero. */
export function breakEvenValuation(
  network: Network,
  { guarantees, maturity }: Guaranty,
  { low, high, points }: ScaleRange,
): Valuation {
  // Chebyshev points on [−1, 1].
  const nodes = range(points).map((node) => -Math.cos((Math.PI * node) / (points - 1)));
  const scaleAt = (node: number) => low * (high / low) ** ((node + 1) / 2);
  const contagious = nodes.map((node) => contagiousWorld(network, guarantees, scaleAt(node)));
  const worlds = [worldOf(network, guarantees), ...contagious];
  return compareWorlds(worlds, debtsAtStake(worlds[points], guarantees), maturity, ([calm, ...stressed]) => {
    const values = stressed.map(({ net }) => calm.net + calm.covered - net);
    const valueAt = (x: number) => sum(lagrangeWeights(nodes, x).map((weight, node) => weight * values[node]));
    const reach = [1, 1.5, 3].find((x) => valueAt(-x) * valueAt(x) <= 0);
    return [reach === undefined ? NaN : scaleAt(findRoot(valueAt, -reach, reach))];
  });
}

/** The first world is the reference. The last has every link and cover that any has. */
function compareWorlds(
  worlds: World[],
  debtors: number[],
  maturity: number,
  conclude: (losses: Record<keyof typeof LOSS, number>[]) => number[],
): Valuation {
  const fullest = worlds[worlds.length - 1];
  return {
    items: debtors,
    split: () => splitByScope(fullest.network, debtors, (debtor) => partiesTo(fullest, [debtor])),
    claims(items) {
      const terms = { names: partiesTo(fullest, items), debtors: items, maturity };
      return items.length === 0 ? [] : worlds.map((world, place) => lossClaim(world, terms, place === 0));
    },
    conclude(parts) {
      const total = (world: number, place: number) => sum(parts.map(({ values }) => values[world]?.[place] ?? 0));
      return conclude(worlds.map((_, world) => ({ net: total(world, LOSS.net), covered: total(world, LOSS.covered) })));
    },
  };
}
