import { checkBetween, checkFraction, checkTime, indexDistinct } from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import { LARGEST_PARAMETER } from "../model/factors.ts";
import { nameFinder, type Network } from "../model/network.ts";
import { isLive } from "../pricing/influence.ts";

export interface SightingSpec {
  name: string;
  aliveAt?: number;
  defaultedAt?: number;
  defaultedBy?: number;
  recovery?: number;
}

export interface EvidenceSpec {
  now: number;
  sightings?: SightingSpec[];
  unnamedDefaults?: number[];
  signal?: number;
}

/** A name's default time is `defaultedAt`, or else lies after `aliveAt` and no later than any `defaultedBy`. */
export interface Sighting {
  /** Equal to `defaultedAt` where there is one. */
  aliveAt: number;
  defaultedAt?: number;
  defaultedBy?: number;
  recovery?: number;
}

export interface Evidence {
  now: number;
  /** By the name's place. A live name that has none is alive at `now`, unless it is one of the unnamed defaults. */
  sightings: Map<number, Sighting>;
  /** Ascending. */
  unnamedDefaults: number[];
  signal?: number;
}

export function bindEvidence(network: Network, spec: EvidenceSpec): Evidence {
  const { sightings: specs = [], signal } = spec;
  const now = checkTime("evidence.now", spec.now);
  const placeOf = nameFinder(network.names);
  const sighted = specs.map(({ name }) => name);
  indexDistinct("evidence.sightings", sighted);
  const sightings = new Map(
    specs.map((sighting, index) => {
      const place = placeOf(`evidence.sightings[${index}].name`, sighting.name);
      return [place, isLive(network, place) ? checkSighting(sighting) : checkSightingOfDefaulted(sighting)];
    }),
  );
  const unnamedDefaults = (spec.unnamedDefaults ?? []).toSorted((a, b) => a - b);
  unnamedDefaults.forEach((time) =>
    checkBetween(
      { label: "evidence.unnamedDefaults, which end at evidence.now,", path: "evidence.unnamedDefaults" },
      time,
      0,
      now,
    ),
  );
  const candidates = network.names.filter((_, place) => isLive(network, place) && !sightings.has(place)).length;
  if (unnamedDefaults.length > candidates) {
    throw badInput(
      `evidence.unnamedDefaults has ${unnamedDefaults.length} times, but only ${candidates} live names have no ` +
        "sighting. Leave out the defaults that a sighting names.",
      {
        reason: "TOO_MANY_UNNAMED_DEFAULTS",
        path: "evidence.unnamedDefaults",
        values: { defaults: unnamedDefaults.length, candidates },
      },
    );
  }
  const reach = LARGEST_PARAMETER * Math.sqrt(now);
  if (signal !== undefined) {
    const label = `evidence.signal, which starts at 0 and is seen at ${now},`;
    checkBetween({ label, path: "evidence.signal" }, signal, -reach, reach);
  }
  return { now, sightings, unnamedDefaults, signal: now === 0 ? undefined : signal };
}

function checkNumbers(spec: SightingSpec): void {
  const inSighting = (field: string) => ({
    label: `${field} in the sighting of ${inQuotes(spec.name)}`,
    path: "evidence.sightings",
  });
  for (const field of ["aliveAt", "defaultedAt", "defaultedBy"] as const) {
    if (spec[field] !== undefined) checkTime(inSighting(field), spec[field]);
  }
  if (spec.recovery !== undefined) checkFraction(inSighting("recovery"), spec.recovery);
}

function checkSighting(spec: SightingSpec): Sighting {
  checkNumbers(spec);
  const { aliveAt, defaultedAt, defaultedBy, recovery } = spec;
  const contradiction = (facts: string) =>
    badInput(`The sighting of ${inQuotes(spec.name)} contradicts itself: ${facts}. Correct one of the two.`, {
      reason: "CONTRADICTORY_SIGHTING",
      path: "evidence.sightings",
      values: { name: spec.name },
    });
  if (defaultedAt === undefined) {
    if (defaultedBy === undefined && recovery !== undefined) {
      throw badInput(
        `The sighting of ${inQuotes(spec.name)} has a recovery but no default. Add defaultedAt or defaultedBy.`,
        { reason: "RECOVERY_WITHOUT_DEFAULT", path: "evidence.sightings", values: { name: spec.name } },
      );
    }
    if (defaultedBy !== undefined && defaultedBy <= (aliveAt ?? 0)) {
      throw contradiction(`it was alive at ${aliveAt ?? 0}, but had defaulted by ${defaultedBy}`);
    }
    return { aliveAt: aliveAt ?? 0, defaultedBy, recovery };
  }
  if (aliveAt && aliveAt >= defaultedAt)
    throw contradiction(`it was alive at ${aliveAt}, but defaulted at ${defaultedAt}`);
  if (defaultedBy !== undefined && defaultedBy < defaultedAt) {
    throw contradiction(`it had defaulted by ${defaultedBy}, but defaulted at ${defaultedAt}`);
  }
  return { aliveAt: defaultedAt, defaultedAt, recovery };
}

/** Of a name that starts in default, only the recovery can be news. */
function checkSightingOfDefaulted(spec: SightingSpec): Sighting {
  checkNumbers(spec);
  if (!spec.aliveAt && !spec.defaultedAt) return { aliveAt: 0, defaultedAt: 0, recovery: spec.recovery };
  throw badInput(
    `${inQuotes(spec.name)} is in default at time 0, but its sighting has it alive later. Give it a live rating.`,
    { reason: "ALIVE_AFTER_DEFAULT", path: "evidence.sightings", values: { name: spec.name } },
  );
}

/** When a sighting's default became known, if it has one. */
export const newsTime = ({ defaultedAt, defaultedBy }: Sighting) => defaultedAt ?? defaultedBy;

/** A time in the course of the evidence, just before or just after the news of that time. */
export interface Moment {
  time: number;
  afterNews: boolean;
}

/** What was known at an earlier moment. The signal and all knowledge of the future arrive at `now`. */
export function evidenceAt(evidence: Evidence, { time, afterNews }: Moment): Evidence {
  if (time === evidence.now && afterNews) return evidence;
  const isKnown = (news = Infinity) => news < time || (afterNews && news === time);
  const asKnown = (sighting: Sighting) =>
    isKnown(newsTime(sighting)) ? sighting : { aliveAt: Math.min(time, sighting.aliveAt) };
  return {
    now: time,
    sightings: new Map([...evidence.sightings].map(([place, sighting]) => [place, asKnown(sighting)])),
    unnamedDefaults: evidence.unnamedDefaults.filter((news) => isKnown(news)),
  };
}
