// From histories and pairs to the evidence for a joint fit, with the refusals where that is too little.
import { dayNumber, type Day } from "../../../common/days.ts";
import { badInput } from "../../../common/errors.ts";
import { sum } from "../../../common/lists.ts";
import { caution, type Notice } from "../../../common/notices.ts";
import { dataGapWarnings } from "../../histories/data-gaps.ts";
import { cutSpells, UNRATED, type History } from "../../histories/spells.ts";
import { setAsideWarnings } from "../../histories/warnings.ts";
import type { HistoryWindow } from "../cohorts.ts";
import { defaultDays, DURATION_FIELDS, durationInDays, pairWindows, peerWindows, type Channel } from "./contagion.ts";
import {
  bindPairs,
  checkListedLinks,
  sameDayWarnings,
  unknownObligorWarnings,
  type GroupMember,
  type Pair,
} from "./pairs.ts";
import { periodBoundaries, periodForDates } from "./periods.ts";
import {
  checkJointSettings,
  FEWEST_FOR_CYCLE,
  refuseTooFew,
  unusedSettingWarnings,
  type JointSettings,
} from "./settings.ts";
import { tallyFalls, type Tally } from "./tally.ts";

/** A channel is fitted if it is given. Only `links` may not name an obligor that has no history. */
export interface Connections {
  links?: Pair[];
  /** They share the multiplier of `links`. */
  storedLinks?: Pair[];
  guarantees?: Pair[];
  groups?: GroupMember[];
}

export interface ObservedEffect {
  channel: Channel;
  duration: number;
  /** How many distinct pairs, or groups or sectors, there were. */
  connections: number;
  /** While it was active. */
  falls: number;
  years: number;
}

export interface JointEvidence extends Tally {
  ratings: string[];
  from: Day;
  to: Day;
  settings: JointSettings;
  /** `from`, then the last day of each period. */
  boundaries: number[];
  /** In the order of each regime's `powers`. */
  effects: ObservedEffect[];
  obligorCount: number;
  warnings: Notice[];
}

/** What the fitted model's effects are to act on. */
export interface Targets {
  /** Those whose ends are both live at `to`. An old default would act again at time 0. */
  links: Pair[];
  sectors: string[];
}

export function gatherEvidence(history: HistoryWindow, given: JointSettings, connections: Connections) {
  const { ratings, histories, from, to } = history;
  checkJointSettings(history, given);
  const window = { start: dayNumber(from), end: dayNumber(to) };
  const cut = cutSpells(histories, ratings.length, window);
  const { periodMonths, warnings: ofPeriods } = given.cycle
    ? periodForDates(cut.spells, history, { months: given.periodMonths, fewestPeriods: FEWEST_FOR_CYCLE.periods })
    : { periodMonths: given.periodMonths, warnings: [] };
  const settings = { ...given, periodMonths };
  const boundaries = periodBoundaries(from, to, settings.periodMonths);
  const { channels, links, sectors, warnings } = openChannels(history, settings, connections, cut);
  const windows = channels.map(({ windowsOf }) => windowsOf);
  const tally = tallyFalls(cut, ratings.length, boundaries, windows);
  const allFalls = sum(tally.falls);
  if (allFalls === 0) {
    const message = `Nobody was downgraded or defaulted between ${from} and ${to}. Check the window against the scale's coverage.`;
    throw badInput(`There are no falls to fit. ${message}`, {
      reason: "NO_FALLS",
      path: "history",
      values: { from, to },
    });
  }
  if (settings.cycle) refuseTooFew("falls", allFalls);
  const effects = channels.map(({ channel, duration, connections }, k): ObservedEffect => {
    const active = tally.regimes.filter(({ powers }) => powers[k] > 0);
    const [falls, years] = [sum(active.map(({ falls }) => falls)), sum(active.map(({ years }) => sum(years)))];
    return { channel, duration, connections, falls, years };
  });
  effects.forEach((effect, k) => refuseUnfittable(effect, k, effects, tally));
  warnings.push(
    ...ofPeriods,
    ...unusedSettingWarnings(
      settings,
      effects.map(({ channel }) => channel),
    ),
    ...dataGapWarnings(histories, ratings.length, window),
    ...setAsideWarnings({ ...cut.setAside, withdrawnFromCohort: 0 }, false),
  );
  const isLive = (obligor: number) => isLiveOn(window.end, histories[obligor], ratings.length - 1);
  const kept = links.filter(({ source, target }) => isLive(source) && isLive(target));
  const { obligorCount } = cut;
  const evidence: JointEvidence = {
    ...tally,
    ratings,
    from,
    to,
    settings,
    boundaries,
    effects,
    obligorCount,
    warnings,
  };
  const targets: Targets = {
    links: kept.map(({ source, target }) => ({ source: histories[source].id, target: histories[target].id })),
    sectors,
  };
  return { evidence, targets };
}

