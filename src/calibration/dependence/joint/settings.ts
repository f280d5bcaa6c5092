// The choices that a joint fit leaves to its user.
import type { Day } from "../../../common/days.ts";
import { badInput } from "../../../common/errors.ts";
import { caution, type Notice } from "../../../common/notices.ts";
import { checkWindow } from "../../histories/estimate.ts";
import { checkCoverage } from "../../intervals.ts";
import { DURATION_FIELDS, durationInDays, type Channel } from "./contagion.ts";
import { PERIOD_MONTHS, periodBoundaries } from "./periods.ts";

export interface JointSettings {
  /** Whether to look for a cycle. */
  cycle: boolean;
  periodMonths: number;
  /** Years for which a default acts. Sectors are fitted only if they have a duration. */
  linkDuration: number;
  groupDuration: number;
  sectorDuration?: number;
  level: number;
}

export const USUAL_SETTINGS: JointSettings = {
  cycle: true,
  periodMonths: 3,
  linkDuration: 1,
  groupDuration: 1,
  level: 0.95,
};

export const FEWEST_FOR_CYCLE = { periods: 12, falls: 30 };

/** All that can be checked before the histories are read. */
export function checkJointSettings(window: { from: Day; to: Day }, settings: JointSettings): void {
  const { cycle, periodMonths, level } = settings;
  checkWindow(window, "history.");
  checkCoverage(level);
  if (!PERIOD_MONTHS.includes(periodMonths)) {
    throw badInput(`periodMonths must be 1, 3, 6 or 12, but is ${periodMonths}.`, {
      reason: "NOT_AN_OPTION",
      path: "periodMonths",
      values: { value: periodMonths, options: PERIOD_MONTHS },
    });
  }
  for (const field of Object.values(DURATION_FIELDS)) {
    if (settings[field] !== undefined) durationInDays(field, settings[field]);
  }
  if (cycle) refuseTooFew("periods", periodBoundaries(window.from, window.to, periodMonths).length - 1);
}

export function refuseTooFew(what: keyof typeof FEWEST_FOR_CYCLE, count: number): void {
  const fewest = FEWEST_FOR_CYCLE[what];
  if (count >= fewest) return;
  const remedy = what === "periods" ? "Widen the window, lower periodMonths" : "Widen the window";
  throw badInput(
    `A cycle needs at least ${fewest} ${what}, but the window has ${count}. ${remedy}, or set cycle to false.`,
    {
      reason: what === "periods" ? "TOO_FEW_PERIODS" : "TOO_FEW_EVENTS",
      path: "history",
      values: { [what]: count, fewest },
    },
  );
}

export function unusedSettingWarnings(settings: JointSettings, channels: Channel[]): Notice[] {
  const used = [...channels.map((channel) => DURATION_FIELDS[channel]), settings.cycle && "periodMonths"];
  const purposes = { periodMonths: "cycle", linkDuration: "links or guarantees", groupDuration: "groups" };
  return (Object.keys(purposes) as (keyof typeof purposes)[])
    .filter((path) => settings[path] !== USUAL_SETTINGS[path] && !used.includes(path))
    .map((path) =>
      caution(`${path} changes nothing, because the fit has no ${purposes[path]}.`, {
        reason: "UNUSED_ARGUMENT",
        path,
      }),
    );
}
