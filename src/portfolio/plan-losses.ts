import { isInert } from "../model/effects.ts";
import { lossAtDefault } from "../model/exposure.ts";
import { withGuaranteeLinks } from "../model/guarantees.ts";
import { planSimulation, type SimulationPlan } from "../simulation/simulation.ts";
import { guaranteesOf, type Book } from "./book.ts";
import { lossTable, type LossTable } from "./loss-table.ts";

export interface LossPlan {
  plan: SimulationPlan;
  table: LossTable;
  /** Whether taking the effects away can change a loss. */
  hasContagion: boolean;
}

export interface LossRequest {
  book: Book;
  horizon: number;
  /** For migration losses, those of `bondValues` at the horizon. */
  values?: (number[] | undefined)[];
  /**
   * For books that are compared with each other: the one whose random numbers they all take. It has the same names in
   * the same order. Those from `firstAdded` on leave the numbers of the others as they would be without them.
   */
  reference?: { book: Book; firstAdded?: number };
  /** Places of names whose times of default are wanted, even if their losses do not depend on them. */
  timedNames?: number[];
  /** The place, among `guaranteesOf` the book, of one that is to bring no contagion. */
  unlinked?: number;
}

export function planLosses(request: LossRequest): LossPlan {
  const { book, horizon, values, reference = { book }, timedNames = [], unlinked } = request;
  const table = lossTable(book, horizon, values);
  const guarantees = guaranteesOf(book, horizon).filter((_, place) => place !== unlinked);
  const network = withGuaranteeLinks(book.network, guarantees);
  const { names, links, sectorEffects, groupEffect } = network;
  const timed = new Uint8Array(names.length);
  for (const { name, maturity = Infinity } of book.holdings) if (maturity < horizon) timed[name] = 1;
  for (const name of timedNames) timed[name] = 1;
  const { unstressed, holdings } = reference.book;
  const dates = new Set<number>();
  const exposures = new Float64Array(names.length);
  for (const { name, position, maturity = Infinity } of holdings) {
    const { recovery, lastLiveRating } = unstressed.names[name];
    exposures[name] += lossAtDefault(position, position.recovery ?? recovery[lastLiveRating]);
    if (maturity < horizon) dates.add(maturity);
  }
  const plan = planSimulation({
    ...{ network, reference: unstressed, firstAdded: reference.firstAdded, horizon, timed, exposures },
    migrations: values !== undefined,
    lastRatings: table.ratingStep === 1,
    dates: [...dates].sort((a, b) => a - b),
  });
  const hasContagion =
    [links, sectorEffects].some((parts) => parts.some(({ effect }) => !isInert(effect))) ||
    (!isInert(groupEffect) && names.some(({ group }) => group !== undefined));
  return { plan, table, hasContagion };
}
