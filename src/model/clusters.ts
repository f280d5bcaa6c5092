// The sectors and groups in which one member's default acts on the others.
import { groupBy, product } from "../common/lists.ts";
import { isInert, type Effect } from "./effects.ts";
import type { Network } from "./network.ts";

export interface Cluster {
  isSector: boolean;
  /** Places among the names, ascending. */
  members: number[];
  effects: { effect: Effect; compounds: boolean }[];
}

/** Sectors come first. */
export function clustersOf({ names, sectorEffects, groupEffect }: Network): Cluster[] {
  const membersBy = (trait: "sector" | "group") => groupBy(names.keys(), (place) => names[place][trait]);
  const active = sectorEffects.filter(({ effect }) => !isInert(effect));
  const bySector = active.length > 0 ? membersBy("sector") : undefined;
  const sectors = [...groupBy(active, ({ sector }) => sector)].map(([sector, own]): Cluster => {
    return { isSector: true, members: bySector?.get(sector) ?? [], effects: own };
  });
  const effects = [{ effect: groupEffect, compounds: false }];
  const groups = [...(isInert(groupEffect) ? [] : membersBy("group"))].flatMap(([group, members]) =>
    group === undefined ? [] : { isSector: false, members, effects },
  );
  return [...sectors, ...groups].filter(({ members }) => members.length > 1);
}

export function multipliersOf({ effects }: Cluster) {
  return {
    largestMultiplier: product(effects.map(({ effect }) => Math.max(1, effect.multiplier))),
    compounds: effects.some(({ effect, compounds }) => compounds && effect.multiplier > 1),
    weakens: effects.some(({ effect }) => effect.multiplier < 1),
  };
}
