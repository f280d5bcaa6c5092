// Calibration's entry points: each takes one plain input.
import { dayNumber } from "../common/days.ts";
import { limitExceeded } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";
import { transitionMatrix } from "../model/generator.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { fitGenerator, type GeneratorMethod } from "./fits/fit-generator.ts";
import { estimateMigrations, type MigrationEstimate, type Study } from "./histories/estimate.ts";
import { generatorFor } from "./histories/generator.ts";
import { unpackHistories, type PackedHistories } from "./histories/unpack.ts";
import type { ObservedMatrix } from "./observed.ts";

interface HistoryTask {
  packed: PackedHistories;
  study: Study;
}

/** More than this, and the column of sectors holds something else. */
const MOST_SECTORS = 1000;

export const estimateAll = ({ packed, study }: HistoryTask) =>
  estimateMigrations(packed.ratings, unpackHistories(packed, dayNumber(study.to)), study);

/** By name, and last those with no sector. A sector in which nobody was observed is left out. */
export function estimateSectors({ packed, study }: HistoryTask): (MigrationEstimate & { sector?: string })[] {
  const groups = groupBy(unpackHistories(packed, dayNumber(study.to)), ({ sector }) => sector);
  if (groups.size > MOST_SECTORS) {
    throw limitExceeded(`${groups.size} sectors are more than ${MOST_SECTORS}. Ask migrations for one at a time.`, {
      reason: "TOO_MANY_SECTORS",
      values: { sectors: groups.size, most: MOST_SECTORS },
    });
  }
  return [...groups.keys()]
    .sort()
    .map((sector) => ({ ...estimateMigrations(packed.ratings, groups.get(sector) ?? [], study), sector }))
    .filter(({ obligorCount }) => obligorCount > 0);
}

export const matrixOver = ({ rates, horizon }: { rates: Matrix; horizon: number }) => transitionMatrix(rates, horizon);

export const fitToEstimate = (input: { estimate: MigrationEstimate; method?: GeneratorMethod }) =>
  generatorFor(input.estimate, input.method);

export const fitToMatrix = (input: { observed: ObservedMatrix; method: GeneratorMethod }) =>
  fitGenerator(input.observed, input.method);
