import { LONGEST_TIME } from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";
import { buildModel } from "../model/credit-model.ts";
import { lossGivenDefault } from "../model/exposure.ts";
import { bindNames, type Name, type Network } from "../model/network.ts";
import { applyScenario } from "../model/scenario.ts";
import type { ModelSpec, Scenario } from "../model/spec.ts";
import { fitToQuotes } from "../pricing/quotes/fit.ts";
import { bondPartsByRating } from "../pricing/single-name.ts";
import type { Book, Holding } from "./book.ts";
import type { RiskInputs } from "./inputs.ts";

/** Names with the same key share their curves of default and loss. */
export function curveKey({ clock, clockSteps, quotes, recovery }: Name): string {
  const key = [clock.constant, ...clock.weights, ...recovery].join();
  // Steps that come from quotes stay when the rating changes, and those of a term structure do not.
  return clockSteps ? `${key} ${JSON.stringify(clockSteps)} ${quotes ? "quoted" : ""}` : key;
}

/**
 * Per holding, the value of its drawn amount in each live rating as a bond that starts `start` years after `asOf`, without contagion or
 * guarantees. Undefined for one that has no maturity beyond then.
 */
export function bondValues(network: Network, holdings: Holding[], start: number): (number[] | undefined)[] {
  const values = new Array<number[] | undefined>(holdings.length).fill(undefined);
  const bonds = holdings.flatMap((holding, place) =>
    holding.maturity !== undefined && holding.maturity > start
      ? [{ holding, place, left: holding.maturity - start }]
      : [],
  );
  const tooLong = bonds.find(({ left }) => left > LONGEST_TIME)?.holding.position;
  if (tooLong) {
    throw badInput(
      `A position of ${inQuotes(tooLong.obligor)} has the maturity ${tooLong.maturity}, and bonds are valued for at most ` +
        `${LONGEST_TIME} years. Give a perpetual an earlier day.`,
      {
        reason: "MATURITY_TOO_LATE",
        path: "positions.maturity",
        values: { obligor: tooLong.obligor, maturity: tooLong.maturity },
      },
    );
  }
  const curveKeys = network.names.map(curveKey);
  for (const alike of groupBy(bonds, ({ holding }) => curveKeys[holding.name]).values()) {
    const longest = alike.reduce((most, { left }) => Math.max(most, left), 0);
    const partsAt = bondPartsByRating(network, network.names[alike[0].holding.name], longest);
    for (const { holding, place, left } of alike) {
      const { exposure, coupon = 0 } = holding.position;
      const unsecured = lossGivenDefault(holding.position, 0);
      values[place] = partsAt(left).map(({ principal, coupons, recovery, atDefault }) => {
        const recovered = holding.recovery === undefined ? recovery : holding.recovery * atDefault;
        return exposure * (principal + coupon * coupons + unsecured * recovered + (1 - unsecured) * atDefault);
      });
    }
  }
  return values;
}

/** The scenario without its shocks to factors that only the `other` model has. */
export function forModel(scenario: Scenario, model: ModelSpec, other?: ModelSpec): Scenario {
  const has = (spec: ModelSpec | undefined, factor: string) => spec?.factors?.some(({ id }) => id === factor);
  const factorShocks = scenario.factorShocks?.filter(({ factor }) => has(model, factor) || !has(other, factor));
  return { ...scenario, factorShocks };
}

/** The book's names in the model that prices them at the horizon. */
export function revaluationNetwork({ model, revaluation }: RiskInputs, book: Book, scenario?: Scenario): Network {
  if (!revaluation) return book.network;
  const pricing = buildModel({ ...revaluation, links: undefined });
  const { ratings } = book.network;
  if (pricing.ratings.join("\n") !== ratings.join("\n")) {
    throw badInput(
      `revaluation must have the model's ratings in their order (${ratings.join(", ")}), but has ` +
        `${pricing.ratings.join(", ")}. It inherits nothing from model: give it a calibration or generator of its own.`,
      { reason: "RATINGS_DIFFER", path: "input.revaluation", values: { ratings: pricing.ratings, expected: ratings } },
    );
  }
  const network = fitToQuotes(bindNames(pricing, book.roster.names));
  return scenario
    ? applyScenario(network, { ...forModel(scenario, revaluation, model), commonFactor: undefined })
    : network;
}
