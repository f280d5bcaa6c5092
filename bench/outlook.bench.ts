// Outlooks on 10,000 names with 200 defaults under a gamma scale. Every name has a clock of its own.
import { range, sum } from "../src/common/lists.ts";
import { clientOf } from "../test/support/client.ts";
import { countBy, defaultOf, namesAt, outlookOf, RATED } from "../test/support/outlook.ts";
import { medianSeconds, report, withServer } from "./support.ts";

const clocks = range(10_000).map((place) => 0.005 + place / 1e6);
const times = range(200).map((k) => (k + 0.5) / 100);
const sightings = times.map((defaultedAt, k) => ({ name: `n${50 * k + 1}`, defaultedAt }));
const named = { names: namesAt(clocks), hidden: { gammaVariance: 0.5 }, evidence: { now: 2, sightings } };
const unnamed = { ...named, evidence: { now: 2, unnamedDefaults: times } };
const rated = {
  model: { generator: RATED },
  names: named.names.map(({ id }, place) => ({ id, rating: "AAAAB"[place % 5] })),
};

const milliseconds = async (action, rounds = 5) =>
  1000 * (await medianSeconds(action, { rounds, warmUps: rounds > 1 ? 2 : 0 }));
const engine = (request, question, rounds) => milliseconds(() => outlookOf(request, question), rounds);

const exposure = 2 * sum(clocks) - sum(times.map((time, k) => (2 - time) * clocks[50 * k + 1]));
const error = Math.abs(outlookOf(named).expectedClockScale / (202 / (2 + exposure)) - 1);
report("Relative error of the posterior mean against the closed form", error, "", { atMost: 1e-10 });
report("Engine, named defaults", await engine(named, defaultOf(0, 5)), "ms", { atMost: 200 });
report("Engine, named defaults, the law of the count", await engine(named, countBy(5)), "ms");
report("Engine, named defaults, two ratings", await engine({ ...named, ...rated }, defaultOf(0, 5)), "ms");
report(
  "Engine, unnamed defaults, two ratings (exact)",
  await engine({ ...unnamed, ...rated }, defaultOf(0, 5), 1),
  "ms",
);
report("Engine, unnamed defaults, 10,000 clocks (approximate)", await engine(unnamed, defaultOf(0, 5), 1), "ms");

const FIELDS = `defaultProbability(name: "n0", by: 5) expectedClockScale logLikelihood`;
const asking = (fields) => `query ($names: [NameInput!]!, $hidden: HiddenStateInput, $evidence: EvidenceInput!) {
  outlook(model: {}, names: $names, hidden: $hidden, evidence: $evidence) { ${fields} } }`;
await withServer(async ({ url }) => {
  const ask = (query) => milliseconds(() => clientOf(url).ask(query, named));
  report("Through the API, named defaults", await ask(asking(FIELDS)), "ms", { atMost: 200 });
  report("Of which reading the request", await ask(asking("now")), "ms");
});
