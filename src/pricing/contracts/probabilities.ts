// Laws of ratings and defaults at a horizon.
import { clamp } from "../../common/numbers.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { asProbability, LEAST_DIVISOR, whole, type HorizonClaim, type Part, type Valuation } from "../claims.ts";
import { independentGroups, splitByScope } from "../influence.ts";

type Pay = HorizonClaim["pay"];

const claimOn = (network: Network, names: number[], horizon: number, size: number, pay: Pay): HorizonClaim => ({
  kind: "horizon",
  network,
  names,
  horizon,
  discounted: false,
  size,
  pay,
});

const claimOnCount: typeof claimOn = (...terms) => ({ ...claimOn(...terms), countsOnly: true });

const payEachDefault: Pay = ({ defaulted, defaults }, weight, totals) => {
  for (let index = 0; index < defaults; index++) totals[defaulted[index]] += weight;
};

const payLoneDefault: Pay = ({ defaulted, defaults }, weight, totals) => {
  if (defaults < 2) totals[defaults === 0 ? 0 : 1 + defaulted[0]] += weight;
};

/** The parts' results for their own items, in the order of `names`. */
function inOrder(names: number[], parts: Part[], result: (values: Float64Array, position: number) => number): number[] {
  const results = new Map<number, number>();
  for (const { items, values } of parts)
    items.forEach((item, position) => results.set(item, result(values[0], position)));
  return names.map((name) => results.get(name) ?? NaN);
}

/** One result per rating. */
export function ratingLaw(network: Network, name: number, horizon: number): Valuation {
  const claim = claimOn(network, [name], horizon, network.ratings.length, ({ ratings }, weight, totals) => {
    totals[ratings[0]] += weight;
  });
  return whole([{ ...claim, readsRatings: true }], ([law]) => Array.from(law, asProbability));
}

/** For each time and then each live rating, the probability of a default by that time straight from that rating. */
export function defaultTimeLaw(network: Network, name: number, times: number[]): Valuation {
  const pay: Pay = ({ defaults, lastLiveRatings }, weight, totals) => {
    if (defaults > 0) totals[lastLiveRatings[0]] += weight;
  };
  const claims = times.map((time) => ({
    ...claimOn(network, [name], time, defaultRating(network), pay),
    distinguish: (_: number, rating: number) => rating,
  }));
  return whole(claims, (laws) => laws.flatMap((law) => Array.from(law, asProbability)));
}

/** One result per name. */
export function defaultProbabilities(network: Network, names: number[], horizon: number): Valuation {
  return {
    items: names,
    split: () => splitByScope(network, names),
    claims: (items) => [claimOn(network, items, horizon, items.length, payEachDefault)],
    conclude: (parts) => inOrder(names, parts, (values, position) => asProbability(values[position])),
  };
}

/** The probabilities that none of the names defaults, and that all do. */
export function noneAndAll(network: Network, names: number[], horizon: number): Valuation {
  return {
    items: names,
    split: () => independentGroups(network, names),
    claims: (items) => [
      claimOnCount(network, items, horizon, 2, ({ defaults }, weight, totals) => {
        if (defaults === 0) totals[0] += weight;
        if (defaults === items.length) totals[1] += weight;
      }),
    ],
    conclude: (parts) =>
      [0, 1].map((event) => asProbability(parts.reduce((chance, { values }) => chance * values[0][event], 1))),
  };
}

/** Per name, the probability that it alone defaults, over the probability that none does. Other groups cancel out. */
export function oddsRatios(network: Network, names: number[], horizon: number): Valuation {
  return {
    items: names,
    split: () => independentGroups(network, names),
    claims: (items) => [{ ...claimOn(network, items, horizon, items.length + 1, payLoneDefault), mostDefaults: 1 }],
    conclude: (parts) =>
      inOrder(names, parts, (values, position) =>
        values[0] >= LEAST_DIVISOR ? values[1 + position] / values[0] : NaN,
      ),
  };
}

/** Result k is the probability of exactly k defaults. */
export function defaultCount(network: Network, names: number[], horizon: number): Valuation {
  return {
    items: names,
    split: () => independentGroups(network, names),
    claims: (items) => [
      claimOnCount(network, items, horizon, items.length + 1, ({ defaults }, weight, totals) => {
        totals[defaults] += weight;
      }),
    ],
    conclude: (parts) => Array.from(parts.map(({ values }) => values[0]).reduce(convolve), asProbability),
    concludingWork: names.length ** 2 / 4,
  };
}

function convolve(first: Float64Array, second: Float64Array): Float64Array {
  const law = new Float64Array(first.length + second.length - 1);
  for (let i = 0; i < first.length; i++) {
    // Arithmetic on numbers near underflow is many times slower.
    if (first[i] < 1e-200) continue;
    for (let j = 0; j < second.length; j++) law[i + j] += first[i] * second[j];
  }
  return law;
}

/** The correlation of two names' default indicators, and the probability that both default. */
export function defaultCorrelation(network: Network, pair: number[], horizon: number): Valuation {
  return {
    items: pair,
    split: () => independentGroups(network, pair),
    claims: (items) => [
      claimOn(network, items, horizon, 3, (outcome, weight, totals) => {
        payEachDefault(outcome, weight, totals);
        if (outcome.defaults === 2) totals[2] += weight;
      }),
    ],
    conclude(parts) {
      const [first, second] = inOrder(pair, parts, (values, position) => asProbability(values[position]));
      const both = parts.length === 1 ? parts[0].values[0][2] : first * second;
      const variances = [first, second].map((chance) => chance * (1 - chance));
      const correlation = (both - first * second) / Math.sqrt(variances[0] * variances[1]);
      return [Math.min(...variances) >= LEAST_DIVISOR ? clamp(correlation, -1, 1) : NaN, asProbability(both)];
    },
  };
}
