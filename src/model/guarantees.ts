import { checkFraction, checkNonNegative } from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import { toDigits } from "../common/numbers.ts";
import { remembered } from "../common/remembered.ts";
import { isInert, scaleEffect } from "./effects.ts";
import { inDefault, type Link } from "./links.ts";
import { nameFinder, type Network } from "./network.ts";
import type { GuaranteeSpec } from "./spec.ts";

/** Between places in a network's names. */
export interface Guarantee {
  guarantor: number;
  debtor: number;
  share: number;
  /** If the debtor has several `debts`, the share of each. `share` is then their mean before any move or scenario. */
  debtShares?: number[];
  /** Years. A later default of the debtor does not set off `guaranteeEffect`. */
  until?: number;
  /** How much of `guaranteeEffect` the guarantor takes from this debtor, over all their guarantees. 1 if omitted. */
  scale?: number;
}

export function bindGuarantees(network: Network, specs: GuaranteeSpec[]): Guarantee[] {
  const placeOf = nameFinder(network.names);
  const covered = new Map<string, number>();
  return specs.map(({ guarantor, debtor, share = 1, until, scale }, index) => {
    const path = `guarantees[${index}]`;
    if (guarantor === debtor) {
      throw badInput(`${path}: ${inQuotes(debtor)} cannot guarantee itself.`, {
        reason: "GUARANTEES_ITSELF",
        path,
        values: { name: debtor },
      });
    }
    const total = (covered.get(debtor) ?? 0) + checkFraction(`${path}.share`, share);
    if (total > 1 + 1e-12) {
      throw badInput(
        `The shares guaranteed on ${inQuotes(debtor)} sum to ${toDigits(total, 12)}. Lower them to at most 1.`,
        {
          reason: "SHARES_ABOVE_ONE",
          path: `${path}.share`,
          values: { name: debtor, total },
        },
      );
    }
    covered.set(debtor, total);
    return {
      guarantor: placeOf(`${path}.guarantor`, guarantor),
      debtor: placeOf(`${path}.debtor`, debtor),
      share,
      until: until === undefined || until === Infinity ? undefined : checkNonNegative(`${path}.until`, until),
      scale: scale === undefined ? undefined : checkFraction(`${path}.scale`, scale),
    };
  });
}

/**
 * The network with `guaranteeEffect` as links from each debtor to its guarantors, after the model's own links. A pair
 * is linked once, with the latest `until` and the largest `scale` of its guarantees, and not at all for a share of zero.
 */
export function withGuaranteeLinks(network: Network, guarantees: readonly Guarantee[]): Network {
  if (isInert(network.guaranteeEffect) || guarantees.length === 0) return network;
  const pairs = new Map<number, { source: number; target: number; until: number; scale: number }>();
  for (const { debtor, guarantor, share, until = Infinity, scale = 1 } of guarantees) {
    if (share === 0) continue;
    const key = debtor * network.names.length + guarantor;
    const pair = pairs.get(key);
    if (pair) Object.assign(pair, { until: Math.max(pair.until, until), scale: Math.max(pair.scale, scale) });
    else pairs.set(key, { source: debtor, target: guarantor, until, scale });
  }
  const when = inDefault(network.ratings);
  const effectAt = remembered((scale: number) => scaleEffect(network.guaranteeEffect, scale, network.rates));
  const links = Array.from(pairs.values(), ({ source, target, until, scale }): Link => {
    return { source, target, when, effect: effectAt(scale), until: until === Infinity ? undefined : until };
  });
  return { ...network, links: network.links.concat(links) };
}
