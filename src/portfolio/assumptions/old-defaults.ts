// A name that starts in default sets off its effects at time 0, however long ago it really defaulted.
import { inQuotes, MOST_QUOTED, someOf } from "../../common/errors.ts";
import { groupBy, range } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { isInert } from "../../model/effects.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { counted } from "./sizes.ts";

/**
 * `network` has the links of its guarantees. `fallen` are the names that were in default before any scenario, and
 * `owes` says whether a name has anything left to lose.
 */
export function oldDefaultNotices(network: Network, fallen: number[], owes: (place: number) => boolean): Notice[] {
  if (fallen.length === 0) return [];
  const { names, links, groupEffect } = network;
  const inDefault = defaultRating(network);
  const live = range(names.length).filter((place) => names[place].rating !== inDefault);
  const liveSectors = new Set(live.map((place) => names[place].sector));
  const sectorEffects = network.sectorEffects.filter(
    ({ sector, effect }) => !isInert(effect) && liveSectors.has(sector),
  );
  const sectors = new Set<string | undefined>(sectorEffects.map(({ sector }) => sector));
  const groups = new Set(isInert(groupEffect) ? [] : live.flatMap((place) => names[place].group ?? []));
  const sources = new Set<number>();
  for (const { source, target, when, effect } of links) {
    if (names[source].rating !== inDefault || names[target].rating === inDefault) continue;
    if (when[inDefault] && !isInert(effect)) sources.add(source);
  }
  const acting = fallen.filter((place) => {
    const { sector, group } = names[place];
    return sources.has(place) || sectors.has(sector) || (group !== undefined && groups.has(group));
  });
  if (acting.length === 0) return [];

  const bySector = groupBy(acting, (place) => names[place].sector);
  const [strongest] = sectorEffects
    .map(({ sector, effect, compounds }) => {
      const count = bySector.get(sector)?.length ?? 0;
      return { sector, multiplier: toDigits(effect.multiplier ** (compounds ? count : Math.min(1, count)), 3) };
    })
    .filter(({ multiplier }) => multiplier > 1 && multiplier < Infinity)
    .sort((a, b) => b.multiplier - a.multiplier);
  const repaid = acting.filter((place) => !owes(place)).length;
  const ids = acting.map((place) => names[place].id);
  const message = [
    `The effects of ${counted(acting.length, "name")} already in default still act, as if the default had just ` +
      `happened: ${someOf(ids)}.`,
    repaid > 0 && `Of these, ${repaid} no longer owe anything.`,
    strongest && `They multiply the rates of sector ${inQuotes(strongest.sector)} by ${strongest.multiplier}.`,
    "A duration counts from time 0 too. Leave out those whose harm the ratings already show.",
  ];
  return [
    (repaid > 0 ? serious : caution)(message.filter(Boolean).join(" "), {
      reason: "OLD_DEFAULTS_ACT",
      values: { count: acting.length, repaid, names: ids.slice(0, MOST_QUOTED), ...strongest },
    }),
  ];
}

export const fallenIn = (network: Network) =>
  range(network.names.length).filter((place) => network.names[place].rating === defaultRating(network));
