// One row for each obligor with a live position. It is kept by column, so that it passes cheaply between threads.
import { Catalogue } from "../../common/buckets.ts";
import { exposureAtDefault } from "../../model/exposure.ts";
import { bindBook } from "../book.ts";
import type { BookInputs } from "../inputs.ts";
import { contributionsFrom } from "../measures/contributions.ts";
import type { AllowanceColumns } from "../regulatory/allowance.ts";
import type { CapitalColumns } from "../regulatory/capital.ts";

/** What adds up over positions. PD and LGD do so when they are weighted by the exposure at default. */
export const SUMS = [
  "positionCount",
  "exposureAtDefault",
  "weightedPd",
  "weightedLgd",
  "expectedLoss",
  "riskWeightedAssets",
  "allowance",
] as const;
export type Sum = (typeof SUMS)[number];
export type SumColumns = Record<Sum, Float64Array>;

export interface Labels {
  id: string[];
  group: (string | null)[];
  sector: (string | null)[];
  rating: (string | null)[];
}

export interface ObligorTable {
  /** `Labels`. */
  labelsJson: string;
  /** The model's, best first. Empty if it has none. */
  ratings: string[];
  sums: SumColumns;
  /** The contribution to the expected shortfall, and its standard error. */
  shortfall: Float64Array;
  shortfallError: Float64Array;
  hasCapital: boolean;
  /** Missing without an allowance. One obligor's positions can be in different stages, so these are summed apart. */
  stages?: { worst: Uint8Array; obligorCounts: number[]; sums: SumColumns };
}

export interface TableParts {
  inputs: BookInputs;
  capital?: CapitalColumns;
  allowance?: AllowanceColumns;
  /** The replayed tail, by obligor. */
  tail: Parameters<typeof contributionsFrom>[0];
}

export const STAGES = [1, 2, 3];

const sumColumns = (length: number) =>
  Object.fromEntries(SUMS.map((name) => [name, new Float64Array(length)])) as SumColumns;

export function tabulateObligors({ inputs, capital, allowance, tail }: TableParts): ObligorTable {
  const { holdings, network, roster } = bindBook(inputs);
  const obligors = new Catalogue<number>();
  const rowOf = holdings.map(({ name }) => obligors.placeOf(name));
  const names = obligors.values.map((place) => network.names[place]);
  const sumBy = (length: number, placeOf: (position: number) => number) => {
    const sums = sumColumns(length);
    holdings.forEach(({ position }, at) => {
      const [place, exposure] = [placeOf(at), exposureAtDefault(position)];
      sums.positionCount[place]++;
      sums.exposureAtDefault[place] += exposure;
      sums.allowance[place] += allowance?.allowance[at] ?? 0;
      if (!capital) return;
      sums.weightedPd[place] += exposure * capital.pd[at];
      sums.weightedLgd[place] += exposure * capital.lgd[at];
      sums.expectedLoss[place] += capital.expectedLoss[at];
      sums.riskWeightedAssets[place] += capital.riskWeightedAssets[at];
    });
    return sums;
  };
  const labels: Labels = {
    id: names.map(({ id }) => id),
    group: names.map(({ group }) => group ?? null),
    sector: names.map(({ sector }) => sector ?? null),
    rating: names.map(({ id, rating }) =>
      network.rated ? network.ratings[rating] : (roster.traits.get(id)?.rating ?? null),
    ),
  };
  const shares = new Map(contributionsFrom(tail).map(({ name, estimate }) => [name, estimate]));
  return {
    labelsJson: JSON.stringify(labels),
    ratings: network.rated ? network.ratings : [],
    sums: sumBy(names.length, (at) => rowOf[at]),
    shortfall: Float64Array.from(labels.id, (id) => shares.get(id)!.value),
    shortfallError: Float64Array.from(labels.id, (id) => shares.get(id)!.standardError),
    hasCapital: capital !== undefined,
    stages: allowance && {
      ...stagesOfObligors(names.length, rowOf, allowance.stage),
      sums: sumBy(STAGES.length, (at) => allowance.stage[at] - 1),
    },
  };
}

function stagesOfObligors(count: number, rowOf: number[], stageOf: Uint8Array) {
  const worst = new Uint8Array(count);
  const members = STAGES.map(() => new Set<number>());
  stageOf.forEach((stage, at) => {
    worst[rowOf[at]] = Math.max(worst[rowOf[at]], stage);
    members[stage - 1].add(rowOf[at]);
  });
  return { worst, obligorCounts: members.map(({ size }) => size) };
}
