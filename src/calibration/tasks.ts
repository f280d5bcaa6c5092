// What worker threads call. Histories come as the JSON of a `History[]`.
import { groupBy } from "../common/lists.ts";
import { transitionMatrix } from "../model/generator.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { fitGenerator, type GeneratorMethod } from "./fits/fit-generator.ts";
import { estimateMigrations, type MigrationEstimate, type Study } from "./histories/estimate.ts";
import { generatorFor } from "./histories/generator.ts";
import type { History } from "./histories/spells.ts";
import type { ObservedMatrix } from "./observed.ts";

interface HistoryTask {
  ratings: string[];
  json: string;
  study: Study;
}

const parse = (json: string) => JSON.parse(json) as History[];

export const estimateAll = ({ ratings, json, study }: HistoryTask) => estimateMigrations(ratings, parse(json), study);

/** By name, and last those with no sector. A sector in which nobody was observed is left out. */
export function estimateSectors({ ratings, json, study }: HistoryTask): (MigrationEstimate & { sector?: string })[] {
  const groups = groupBy(parse(json), ({ sector }) => sector ?? undefined);
  return [...groups.keys()]
    .sort()
    .map((sector) => ({ ...estimateMigrations(ratings, groups.get(sector) ?? [], study), sector }))
    .filter(({ obligorCount }) => obligorCount > 0);
}

export const matrixOver = ({ rates, horizon }: { rates: Matrix; horizon: number }) => transitionMatrix(rates, horizon);

export const fitToEstimate = (input: { estimate: MigrationEstimate; method?: GeneratorMethod }) =>
  generatorFor(input.estimate, input.method);

export const fitToMatrix = (input: { observed: ObservedMatrix; method: GeneratorMethod }) =>
  fitGenerator(input.observed, input.method);
