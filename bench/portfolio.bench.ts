// Portfolio risk through the API of a real server. The NumPy peer needs /usr/bin/python3 with SciPy.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { range, sum } from "../src/common/lists.ts";
import { transitionMatrix } from "../src/model/generator.ts";
import { Sampler } from "../src/portfolio/copula/sampler.ts";
import { prepareBook } from "../src/portfolio/prepare.ts";
import { plainDraw } from "../test/portfolio/plain-sampler.ts";
import { AS_OF, contagiousBook, GENERATOR, madeUpObligors } from "./portfolio-books.ts";
import { medianSeconds, report, timed, withServer } from "./support.ts";

const OBLIGORS = 10_000;
const PATHS = 100_000;
const NUMPY_PATHS = 16_000;
const CORRELATION = 0.2;
const RECOVERY = 0.4;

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

const obligors = madeUpObligors(OBLIGORS);
const year = transitionMatrix(GENERATOR.rates, 1);
// Zero-coupon bonds with three years left at the horizon, at a short rate of zero.
const values = transitionMatrix(GENERATOR.rates, 3).map((row) => 1 - (1 - RECOVERY) * row[7]);
const copula = { correlation: CORRELATION, sectorCorrelation: 1 };

const DEFAULTS = {
  key: "default",
  target: 12,
  input: { model: {}, copula, mode: "DEFAULT" },
  positions: obligors.map(({ obligor, exposure, pd }) => ({ obligor, exposure, pd })),
  thresholds: obligors.map(({ pd }) => [pd]),
  losses: obligors.map(({ exposure }) => [exposure * (1 - RECOVERY), 0]),
};

const MIGRATIONS = {
  key: "migration",
  target: 5,
  input: { model: { generator: GENERATOR }, copula, mode: "MIGRATION" },
  positions: obligors.map(({ obligor, exposure, rating }) => ({ obligor, exposure, rating, maturity: "2029-01-01" })),
  thresholds: obligors.map(({ grade }) => range(7).map((rung) => sum(year[grade].slice(7 - rung)))),
  losses: obligors.map(({ exposure, grade }) => values.map((value) => exposure * (values[grade] - value)).reverse()),
};

async function againstNumpy(server, { key, target, input, positions, thresholds, losses }) {
  await store(server, key, positions);
  let ours;
  const seconds = await medianSeconds(async (seed) => (ours = (await riskOf(server, key, input, seed)).expectedLoss));
  const job = JSON.stringify({ correlation: CORRELATION, paths: NUMPY_PATHS, thresholds, losses });
  const peer = JSON.parse(execFileSync("/usr/bin/python3", ["bench/portfolio-numpy.py"], { input: job }));
  const gap = Math.abs(ours.value - peer.mean) / Math.hypot(ours.standardError, peer.error);
  report(`${key} losses, ${OBLIGORS} obligors × ${PATHS} paths`, seconds, "s");
  report("  gap to NumPy's expected loss", gap, "standard errors", { atMost: 4.5 });
  report("  speed", PATHS / seconds / (NUMPY_PATHS / peer.seconds), "times NumPy", { atLeast: target });
}

async function againstPlainSampler({ key, input, positions }) {
  const book = { positionsJson: JSON.stringify(positions), obligorsJson: "[]", asOf: AS_OF, horizon: 1 };
  const { ladders } = prepareBook({ inputs: { ...input, ...book } }).simulation.plan;
  const sampler = new Sampler(ladders, 1);
  const own = Math.sqrt(1 - CORRELATION);
  const time = (draw) => medianSeconds(() => range(500).forEach(draw));
  const plain = await time((path) => plainDraw(ladders, { seed: 1, path, shifts: [0], own, sieve: true }, () => {}));
  report(`  WebAssembly sampler, ${key}`, plain / (await time((path) => sampler.draw(1, path, own))), "times plain");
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

/** Stores a book and its model, and gives a function from a seed to the seconds that its risk takes. */
async function contagionTimer(server, size) {
  const key = `contagion-${size}`;
  const { positions, links, model } = contagiousBook(size);
  await store(server, key, positions);
  await server.ask(
    `mutation ($key: ID!, $model: ModelInput!, $file: FileInput!) {
      saveModel(key: $key, model: $model) { version } importLinks(key: $key, file: $file) { version } }`,
    { key, model, file: asCsv(links.map(({ source, target, effect }) => ({ source, target, ...effect }))) },
  );
  return (seed) => timed(() => riskOf(server, key, { model: { base: key } }, seed));
}

await withServer(async (server) => {
  for (const book of [DEFAULTS, MIGRATIONS]) {
    await againstNumpy(server, book);
    await againstPlainSampler(book);
  }
  await importanceSampling(server);
});

await withServer(
  async (server) => {
    const timeSmall = await contagionTimer(server, OBLIGORS);
    const timeLarge = await contagionTimer(server, 10 * OBLIGORS);
    // A shared machine's speed drifts within minutes, so the short runs lie on both sides of the long one.
    const shortRuns = [];
    for (const seed of [0, 1, 2]) shortRuns.push(await timeSmall(seed));
    const large = await timeLarge(0);
    for (const seed of [3, 4, 5]) shortRuns.push(await timeSmall(seed));
    const small = sum(shortRuns) / shortRuns.length;
    report("10000 obligors, 2 CIR factors, 20000 links, 2000 guarantees, 100000 paths", small, "s", { atMost: 10 });
    report("  ten times the obligors, links and guarantees", large / small, "times as long", { atMost: 12 });
    const [, peak] = /VmHWM:\s*(\d+) kB/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"));
    report("  the server's peak memory", (peak * 1024) / 1e9, "GB", { atMost: 1.5 });
  },
  { OBLIGO_MAX_SECONDS: "1000" },
);
