// Who acts on whom, and on which days. A default on day d acts in (d, d + duration].
import { checkPositiveTime } from "../../../common/checks.ts";
import { DAYS_PER_YEAR } from "../../../common/days.ts";
import { badInput } from "../../../common/errors.ts";
import { groupBy, range } from "../../../common/lists.ts";
import { UNRATED, type History } from "../../histories/spells.ts";

/**
 * Each has a multiplier of its own. That of links and that of guarantees act once for each source that is acting. That
 * of groups and that of sectors act once while any other member is.
 */
export const CHANNELS = ["links", "guarantees", "groups", "sectors"] as const;
export type Channel = (typeof CHANNELS)[number];

/** The argument that gives each channel's duration. */
export const DURATION_FIELDS = {
  links: "linkDuration",
  guarantees: "linkDuration",
  groups: "groupDuration",
  sectors: "sectorDuration",
} as const satisfies Record<Channel, string>;

/** On day t, the multiplier acts (opens before t) − (closes before t) times. Both lists ascend. */
export interface Windows {
  opens: number[];
  closes: number[];
}

export const NEVER: Windows = { opens: [], closes: [] };

/** Between places among the histories. Only a default up to the day `until` acts. */
export interface BoundPair {
  source: number;
  target: number;
  until?: number;
}

export function durationInDays(field: string, years: number): number {
  const days = Math.round(checkPositiveTime(field, years) * DAYS_PER_YEAR);
  if (days >= 1) return days;
  throw badInput(`${field} is ${years} years, which is under a day. Histories are dated by the day, so give more.`, {
    reason: "DURATION_UNDER_A_DAY",
    path: field,
    values: { value: years },
  });
}

/** The days of the defaults that follow a live rating, even across a withdrawal. */
export function defaultDays({ days, ratings }: History, defaulted: number): number[] {
  const found: number[] = [];
  let wasLive = false;
  ratings.forEach((rating, record) => {
    if (rating === defaulted && wasLive) found.push(days[record]);
    if (rating !== UNRATED) wasLive = rating !== defaulted;
  });
  return found;
}

const ascending = (days: number[]) => days.sort((a, b) => a - b);

/** While any of one obligor's `defaults` acts. */
function windowsAfter(defaults: number[], duration: number): Windows {
  return {
    opens: defaults.filter((day, k) => k === 0 || day > defaults[k - 1] + duration),
    closes: defaults.map((day) => day + duration).filter((end, k) => !(defaults[k + 1] <= end)),
  };
}

/** For each obligor, the windows of its sources. `pairs` are distinct. */
export function pairWindows(defaults: number[][], pairs: BoundPair[], duration: number): (obligor: number) => Windows {
  const acting = pairs.filter(({ source }) => defaults[source].length > 0);
  const byTarget = groupBy(acting, ({ target }) => target);
  return (obligor) => {
    const sources = byTarget.get(obligor)?.map(({ source, until = Infinity }) =>
      windowsAfter(
        defaults[source].filter((day) => day <= until),
        duration,
      ),
    );
    if (!sources) return NEVER;
    return {
      opens: ascending(sources.flatMap(({ opens }) => opens)),
      closes: ascending(sources.flatMap(({ closes }) => closes)),
    };
  };
}

/** For each obligor, the windows in which another one with its label acts. An obligor may have no label. */
export function peerWindows(defaults: number[][], labels: (string | undefined)[], duration: number) {
  const defaulters = range(labels.length).filter((k) => labels[k] !== undefined && defaults[k].length > 0);
  const shared = new Map<string | undefined, Windows>();
  const alone = new Map(defaulters.map((obligor): [number, Windows] => [obligor, { opens: [], closes: [] }]));
  for (const [label, members] of groupBy(defaulters, (obligor) => labels[obligor])) {
    const changes = members.flatMap((obligor) => {
      const { opens, closes } = windowsAfter(defaults[obligor], duration);
      return [...opens, ...closes].map((day) => ({ day, obligor }));
    });
    const acting = new Set<number>();
    const anyone: Windows = { opens: [], closes: [] };
    const soleActor = () => (acting.size === 1 ? alone.get([...acting][0]) : undefined);
    for (const { day, obligor } of changes.sort((a, b) => a.day - b.day)) {
      soleActor()?.closes.push(day);
      if (acting.size === 0) anyone.opens.push(day);
      if (!acting.delete(obligor)) acting.add(obligor);
      if (acting.size === 0) anyone.closes.push(day);
      soleActor()?.opens.push(day);
    }
    shared.set(label, anyone);
  }
  return (obligor: number): Windows => {
    const [anyone, own] = [shared.get(labels[obligor]) ?? NEVER, alone.get(obligor)];
    if (!own?.opens.length) return anyone;
    // An obligor that is rated again after its default does not act on itself.
    return { opens: ascending([...anyone.opens, ...own.closes]), closes: ascending([...anyone.closes, ...own.opens]) };
  };
}
