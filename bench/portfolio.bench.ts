// Portfolio risk through the API of a real server. The NumPy peer needs /usr/bin/python3 with SciPy. No peer has
// contagion, so those books are set against NumPy's plain copula on as many obligors.
import { execFileSync } from "node:child_process";
import { range, sum } from "../src/common/lists.ts";
import { transitionMatrix } from "../src/model/generator.ts";
import { AS_OF, contagiousBook, GENERATOR, madeUpObligors } from "./portfolio-books.ts";
import { median, report, timed, withServer } from "./support.ts";

const OBLIGORS = 10_000;
const PATHS = 100_000;
const NUMPY_PATHS = 16_000;
const CORRELATION = 0.2;
const RECOVERY = 0.4;
const SECTORS = 10;

const RISK = `query ($key: ID!, $input: RiskInput!) { portfolio(key: $key) { risk(input: $input) {
  expectedLoss { value standardError } valueAtRisk(level: 0.999) { value } expectedShortfall(level: 0.999) { value } } } }`;

function asCsv(rows) {
  const columns = Object.keys(rows[0]);
  return { text: [columns, ...rows.map((row) => columns.map((column) => row[column]))].join("\n") };
}

const store = (server, key, positions) =>
  server.ask("mutation ($key: ID!, $file: FileInput!) { importPortfolio(key: $key, file: $file) { version } }", {
    key,
    file: asCsv(positions),
  });

async function riskOf(server, key, input, seed, paths = PATHS) {
  const variables = { key, input: { ...input, asOf: AS_OF, numerics: { paths, seed } } };
  return (await server.ask(RISK, variables)).portfolio.risk;
}

let lastSeed = 0;

/** Gives a function that times one request with a new seed, in seconds per PATHS paths. The book is laid out first. */
async function timerOf(server, key, input, paths = PATHS) {
  await riskOf(server, key, input, 0, paths / 10);
  return async () => ((await timed(() => riskOf(server, key, input, ++lastSeed, paths))) * PATHS) / paths;
}

/** The two take turns, since a shared machine's speed drifts. Gives the medians of the first's time and of their ratio. */
async function inTurns(first, second, rounds = 5) {
  const turns = [];
  for (let round = 0; round < rounds; round++) turns.push([await first(), await second()]);
  return { seconds: median(turns.map(([own]) => own)), ratio: median(turns.map(([own, other]) => other / own)) };
}

const obligors = madeUpObligors(OBLIGORS);
const year = transitionMatrix(GENERATOR.rates, 1);
// Zero-coupon bonds with three years left at the horizon, at a short rate of zero.
const values = transitionMatrix(GENERATOR.rates, 3).map((row) => 1 - (1 - RECOVERY) * row[7]);
const copula = { correlation: CORRELATION };

const DEFAULTS = {
  key: "default",
  target: 30,
  input: { model: {}, copula },
  positions: obligors.map(({ obligor, exposure, pd }) => ({ obligor, exposure, pd })),
  thresholds: obligors.map(({ pd }) => [pd]),
  losses: obligors.map(({ exposure }) => [exposure * (1 - RECOVERY), 0]),
};

const MIGRATIONS = {
  key: "migration",
  target: 10,
  input: { model: { generator: GENERATOR }, copula, mode: "MIGRATION" },
  positions: obligors.map(({ obligor, exposure, rating }) => ({ obligor, exposure, rating, maturity: "2029-01-01" })),
  thresholds: obligors.map(({ grade }) => range(7).map((rung) => sum(year[grade].slice(7 - rung)))),
  losses: obligors.map(({ exposure, grade }) => values.map((value) => exposure * (values[grade] - value)).reverse()),
};

function runNumpy({ thresholds, losses }) {
  const job = JSON.stringify({ correlation: CORRELATION, paths: NUMPY_PATHS, thresholds, losses });
  const peer = JSON.parse(execFileSync("/usr/bin/python3", ["bench/portfolio-numpy.py"], { input: job }));
  return { ...peer, seconds: (peer.seconds * PATHS) / NUMPY_PATHS };
}

