// Pairs of obligors by their ids, bound to the histories.
import { checkDay, checkLabel, indexDistinct } from "../../../common/checks.ts";
import { dayNumber, type Day } from "../../../common/days.ts";
import { badInput, inQuotes, someOf } from "../../../common/errors.ts";
import { caution, type Notice } from "../../../common/notices.ts";
import type { Position } from "../../../model/positions.ts";
import type { Spells } from "../../histories/spells.ts";
import type { BoundPair, Channel } from "./contagion.ts";

/** The source's default acts on the target. For a guarantee, the debtor is the source. */
export interface Pair {
  source: string;
  target: string;
  /** The last day on which the source's default can act, if there is one. */
  until?: Day;
}

export interface GroupMember {
  obligor: string;
  group: string;
}

/** What `guaranteeEffect` and `groupEffect` act on. */
export interface BookConnections {
  guarantees: Pair[];
  groups: GroupMember[];
}

/** A book's guarantees, each for as long as its position is live, and its groups. */
export function connectionsOfBook(positions: readonly Position[]): BookConnections {
  return {
    guarantees: positions.flatMap(({ obligor, guarantor, guaranteedShare, maturity }) =>
      guarantor === undefined || guaranteedShare === 0 ? [] : [{ source: obligor, target: guarantor, until: maturity }],
    ),
    groups: positions.flatMap(({ obligor, group }) => (group === undefined ? [] : [{ obligor, group }])),
  };
}

/** Each obligor's place among the histories. */
export type Places = ReadonlyMap<string, number>;

/** For connections that come as plain rows. A stored book's have been checked. */
export function checkBookConnections({ guarantees = [], groups = [] }: Partial<BookConnections>): void {
  guarantees.forEach((pair, index) => checkPair(`guarantees[${index}]`, pair));
  indexDistinct(
    { label: "groups: obligor", path: "groups" },
    groups.map(({ obligor }) => obligor),
  );
  groups.forEach(({ group }, index) => checkLabel(`groups[${index}].group`, group));
}

/** Links that a user listed must join obligors that have histories. */
export function checkListedLinks(links: readonly Pair[], places: Places): void {
  links.forEach((pair, index) => {
    checkPair(`links[${index}]`, pair);
    for (const end of ["source", "target"] as const) checkKnown(`links[${index}].${end}`, pair[end], places);
  });
}

function checkPair(path: string, { source, target, until }: Pair): void {
  if (until !== undefined) checkDay(`${path}.until`, until);
  if (source !== target) return;
  throw badInput(`${path} links ${inQuotes(source)} to itself. Name another target.`, {
    reason: "LINK_TO_ITSELF",
    path,
    values: { name: source },
  });
}

function checkKnown(path: string, obligor: string, places: Places): void {
  if (places.has(obligor)) return;
  throw badInput(`${path} is ${inQuotes(obligor)}, which has no records on the scale. Correct it, or leave it out.`, {
    reason: "UNKNOWN_OBLIGOR",
    path,
    values: { obligor },
  });
}

/** Each pair once. One with an end that has no history is left out. */
export function bindPairs(pairs: readonly Pair[], places: Places): BoundPair[] {
  const bound = new Map<number, Required<BoundPair>>();
  for (const pair of pairs) {
    const [source, target] = [places.get(pair.source), places.get(pair.target)];
    if (source === undefined || target === undefined) continue;
    const key = source * places.size + target;
    const until = Math.max(pair.until ? dayNumber(pair.until) : Infinity, bound.get(key)?.until ?? -Infinity);
    bound.set(key, { source, target, until });
  }
  return [...bound.values()];
}

/** Of the `obligors` that a stored book or model names. */
export function unknownObligorWarnings(channel: Channel, obligors: string[], places: Places): Notice[] {
  const unknown = [...new Set(obligors.filter((obligor) => !places.has(obligor)))];
  if (unknown.length === 0) return [];
  const message = `Obligors in the ${channel} that have no records on the scale were left out: ${someOf(unknown)}.`;
  return [caution(message, { reason: "OBLIGORS_WITHOUT_HISTORY", values: { channel, count: unknown.length } })];
}

/** Dates cannot tell which of two events on one day came first. */
export function sameDayWarnings(
  channel: Channel,
  pairs: BoundPair[],
  defaults: number[][],
  { spells, starts }: { spells: Spells; starts: Int32Array },
): Notice[] {
  let count = 0;
  for (const { source, target } of pairs) {
    for (let spell = starts[target]; spell < starts[target + 1]; spell++) {
      if (spells.targets[spell] > spells.ratings[spell] && defaults[source].includes(spells.exits[spell])) count++;
    }
  }
  if (count === 0) return [];
  const message =
    `Falls on the same day as a source's default are not counted as contagion, so the multiplier of the ${channel} ` +
    `may be too low. There were ${count}.`;
  return [caution(message, { reason: "SAME_DAY_FALLS", values: { channel, count } })];
}
