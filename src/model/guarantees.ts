import { checkFraction } from "../common/checks.ts";
import { badInput, quote } from "../common/errors.ts";
import { toDigits } from "../common/numbers.ts";
import { inDefault, type Link } from "./credit-model.ts";
import { isInert } from "./effects.ts";
import { nameFinder, type Network } from "./network.ts";
import type { GuaranteeSpec } from "./spec.ts";

/** Between places in a network's names. */
export interface Guarantee {
  guarantor: number;
  debtor: number;
  share: number;
}

export function bindGuarantees(network: Network, specs: GuaranteeSpec[]): Guarantee[] {
  const placeOf = nameFinder(network.names);
  const covered = new Map<string, number>();
  return specs.map(({ guarantor, debtor, share = 1 }, index) => {
    const field = `guarantees[${index}]`;
    if (guarantor === debtor) throw badInput(`${field}: ${quote(debtor)} cannot guarantee itself.`);
    const total = (covered.get(debtor) ?? 0) + checkFraction(`${field}.share`, share);
    if (total > 1 + 1e-12) {
      const shown = toDigits(total, 12);
      throw badInput(`The shares guaranteed on ${quote(debtor)} sum to ${shown}. Lower them to at most 1.`);
    }
    covered.set(debtor, total);
    return { guarantor: placeOf(`${field}.guarantor`, guarantor), debtor: placeOf(`${field}.debtor`, debtor), share };
  });
}

/**
 * The network with `guaranteeEffect` as links from each debtor to its guarantors, after the model's own links.
 * A pair is linked once however many guarantees it has, and not at all for a share of zero.
 */
export function withGuaranteeLinks(network: Network, guarantees: readonly Guarantee[]): Network {
  const effect = network.guaranteeEffect;
  if (isInert(effect)) return network;
  const when = inDefault(network.ratings);
  const links = new Map<number, Link>();
  for (const { debtor, guarantor, share } of guarantees) {
    if (share > 0)
      links.set(debtor * network.names.length + guarantor, { source: debtor, target: guarantor, when, effect });
  }
  return { ...network, links: [...network.links, ...links.values()] };
}