function openChannels(
  { ratings, histories }: HistoryWindow,
  settings: JointSettings,
  { links: listed, storedLinks, guarantees, groups }: Connections,
  cut: ReturnType<typeof cutSpells>,
) {
  const places = new Map(histories.map(({ id }, place) => [id, place]));
  const defaults = histories.map((history) => defaultDays(history, ratings.length - 1));
  const warnings: Notice[] = [];
  const lasting = (channel: Channel) => {
    const duration = settings[DURATION_FIELDS[channel]] as number;
    return { channel, duration, days: durationInDays(DURATION_FIELDS[channel], duration) };
  };
  const ofPairs = (channel: Channel, pairs: Pair[]) => {
    const [{ days, ...effect }, bound] = [lasting(channel), bindPairs(pairs, places)];
    const named = pairs.flatMap(({ source, target }) => [source, target]);
    warnings.push(...unknownObligorWarnings(channel, named, places), ...sameDayWarnings(channel, bound, defaults, cut));
    return { ...effect, bound, connections: bound.length, windowsOf: pairWindows(defaults, bound, days) };
  };
  const ofLabels = (channel: Channel, labels: (string | undefined)[]) => {
    const { days, ...effect } = lasting(channel);
    const distinct = [...new Set(labels)].filter((label) => label !== undefined).sort();
    return { ...effect, distinct, connections: distinct.length, windowsOf: peerWindows(defaults, labels, days) };
  };
  checkListedLinks(listed ?? [], places);
  const links = (listed ?? storedLinks) && ofPairs("links", [...(listed ?? []), ...(storedLinks ?? [])]);
  const guaranteed = guarantees && ofPairs("guarantees", guarantees);
  const groupOf = new Map(groups?.map(({ obligor, group }) => [obligor, group]));
  const grouped =
    groups &&
    ofLabels(
      "groups",
      histories.map(({ id }) => groupOf.get(id)),
    );
  const sectors =
    settings.sectorDuration === undefined
      ? undefined
      : ofLabels(
          "sectors",
          histories.map(({ sector }) => sector),
        );
  warnings.push(...unknownObligorWarnings("groups", [...groupOf.keys()], places));
  if (sectors) warnings.push(...sectorlessWarnings(histories));
  return {
    channels: [links, guaranteed, grouped, sectors].filter((channel) => channel !== undefined),
    links: links?.bound ?? [],
    sectors: sectors?.distinct ?? [],
    warnings,
  };
}

function isLiveOn(day: number, { days, ratings }: History, defaulted: number): boolean {
  const held = ratings[days.findLastIndex((recorded) => recorded <= day)] ?? UNRATED;
  return held !== UNRATED && held !== defaulted;
}

function refuseUnfittable(effect: ObservedEffect, place: number, effects: ObservedEffect[], tally: Tally): void {
  const { channel, connections, falls } = effect;
  const path = DURATION_FIELDS[channel];
  const refusal = (reason: string, why: string) =>
    badInput(`The effect of the ${channel} cannot be estimated: ${why}`, { reason, path, values: { channel, falls } });
  const remedy = channel === "sectors" ? "Import them with the history, or leave them out." : "Leave them out.";
  if (connections === 0) throw refusal("NO_CONNECTIONS", `the obligors on the scale have no ${channel}. ${remedy}`);
  if (falls === 0) {
    throw refusal("NO_FALL_UNDER_EFFECT", `nobody fell while it was active. Give more ${channel} or a longer ${path}.`);
  }
  if (falls === sum(tally.falls)) {
    throw refusal("NO_FALL_OUTSIDE_EFFECT", `every fall came while it was active. Give a shorter ${path}.`);
  }
  const twin = effects.slice(0, place).find((_, k) => tally.regimes.every(({ powers }) => powers[k] === powers[place]));
  if (twin) throw refusal("EFFECTS_COINCIDE", `it acts just when that of the ${twin.channel} does. Fit one of them.`);
}

function sectorlessWarnings(histories: History[]): Notice[] {
  const count = histories.filter(({ sector }) => sector === undefined).length;
  if (count === 0) return [];
  const message = `Obligors without a sector, which neither set off a sector's effect nor feel it: ${count}.`;
  return [caution(message, { reason: "OBLIGORS_WITHOUT_SECTOR", path: "sectorDuration", values: { count } })];
}
