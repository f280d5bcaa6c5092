// A guarantor or a link's source often has its rating or pd only from its own rows, and those may be in just one of two
// books that are compared.
import { isLive } from "../../model/exposure.ts";
import { linksThatReach } from "../../model/links.ts";
import type { ObligorTraits, Position } from "../../model/positions.ts";
import type { BookInputs } from "../inputs.ts";
import { guaranteedShare, inOrderOfId, rosterOf, type Roster } from "../roster.ts";

/** The names that bear on the risk of these positions, and have none of their own. */
export function namesWithoutRows({ model, asOf }: BookInputs, positions: Position[]): string[] {
  const obligors = new Set(positions.map(({ obligor }) => obligor));
  const guarantors = new Set<string>();
  for (const position of positions) {
    if (guaranteedShare(position) === 0 || obligors.has(position.guarantor!)) continue;
    if (isLive(position, asOf)) guarantors.add(position.guarantor!);
  }
  return [...guarantors, ...linksThatReach(model.links ?? [], [...obligors, ...guarantors]).sources];
}

/** The roster in order of id, with `borrowed` traits for some names that have no positions. */
export function rosterWith(inputs: BookInputs, positions: Position[], borrowed: Map<string, ObligorTraits>): Roster {
  const carriers = new Set([...borrowed].map(([obligor, traits]): Position => ({ ...traits, obligor, exposure: 0 })));
  const roster = inOrderOfId(rosterOf(inputs, [...positions, ...carriers]));
  if (carriers.size === 0) return roster;
  return { ...roster, positions: roster.positions.filter((position) => !carriers.has(position)) };
}