async function againstNumpy(server, book) {
  const { key, target, input, positions } = book;
  await store(server, key, positions);
  let peer;
  const { seconds, ratio } = await inTurns(await timerOf(server, key, input), () => (peer = runNumpy(book)).seconds);
  const ours = (await riskOf(server, key, input, 0)).expectedLoss;
  const gap = Math.abs(ours.value - peer.mean) / Math.hypot(ours.standardError, peer.error);
  report(`${key} losses, ${OBLIGORS} obligors × ${PATHS} paths`, seconds, "s");
  report("  gap to NumPy's expected loss", gap, "standard errors", { atMost: 4.5 });
  report("  speed", ratio, "times NumPy", { atLeast: target });
}

async function importanceSampling(server) {
  const varianceOf = async (importanceLevel) => {
    const input = { ...DEFAULTS.input, copula: { ...copula, importanceLevel } };
    const shortfalls = [];
    for (const seed of range(20)) {
      shortfalls.push((await riskOf(server, DEFAULTS.key, input, seed, 20_000)).expectedShortfall.value);
    }
    const mean = sum(shortfalls) / shortfalls.length;
    return sum(shortfalls.map((value) => (value - mean) ** 2));
  };
  const ratio = (await varianceOf(undefined)) / (await varianceOf(0.999));
  report("importance sampling cuts the variance of 99.9% shortfall over 20 seeds", ratio, "times", { atLeast: 20 });
}

/** Stores a book with its links, and gives its key and its two kinds of model. */
async function storeContagious(server, size) {
  const key = `contagion-${size}`;
  const { positions, links, model } = contagiousBook(size);
  const { factors, clock, ...shared } = model;
  const inSectors = positions.map((position, place) => ({ ...position, sector: `S${place % SECTORS}` }));
  await store(server, key, inSectors);
  await server.ask(
    `mutation ($key: ID!, $model: ModelInput!, $file: FileInput!) {
      saveModel(key: $key, model: $model) { version } importLinks(key: $key, file: $file) { version } }`,
    { key, model: shared, file: asCsv(links.map(({ source, target, effect }) => ({ source, target, ...effect }))) },
  );
  return { key, models: { "2 CIR factors": { base: key, factors, clock }, "a copula": { base: key, copula } } };
}

async function contagion(server) {
  const small = await storeContagious(server, OBLIGORS);
  const large = await storeContagious(server, 10 * OBLIGORS);
  const effect = { multiplier: 1.5, duration: 0.5 };
  const sectorEffects = range(SECTORS).map((sector) => ({ sector: `S${sector}`, effect, compounds: false }));
  for (const [name, model] of Object.entries(small.models)) {
    const usual = await timerOf(server, small.key, { model });
    const { seconds, ratio } = await inTurns(usual, () => runNumpy(DEFAULTS).seconds);
    report(`${OBLIGORS} obligors, 20000 links and 2000 guarantees under ${name}`, seconds, "s");
    report("  speed", ratio, "times NumPy's plain copula", { atLeast: 8 });
    const timesAsLong = async (key, other, paths) =>
      (await inTurns(usual, await timerOf(server, key, { model: other }, paths), 3)).ratio;
    if (model.factors) {
      const stressed = { ...model, clock: undefined, stress: model.clock };
      report("  the factors as a stress", await timesAsLong(small.key, stressed, PATHS), "times as long", {
        atMost: 2,
      });
    }
    for (const count of [1, SECTORS]) {
      const inSectors = { ...model, sectorEffects: sectorEffects.slice(0, count) };
      const longer = await timesAsLong(small.key, inSectors, PATHS / 5);
      report(`  with an effect in ${count} of ${SECTORS} sectors`, longer, "times as long", { atMost: 3 });
    }
    const tenfold = await timesAsLong(large.key, large.models[name], PATHS / 5);
    report("  ten times the obligors, links and guarantees", tenfold, "times as long", { atMost: 15 });
  }
}

await withServer(async (server) => {
  for (const book of [DEFAULTS, MIGRATIONS]) await againstNumpy(server, book);
  await importanceSampling(server);
  await contagion(server);
});
