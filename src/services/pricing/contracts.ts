import { checkBetween, checkFraction, checkInteger, checkPositiveTime, checkRate } from "../../common/checks.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { once } from "../../common/once.ts";
import { checkSpread } from "../../model/quotes.ts";
import type { NameEstimate } from "../../numerics/estimate.ts";
import { CURVE_RESULTS, type BondTerms, type CurveTerms } from "../../pricing/contracts/bonds.ts";
import { SWAP_RESULT, type Swap, type SwapTerms } from "../../pricing/contracts/swaps.ts";
import type { Trigger } from "../../pricing/stop-rule.ts";
import type { Computing } from "../context.ts";
import { impliedCorrelation } from "../market/implied-correlation.ts";
import { sensitivities } from "../market/sensitivities.ts";
import { chargeRows, required } from "./batching.ts";
import { askPricer, figure, figures, idOf, placesOf, type Pricer } from "./pricer.ts";
import { checkTimes } from "./probabilities.ts";

/** Daily. */
const MOST_PAYMENTS_A_YEAR = 366;
/** Years: about half a minute. A yield or a spread over less is mostly rounding. */
const SHORTEST_MATURITY = 1e-6;

/** As a fraction of the pool. */
const THINNEST_TRANCHE = 1e-6;

const checkFrequency = (field: string, frequency: number) => checkInteger(field, frequency, 1, MOST_PAYMENTS_A_YEAR);
export const checkMaturity = (field: string, maturity: number) =>
  checkBetween(field, checkPositiveTime(field, maturity), SHORTEST_MATURITY, Infinity);

export async function bond(context: Computing, pricer: Pricer, name: string, terms: BondTerms) {
  checkMaturity("terms.maturity", terms.maturity);
  checkRate("terms.coupon", terms.coupon);
  checkFrequency("terms.frequency", terms.frequency);
  return figure(
    pricer,
    "bond",
    askPricer(context, pricer, { kind: "bond", name: pricer.placeOf("name", name), terms }),
  );
}

export function cds(context: Computing, pricer: Pricer, name: string, terms: SwapTerms, seller?: string) {
  const members = [pricer.placeOf("name", name)];
  pricer.log.note({ horizon: 0, perUnit: members });
  return swapFields(context, pricer, "cds", { trigger: "DEFAULT", members, notionals: [1], nth: 1, terms }, seller);
}

export interface BasketRequest {
  trigger: Trigger;
  terms: SwapTerms;
  names?: string[];
  nth: number;
  seller?: string;
}

export function basket(context: Computing, pricer: Pricer, { trigger, terms, names, nth, seller }: BasketRequest) {
  const members = placesOf(pricer, "names", names).filter((place) => names || idOf(pricer, place) !== seller);
  if (nth < 1 || nth > members.length) {
    throw badInput(`nth must be between 1 and the number of names in the basket, ${members.length}, but is ${nth}.`, {
      reason: "OUT_OF_RANGE",
      path: "nth",
      values: { value: nth, low: 1, high: members.length },
    });
  }
  const notionals = members.map((place) => pricer.setting.network.names[place].notional);
  pricer.log.note({ horizon: checkMaturity("terms.maturity", terms.maturity), owing: members });
  return swapFields(context, pricer, "basket", { trigger, members, notionals, nth, terms }, seller);
}

export interface TrancheRequest {
  attach: number;
  detach: number;
  terms: SwapTerms;
  names?: string[];
}

export function tranche(context: Computing, pricer: Pricer, { attach, detach, terms, names }: TrancheRequest) {
  if (checkFraction("attach", attach) + THINNEST_TRANCHE > checkFraction("detach", detach)) {
    throw badInput(
      `detach must be above attach, by at least ${THINNEST_TRANCHE}, but they are ${detach} and ${attach}.`,
      {
        reason: "EMPTY_TRANCHE",
        path: "detach",
        values: { attach, detach },
      },
    );
  }
  const members = placesOf(pricer, "names", names);
  const notionals = members.map((place) => pricer.setting.network.names[place].notional);
  if (notionals.every((notional) => notional === 0)) {
    throw badInput("The tranche's names all have a notional of 0. Give at least one a notional.", {
      reason: "EMPTY_POOL",
      path: "names",
    });
  }
  pricer.log.note({ horizon: checkMaturity("terms.maturity", terms.maturity), owing: members });
  const swap: Swap = { trigger: "DEFAULT", members, notionals, nth: 1, layer: { attach, detach }, terms };
  return swapFields(context, pricer, "tranche", swap);
}

