// Charging and simulating books that are compared with each other.
import type { Account, Charged } from "../../compute/account.ts";
import type { ComparedBooks } from "../../portfolio/changes/compared-books.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { costOfBinding } from "../risk/binding-cost.ts";
import { costOfCurves } from "../risk/curve-work.ts";
import { simulateLosses } from "../risk/simulation.ts";

/** For laying out `count` books, none larger than the largest of `sources`. The last source prices the bonds. */
export async function chargeLayouts(account: Account, sources: RiskInputs[], count: number): Promise<Charged> {
  const work = Math.max(...sources.map((inputs) => costOfBinding(inputs)[0]));
  const charged = account.charge(count * work, `laying out ${count} books`);
  const inputs = sources[sources.length - 1];
  if (inputs.mode === "MIGRATION") {
    const [curveWork, what] = await costOfCurves(account, { inputs });
    account.charge(count * curveWork, what);
  }
  return charged;
}

/** A book that loses what the one before it does shares that one's distribution. */
export function simulateBooks(account: Account, books: ComparedBooks): Promise<LossDistribution[]> {
  const distributions: Promise<LossDistribution>[] = [];
  for (const { simulation } of Object.values(books)) {
    distributions.push(simulation ? simulateLosses(account, simulation) : distributions[distributions.length - 1]);
  }
  return Promise.all(distributions);
}
