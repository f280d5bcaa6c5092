// What the data behind a joint fit cannot tell.
import { yearsBetween } from "../../../common/days.ts";
import { listSome, inQuotes } from "../../../common/errors.ts";
import { sum } from "../../../common/lists.ts";
import { caution, info, serious, type Notice } from "../../../common/notices.ts";
import { toDigits } from "../../../common/numbers.ts";
import { risklessWarnings, unobservedWarnings } from "../../observed.ts";
import { shortHistoryWarnings, SIGNIFICANCE } from "../inference.ts";
import { DURATION_FIELDS, type Channel } from "./contagion.ts";
import type { JointEvidence } from "./evidence.ts";
import type { FittedEffect, JointFit } from "./joint-fit.ts";

type Fit = Omit<JointFit, "warnings">;

const FEW_FALLS = 10;
const NEARLY_ALWAYS = 0.9;

const percent = (share: number) => `${Math.round(100 * share)}%`;

/** `atLimit` names the estimates that ended at a limit of the search. */
export function jointWarnings(fit: Fit, evidence: JointEvidence, found: { atLimit: string[]; keptLinks: number }) {
  const { ratings, generator, unobservedRatings } = fit;
  return [
    ...shortHistoryWarnings(yearsBetween(evidence.from, evidence.to)),
    ...found.atLimit.map((parameter) =>
      serious(`The estimate of ${parameter} is at a limit of the search, so the data do not fix it.`, {
        reason: "ESTIMATE_AT_LIMIT",
        values: { parameter },
      }),
    ),
    ...cycleWarnings(fit, evidence),
    ...evidence.effects.flatMap(({ channel }) => effectWarnings(channel, fit[channel] as FittedEffect, fit)),
    ...contagionWarnings(fit, evidence),
    ...droppedLinkWarnings(fit, found.keptLinks, evidence.to),
    ...unobservedWarnings(unobservedRatings),
    ...risklessWarnings({ ratings, rates: generator }, unobservedRatings),
    ...defaultlessWarnings(fit),
  ];
}

function cycleWarnings({ cycle, cycleTest }: Fit, { effects }: JointEvidence): Notice[] {
  if (!cycleTest) {
    if (effects.length === 0) return [];
    const message = "No cycle was looked for, so bad years pass for contagion. Set cycle to true to tell them apart.";
    return [serious(message, { reason: "CYCLE_IGNORED", path: "cycle" })];
  }
  if (cycleTest.pValue <= SIGNIFICANCE) return [];
  const outcome = cycle ? "It is in the model, but may be chance." : "The model has none.";
  const message = `The data do not show a cycle (p-value ${toDigits(cycleTest.pValue, 2)}). ${outcome}`;
  return [serious(message, { reason: "NOT_SIGNIFICANT", values: { parameter: "cycle", ...cycleTest } })];
}

function effectWarnings(channel: Channel, { multiplier, test, falls, years }: FittedEffect, { sample }: Fit): Notice[] {
  const warnings: Notice[] = [];
  const shown = `The multiplier of the ${channel}, ${toDigits(multiplier.value, 3)},`;
  if (test.pValue > SIGNIFICANCE) {
    const message = `${shown} may be chance: the data do not show that it differs from 1 (p-value ${toDigits(test.pValue, 2)}).`;
    warnings.push(serious(message, { reason: "NOT_SIGNIFICANT", values: { parameter: channel, ...test } }));
  }
  if (falls < FEW_FALLS) {
    const message = `${shown} rests on very few falls: ${falls}.`;
    warnings.push(serious(message, { reason: "FEW_FALLS", values: { channel, falls } }));
  }
  const share = years / sample.years;
  if (share > NEARLY_ALWAYS) {
    const path = DURATION_FIELDS[channel];
    const message = `${shown} was active ${percent(share)} of the time, so it is hard to tell from the plain rates. Try a shorter ${path}.`;
    warnings.push(serious(message, { reason: "NEARLY_ALWAYS_ACTIVE", path, values: { channel, share } }));
  }
  return warnings;
}

function contagionWarnings(fit: Fit, { effects, regimes, to }: JointEvidence): Notice[] {
  if (effects.length === 0) return [];
  const multipliers = effects.map(({ channel }) => (fit[channel] as FittedEffect).multiplier.value);
  const fallsWithout = regimes.map(({ powers, falls }) =>
    powers.reduce((left, power, k) => left / multipliers[k] ** power, falls),
  );
  const share = 1 - sum(fallsWithout) / fit.sample.falls;
  const safer = `It accounts for ${percent(share)} of the falls, so a name looks safer if it is priced without the others.`;
  const warnings = [
    (share > 0.05 ? caution : info)(`The generator excludes contagion.${share >= 0.005 ? ` ${safer}` : ""}`, {
      reason: "GENERATOR_EXCLUDES_CONTAGION",
      values: { share },
    }),
    info(`Effects that were running on ${to} are not carried forward: the model starts with none active.`, {
      reason: "EFFECTS_NOT_CARRIED_FORWARD",
      values: { to },
    }),
  ];
  if (fit.sectors) {
    const message =
      "A sector's own cycle looks like contagion, and these data cannot tell the two apart. Read the multiplier of " +
      "the sectors as both together.";
    warnings.unshift(caution(message, { reason: "SECTOR_CYCLE_LOOKS_LIKE_CONTAGION", path: "sectorDuration" }));
  }
  return warnings;
}

function droppedLinkWarnings({ links }: Fit, kept: number, to: string): Notice[] {
  if (!links || kept === links.connections) return [];
  const message = `The model keeps ${kept} of the ${links.connections} links. The others have an end without a live rating on ${to}.`;
  return [info(message, { reason: "LINKS_NOT_KEPT", path: "links", values: { kept, fitted: links.connections } })];
}

function defaultlessWarnings({ ratings, generator, unobservedRatings }: Fit): Notice[] {
  const defaulted = ratings.length - 1;
  const spared = ratings.filter(
    (rating, k) => k < defaulted && generator[k][defaulted] === 0 && !unobservedRatings.includes(rating),
  );
  if (spared.length === 0) return [];
  const message = `Nobody defaulted straight from ${listSome(spared.map(inQuotes), 30)}, so names there can default only after another move.`;
  return [caution(message, { reason: "RATING_WITHOUT_DEFAULTS", values: { ratings: spared } })];
}