export type PricedSwap = ReturnType<typeof swapFields>;

function swapFields(context: Computing, pricer: Pricer, field: string, contract: Swap, sellerId?: string) {
  const { terms, members } = contract;
  checkMaturity("terms.maturity", terms.maturity);
  checkFrequency("terms.frequency", terms.frequency);
  // A basket's premium is on a notional of 1 whatever it pays, so its spread can be of any size.
  if (contract.layer || (contract.notionals.length === 1 && contract.notionals[0] === 1))
    checkSpread("terms.spread", terms.spread, -1);
  const seller = sellerId === undefined ? undefined : pricer.placeOf("seller", sellerId);
  if (seller !== undefined && members.includes(seller)) {
    throw badInput(
      `seller is ${inQuotes(idOf(pricer, seller))}, which cannot sell protection on itself. Name another.`,
      {
        reason: "SELLER_IN_CONTRACT",
        path: "seller",
        values: { name: sellerId },
      },
    );
  }
  const swap = { ...contract, seller };
  const legs = once(() => askPricer(context, pricer, { kind: "swap", swap }));
  const notePremium = () => {
    pricer.log.note({
      horizon: 0,
      unitPremium: !contract.layer && contract.notionals.some((notional) => notional !== 1),
    });
  };
  const result = async (part: keyof typeof SWAP_RESULT, refusal?: string) =>
    figure(pricer, `${field}.${part}`, legs(), SWAP_RESULT[part], refusal);
  return {
    get protectionLeg() {
      return result("protectionLeg");
    },
    get annuity() {
      return result("annuity");
    },
    get parSpread() {
      notePremium();
      return result(
        "parSpread",
        "The swap has no par spread, because no premium is ever paid: it ends at once. Ask for its value instead.",
      );
    },
    get value() {
      if (terms.spread !== 0) notePremium();
      return result("value");
    },
    get triggeredBy(): Promise<NameEstimate[]> {
      chargeRows(context, members.length, "names that can trigger");
      return figures(pricer, `${field}.triggeredBy`, askPricer(context, pricer, { kind: "triggerCauses", swap })).then(
        (causes) => members.map((place, member) => ({ name: idOf(pricer, place), estimate: causes[member] })),
      );
    },
    get sensitivities() {
      return sensitivities(context, pricer, `${field}.sensitivities`, swap);
    },
    impliedCorrelation: (upfront = 0) => impliedCorrelation({ context, pricer, swap, upfront }),
  };
}

/** One row for each live rating and maturity. Ratings that nobody held in the calibration's data have none. */
export async function curves(context: Computing, pricer: Pricer, id: string, terms: CurveTerms) {
  checkTimes("maturities", terms.maturities, checkMaturity);
  checkFrequency("frequency", terms.frequency);
  const name = pricer.placeOf("name", id);
  const { ratings, unobservedRatings } = pricer.setting.network;
  chargeRows(context, ratings.length * terms.maturities.length, "ratings and maturities");
  const byRating = ratings.slice(0, -1).map(async (label, rating) => {
    if (unobservedRatings.includes(label)) return [];
    const results = await pricer.watch.over(
      "curves",
      askPricer(context, pricer, { kind: "curve", name, rating, terms }),
    );
    return terms.maturities.map((maturity, index) => {
      const [zeroPrice, zeroYield, yieldSpread, parSpread] = results.slice(CURVE_RESULTS * index);
      return { rating: label, maturity, zeroPrice: required(zeroPrice), yield: zeroYield, yieldSpread, parSpread };
    });
  });
  return (await Promise.all(byRating)).flat();
}
