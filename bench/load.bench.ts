// Readers beside simulations that keep every core busy, and the server's memory under minutes of mixed load.
// LOAD_MINUTES shortens the second part.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { availableParallelism } from "node:os";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { median, report, timed, withServer } from "./support.ts";

const READERS = 20;
const WARM_UP_SECONDS = 10;
const LATENCY_SECONDS = 20;
const MINUTES = Number(process.env.LOAD_MINUTES ?? 10);

const READS = [
  `{ portfolio(key: "example-book") { exposure positions(first: 20) { nodes { obligor exposure rating } } } }`,
  `{ calibration(key: "sp-1981-2016") { ratings generator transitionMatrix } }`,
  `{ obligors(first: 20) { nodes { id name sector } } }`,
  `{ portfolios(latestOnly: true) { totalCount nodes { key version } } }`,
];
const risk = (round, paths) => `{ portfolio(key: "example-book") {
  risk(input: { model: { base: "example-contagion" }, asOf: "2026-01-01", numerics: { paths: ${paths}, seed: ${round} } }) {
    expectedShortfall(level: 0.99) { value } } } }`;
const price = (round) => `{ pricer(model: { calibration: "sp-1981-2016" }, names: [{ id: "n", rating: "BB" }]) {
  cds(name: "n", terms: { maturity: ${1 + (round % 997) / 100} }) { parSpread { value } } } }`;
const save = (round) =>
  `mutation { savePortfolio(key: "load", positions: [{ obligor: "o${round}", exposure: 1 }]) { version } }`;
const sweep = (round) => `mutation { startSweep(portfolio: "example-book", scenarios: [{}, { clockScale: 2 }],
  risk: { model: { base: "example-contagion" }, asOf: "2026-01-01", numerics: { paths: 5000, seed: ${round} } }) { id } }`;

let rounds = 0;
let errors = 0;

/** On node:http, because `fetch` would take a good part of the cores that the server is measured on. */
async function ask(url, query) {
  const sent = request(`${url}/graphql`, { method: "POST", headers: { "content-type": "application/json" } });
  const [response] = await once(sent.end(JSON.stringify({ query })), "response");
  const reply = await json(response);
  if (reply.errors) throw new Error(reply.errors[0].message);
}

/** Sends one request after another for `seconds`, and gives each one's time. */
async function client(server, seconds, query, pauseMs = 0) {
  const times = [];
  for (const end = Date.now() + 1000 * seconds; Date.now() < end;) {
    times.push(await timed(() => ask(server.url, query(rounds++)).catch(() => errors++)));
    if (pauseMs > 0) await sleep(pauseMs);
  }
  return times;
}

const readers = (server, seconds, pauseMs) =>
  Promise.all(
    Array.from({ length: READERS }, () => client(server, seconds, (round) => READS[round % READS.length], pauseMs)),
  );

async function latency(server) {
  await readers(server, WARM_UP_SECONDS);
  const simulations = Array.from({ length: availableParallelism() }, () =>
    client(server, LATENCY_SECONDS, (round) => risk(round, 200_000)),
  );
  const times = (await readers(server, LATENCY_SECONDS)).flat().sort((a, b) => a - b);
  await Promise.all(simulations);
  report("reads beside simulations", times.length / LATENCY_SECONDS, "a second");
  report("median read", 1000 * median(times), "ms");
  report("99th percentile", 1000 * times[Math.floor(0.99 * times.length)], "ms", { atMost: 100 });
}

async function memory(server) {
  const seconds = 60 * MINUTES;
  const megabytes = [];
  const resident = () => /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"))[1] / 1000;
  const sampler = setInterval(() => megabytes.push(resident()), 1000);
  await Promise.all([
    readers(server, seconds, 100),
    client(server, seconds, (round) => risk(round, 20_000)),
    client(server, seconds, price, 20),
    client(server, seconds, save, 200),
    client(server, seconds, sweep, 5000),
  ]);
  clearInterval(sampler);
  const fifth = (index) =>
    median(megabytes.slice((index * megabytes.length) / 5, ((index + 1) * megabytes.length) / 5));
  console.log(
    `resident memory in each fifth of ${MINUTES} minutes: ${[0, 1, 2, 3, 4].map((index) => Math.round(fifth(index))).join(", ")} MB`,
  );
  report("the last fifth over the second", fifth(4) / fifth(1), "times", { atMost: 1.1 });
}

await withServer(
  async (server) => {
    await latency(server);
    if (MINUTES > 0) await memory(server);
    report("errors", errors, `in ${rounds} requests`, { atMost: 0 });
  },
  { OBLIGO_EXAMPLES: "true", OBLIGO_LOG_LEVEL: "warn", OBLIGO_MAX_REQUESTS_PER_MINUTE: "10000000" },
);
