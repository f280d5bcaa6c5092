// The stored histories that an estimate rests on.
import { checkWindow } from "../../calibration/histories/estimate.ts";
import type { PackedHistories } from "../../calibration/histories/unpack.ts";
import { yearsBetween, type Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { WORK_PER, type Cost } from "../../common/work.ts";
import { loadHistories } from "../../store/histories.ts";
import type { Context } from "../context.ts";
import { mixedExampleWarnings } from "../examples.ts";
import { describeScale, holdScale, requireScale } from "../ratings/scales.ts";

export interface HistoryRequest {
  scale: string;
  from: Day;
  to: Day;
}

/** A `HistoryWindow` as it passes to a thread. */
export interface PackedWindow {
  packed: PackedHistories;
  eventCount: number;
  from: Day;
  to: Day;
}

export async function loadWindow(context: Context, { scale, from, to }: HistoryRequest, withSectors: boolean) {
  checkWindow({ from, to }, "history.");
  const { ratings } = await requireScale(context, scale);
  const { eventCount, ...packed } = await loadHistories(context.prisma, { scale, ratings, withSectors });
  // Had the scale gained a rating meanwhile, its events would have been read as withdrawals.
  await holdScale(context.prisma, { key: scale, ratings });
  if (eventCount === 0) {
    throw badInput(`The ${describeScale(scale)} has no histories. Import some with importRatingHistory.`, {
      reason: "NO_HISTORIES",
      path: "history.scale",
      values: { scale },
    });
  }
  const window: PackedWindow = { packed, eventCount, from, to };
  return { window, warnings: await mixedExampleWarnings(context, { scale }) };
}

/** To read the events, and to follow each through `stepsPerYear` steps in every year of the window. */
export const costOfWindow = ({ eventCount, from, to }: PackedWindow, stepsPerYear: number): Cost => [
  eventCount * (WORK_PER.ratingEvent + stepsPerYear * yearsBetween(from, to)),
  `${eventCount} rating events`,
];
