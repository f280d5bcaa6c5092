// Made-up rating histories of known truth, from the product's own simulation.
import { dayFromNumber, dayNumber, DAYS_PER_YEAR } from "../../src/common/days.ts";
import { range } from "../../src/common/lists.ts";
import { buildModel } from "../../src/model/credit-model.ts";
import { bindNames } from "../../src/model/network.ts";
import { planChain } from "../../src/simulation/chain/chain-plan.ts";
import { RatingChain } from "../../src/simulation/chain/rating-chain.ts";
import { inLongRun } from "../../src/simulation/long-run.ts";

export const GENERATOR = {
  ratings: ["A", "B", "C", "D"],
  rates: [
    [-0.1, 0.09, 0.008, 0.002],
    [0.1, -0.2, 0.09, 0.01],
    [0.02, 0.2, -0.32, 0.1],
    [0, 0, 0, 0],
  ],
};

const FROM = "2000-12-31";

export const madeUpNames = (count, prefix = "n") =>
  range(count).map((k) => ({
    id: `${prefix}${k}`,
    rating: GENERATOR.ratings[k % 3],
    sector: `S${k % Math.ceil(count / 50)}`,
  }));

/** Names are linked in twos, both ways, and stand in sectors of 50. The cycle's standard deviation is `volatility`. */
export function madeUpHistory({ names: count, years, seed, volatility = 0.5, link = 3, sector = 1.5, prefix = "n" }) {
  const names = madeUpNames(count, prefix);
  const links = names.map(({ id }, k) => ({ source: id, target: names[k ^ 1].id }));
  const model = buildModel({
    generator: GENERATOR,
    factors: [{ id: "cycle", initial: 1, level: 1, meanReversion: 0.5, volatility }],
    stress: { loadings: [{ on: "cycle", weight: 1 }] },
    links: links.map((pair) => ({ ...pair, effect: { multiplier: link, duration: 1 } })),
    sectorEffects: [...new Set(names.map((name) => name.sector))].map((name) => ({
      sector: name,
      effect: { multiplier: sector, duration: 0.5 },
      compounds: false,
    })),
  });
  const network = bindNames({ ...model, factors: inLongRun(model) }, names);
  const events = names.map(({ id, ...traits }) => ({ obligor: id, date: FROM, ...traits }));
  const months = range(12 * years).map((month) => month / 12);
  new RatingChain(planChain(network, years, months), (time, name, _, to) => {
    const date = dayFromNumber(dayNumber(FROM) + Math.ceil(time * DAYS_PER_YEAR));
    events.push({ ...events[name], date, rating: GENERATOR.ratings[to] });
  }).run(seed, 0);
  return { history: { ratings: GENERATOR.ratings, events, from: FROM, to: `${2000 + years}-12-31` }, links };
}

/** Each year is one path of a fresh cohort under a Gaussian copula. */
export function madeUpCounts({ names: count, years, seed, correlation }) {
  const names = madeUpNames(count);
  const chain = new RatingChain(
    planChain(bindNames(buildModel({ generator: GENERATOR, copula: { correlation } }), names), 1),
  );
  return range(years).flatMap((year) => {
    const rows = range(3).map((k) => ({
      period: `${2001 + year}`,
      rating: GENERATOR.ratings[k],
      obligors: 0,
      defaults: 0,
    }));
    names.forEach((_, name) => rows[name % 3].obligors++);
    chain.run(seed, year);
    chain.reportOutcomes({ defaultsOnly: true, recordMove() {}, recordDefault: (name) => rows[name % 3].defaults++ });
    return rows;
  });
}

export const asCsv = (rows) => ({ text: [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n") });

export const covers = ({ lower, upper }, truth) => lower <= truth && truth <= upper;

/** Stores a history on a new scale, and gives its HistoryInput. */
export async function storeHistory({ ask }, scale, { ratings, events, from, to }) {
  await ask(
    `mutation ($scale: ID!, $ratings: [String!]!, $file: FileInput!) {
      saveRatingScale(key: $scale, ratings: $ratings) { key } importRatingHistory(scale: $scale, file: $file) { rowsStored } }`,
    { scale, ratings, file: asCsv(events) },
  );
  return { scale, from, to };
}
