import { groupBy, range } from "../../common/lists.ts";
import type { Guaranty } from "../../pricing/contracts/guaranty.ts";
import { PATIENCE, type Results } from "../../pricing/valuer.ts";
import type { Computing } from "../context.ts";
import { askPricer, withNumerics, type Pricer } from "./pricer.ts";

/** In work units: about what a small simulation takes. */
const LEAST_PATIENCE = 2e7;
/** A thread holds a copy of the network for each worth of a simulation, so these bound its memory. */
const MOST_IN_ONE_SIMULATION = { worths: 32, names: 200_000 };

/** Each guarantee's worth: exact where that is quick, and otherwise simulated together with its neighbours'. */
export async function guaranteeWorths(context: Computing, pricer: Pricer, guaranty: Guaranty): Promise<Results> {
  const indexes = range(guaranty.guarantees.length);
  // Each exact worth is a valuation of its own, so among many of them a long one is not worth the wait.
  const options = { patience: Math.max(LEAST_PATIENCE, PATIENCE / indexes.length ** 2), exactOrNothing: true };
  const exact = await Promise.all(
    indexes.map((index) => askPricer(context, pricer, { kind: "guaranteeWorth", guaranty, index }, options)),
  );
  const worths = exact.map(([worth]) => worth);
  const simulating = withNumerics(pricer, { method: "MONTE_CARLO" });
  const left = indexes.filter((index) => exact[index].length === 0);
  await Promise.all(
    neighbours(pricer, guaranty, left).map(async (indexes) => {
      const results = await askPricer(context, simulating, { kind: "sharedWorths", guaranty, indexes });
      indexes.forEach((index, place) => (worths[index] = results[place]));
    }),
  );
  return worths;
}

/** Small groups of guarantees that are likely to reach the same names: by their guarantor's sector, then guarantor. */
function neighbours({ setting }: Pricer, { guarantees }: Guaranty, indexes: number[]): number[][] {
  const { names } = setting.network;
  const size = Math.min(MOST_IN_ONE_SIMULATION.worths, Math.ceil(MOST_IN_ONE_SIMULATION.names / names.length));
  const sorted = indexes.toSorted((a, b) => guarantees[a].guarantor - guarantees[b].guarantor);
  return [...groupBy(sorted, (index) => names[guarantees[index].guarantor].sector).values()].flatMap((own) =>
    range(Math.ceil(own.length / size)).map((group) => own.slice(group * size, (group + 1) * size)),
  );
}
