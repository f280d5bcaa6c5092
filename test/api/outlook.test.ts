import { beforeAll, describe, expect, it } from "vitest";
import { yearsBetween } from "../../src/common/days.ts";
import { range } from "../../src/common/lists.ts";
import { namesAt, RATED, REGIMES } from "../support/outlook.ts";
import { useServer } from "../support/server.ts";

const server = useServer();

const query = (fields) => `query ($model: ModelInput! = {}, $names: [NameInput!]!, $hidden: HiddenStateInput,
  $evidence: EvidenceInput!, $asOf: Date) {
  outlook(model: $model, names: $names, hidden: $hidden, evidence: $evidence, asOf: $asOf) { ${fields} } }`;
const outlook = async (fields, request) => (await server.ask(query(fields), request)).outlook;
const close = (value) => expect.closeTo(value, 10);
const names = namesAt([0.1, 0.2, 0.3]);
const oneDefault = { now: 2, sightings: [{ name: "n2", defaultedAt: 1, recovery: 0.25 }] };

describe("outlook", () => {
  it("warns of a name that nothing gives a default intensity", async () => {
    const { warnings } = await outlook("warnings", { names: [...names, { id: "bare" }], evidence: { now: 1 } });
    expect(warnings).toEqual([expect.stringMatching(/rate of 1 a year: "bare"\.$/)]);
  });

  it("takes the links of a stored model that reach the names, and asks for their sources", async () => {
    const link = (source, target) => ({ source, target, effect: { addHazard: 0.4 } });
    const model = { links: [link("n2", "n0"), link("n0", "customer"), link("x", "y")] };
    await server.ask(`mutation ($model: ModelInput!) { saveModel(key: "wide", model: $model) { version } }`, { model });
    const request = { model: { base: "wide" }, names, evidence: oneDefault };
    const { defaultProbability } = await outlook(`defaultProbability(name: "n0", by: 3)`, request);
    expect(defaultProbability).toEqual(close(1 - Math.exp(-0.5)));
    const alone = { ...request, names: [names[0]], evidence: { now: 1 } };
    expect(await server.refusal(query("warnings"), alone)).toMatch(/^BAD_USER_INPUT.*from "n2"\. Add each to names/);
  });

  it("gives the laws of the next and the nth default time", async () => {
    const { next, second, first } = await outlook(
      `next: nextDefault(times: [2, 3]) { time probability } second: nextDefault(nth: 2, times: [3]) { probability }
       first: nthDefault(times: [0.9, 1]) { probability }`,
      { names, evidence: oneDefault },
    );
    expect(next).toEqual([
      { time: 2, probability: 0 },
      { time: 3, probability: close(1 - Math.exp(-0.3)) },
    ]);
    expect(second).toEqual([{ probability: close(Math.expm1(-0.1) * Math.expm1(-0.2)) }]);
    expect(first).toEqual([{ probability: 0 }, { probability: 1 }]);
  });

  it("discounts from now on the curve, and values notionals and the recovery seen", async () => {
    const model = {
      discountCurve: [
        { time: 2, rate: 0.01 },
        { time: 5, rate: 0.04 },
      ],
    };
    const answer = await outlook(
      `live: zeroBond(name: "n0", maturity: 5) dead: zeroBond(name: "n2", maturity: 5) expectedLoss(by: 5)
       regimeProbabilities warnings`,
      { model, names: names.map((name, place) => ({ ...name, notional: [10, 0, 4][place] })), evidence: oneDefault },
    );
    const loss = -0.6 * Math.expm1(-0.3);
    expect(answer).toEqual({
      live: close(Math.exp(-0.18) * (1 - loss)),
      dead: close(Math.exp(-0.18) * 0.25),
      expectedLoss: close(10 * loss + 3),
      regimeProbabilities: null,
      warnings: [expect.stringContaining("recoveryBeta")],
    });
  });

  it("has a history that falls while nothing happens, jumps at a default and ends at the outlook", async () => {
    const evidence = {
      now: 2,
      sightings: [
        { name: "n2", defaultedAt: 1 },
        { name: "n1", aliveAt: 4 },
      ],
    };
    const { history, defaultProbability } = await outlook(
      `history(by: 5, name: "n0", steps: 2) { time date timestamp news expectedClockScale defaultProbability }
       defaultProbability(name: "n0", by: 5)`,
      { names, hidden: { gammaVariance: 1 }, evidence, asOf: "2021-01-01" },
    );
    expect(history.map(({ time, news, expectedClockScale }) => [time, news, expectedClockScale])).toEqual([
      [0, null, close(1)],
      [1, null, close(1 / 1.6)],
      [1, "the default of n2", close(2 / 1.6)],
      [2, null, close(2 / 1.9)],
      [2, "inside knowledge of n1", close(2 / 2.3)],
    ]);
    expect(history[1]).toMatchObject({ date: "2022-01-01", timestamp: "2022-01-01T00:00:00.000Z" });
    expect(history.at(-1).defaultProbability).toBeCloseTo(defaultProbability, 10);
  });

  it("says when unnamed defaults are assigned approximately", async () => {
    const pool = namesAt(range(400).map((place) => 0.02 + place / 1e4));
    const ask = (defaults) =>
      outlook("warnings defaultCount(by: 3)", {
        names: pool,
        evidence: { now: 2, unnamedDefaults: range(defaults).map((k) => k / 20) },
      });
    expect((await ask(3)).warnings).toEqual([]);
    const { warnings, defaultCount } = await ask(30);
    expect(warnings).toEqual([
      expect.stringMatching(/30 unnamed defaults among 400 kinds.*all results are approximate/),
    ]);
    expect(defaultCount.findIndex((chance) => chance > 0)).toBe(30);
  });

  const seen = (sighting) => ({ evidence: { now: 2, sightings: [{ name: "n0", ...sighting }] } });
  const ring = (size) => ({
    names: namesAt(range(size).map(() => 0.1)),
    model: {
      links: range(size).map((k) => ({ source: `n${k}`, target: `n${(k + 1) % size}`, effect: { multiplier: 2 } })),
    },
  });
  const frozen = namesAt([0, 0.1]);

  it.each([
    [/^BAD_USER_INPUT.*"n0" contradicts itself/, seen({ aliveAt: 2, defaultedAt: 1 })],
    [/^BAD_USER_INPUT.*"n0" contradicts itself/, seen({ aliveAt: 2, defaultedBy: 2 })],
    [/^BAD_USER_INPUT.*"n0" contradicts itself/, seen({ defaultedAt: 2, defaultedBy: 1 })],
    [/^BAD_USER_INPUT.*"n0" has a recovery but no default/, seen({ aliveAt: 1, recovery: 0.3 })],
    [/^BAD_USER_INPUT.*"n0".*probability zero/, { ...seen({ defaultedAt: 1 }), names: frozen }],
    [/^BAD_USER_INPUT.*"n0".*probability zero/, { ...seen({ defaultedBy: 1 }), ...ring(2), names: frozen }],
    [
      /^BAD_USER_INPUT.*"n0".*probability zero/,
      { ...seen({ defaultedAt: 1, recovery: 0 }), hidden: { regimes: REGIMES } },
    ],
    [
      /^BAD_USER_INPUT.*unnamedDefaults has probability zero/,
      { evidence: { now: 2, unnamedDefaults: [1, 2] }, names: frozen },
    ],
    [/^BAD_USER_INPUT.*unnamedDefaults has 4 times/, { evidence: { now: 2, unnamedDefaults: [1, 1, 1, 1] } }],
    [/^BAD_USER_INPUT.*unnamedDefaults.*is 3/, { evidence: { now: 2, unnamedDefaults: [3] } }],
    [/^BAD_USER_INPUT.*"zed"/, seen({ name: "zed" })],
    [/^BAD_USER_INPUT.*signal/, { evidence: { now: 0, signal: 1 } }],
    [/^BAD_USER_INPUT.*exactly one/, { hidden: { regimes: REGIMES, gammaVariance: 1 } }],
    [/^BAD_USER_INPUT.*sum to 0.7/, { hidden: { regimes: [REGIMES[0]] } }],
    [/^BAD_USER_INPUT.*factors/, { model: { factors: [{ id: "x", initial: 1, meanReversion: 1, level: 1 }] } }],
    [/^BAD_USER_INPUT.*maturity.*before now/, { evidence: { now: 6 } }],
    [/^LIMIT_EXCEEDED.*30 names.*2097152 states/, ring(30)],
  ])("refuses with %s", async (refusal, request) => {
    const variables = { names, evidence: { now: 2 }, ...request };
    expect(await server.refusal(query(`zeroBond(name: "n1", maturity: 5)`), variables)).toMatch(refusal);
  });
});

describe("the outlook of a stored portfolio", () => {
  const [from, to] = ["2020-01-01", "2022-01-01"];
  const years = (day) => yearsBetween(from, day);
  const now = years(to);
  const HISTORY = `obligor,date,rating
    fallen,2019-01-01,C\nfallen,2021-03-01,D\nlate,2019-01-01,B\nlate,2022-06-01,D\ngone,2019-01-01,B\ngone,2020-07-01,NR
    back,2019-01-01,B\nback,2020-03-01,NR\nback,2020-09-01,A\nbank,2019-01-01,B\nold,2018-01-01,B\nold,2019-05-01,D`;
  const positions = [
    { obligor: "fallen", exposure: 50 },
    { obligor: "old", exposure: 30 },
    { obligor: "late", exposure: 100, guarantor: "bank", guaranteedShare: 0.8, recovery: 0.5 },
    { obligor: "gone", exposure: 10 },
    { obligor: "back", exposure: 20, maturity: "2022-07-01" },
    { obligor: "back", exposure: 999, maturity: "2021-01-01" },
  ];
  const ofBook = async (key, fields, model, hidden) => {
    const { portfolio } = await server.ask(
      `query ($model: ModelInput!, $hidden: HiddenStateInput) { portfolio(key: "${key}") {
        outlook(model: $model, hidden: $hidden, from: "${from}", to: "${to}") { ${fields} } } }`,
      { model, hidden },
    );
    return portfolio.outlook;
  };

  beforeAll(() =>
    server.ask(
      `mutation ($ratings: [String!]!, $text: String!, $positions: [PositionInput!]!) {
        saveRatingScale(key: "abc", ratings: $ratings) { key }
        importRatingHistory(scale: "abc", file: { text: $text }) { rowsStored }
        savePortfolio(key: "book", positions: $positions) { version }
        pair: savePortfolio(key: "pair", positions: [{ obligor: "late", exposure: 1, guarantor: "bank" }]) { version } }`,
      { ratings: RATED.ratings, text: HISTORY.replaceAll(" ", ""), positions },
    ),
  );

  it("takes its evidence from the histories, and updates the expected loss", async () => {
    const [model, hidden] = [{ generator: RATED }, { gammaVariance: 1e-30 }];
    const stored = await ofBook("book", "defaults { obligor date exposure } expectedLoss warnings", model, hidden);
    expect(stored.defaults).toEqual([{ obligor: "fallen", date: "2021-03-01", exposure: 50 }]);
    expect(stored.warnings).toEqual([
      expect.stringContaining("recovery of 40%"),
      expect.stringMatching(/withdrawn.*: "gone"\./),
    ]);

    const chance = (name, by) => `${name}: defaultProbability(name: "${name}", by: ${by})`;
    const fields = [
      ...["late", "bank", "gone"].map((name) => chance(name, now + 1)),
      chance("back", years("2022-07-01")),
    ];
    const inline = {
      model,
      asOf: from,
      names: ["fallen", "old", "late", "bank", "gone", "back"].map((id) => ({ id })),
      evidence: {
        now,
        sightings: [
          { name: "fallen", defaultedAt: years("2021-03-01") },
          { name: "gone", aliveAt: years("2020-07-01") },
        ],
      },
    };
    const { late, bank, gone, back } = await outlook(fields.join(" "), inline);
    expect(stored.expectedLoss).toBeCloseTo(50 * late * (0.2 + 0.8 * bank) + 6 * gone + 12 * back, 10);

    const learning = { gammaVariance: 2 };
    const learnt = await ofBook("book", "outlook { logLikelihood expectedClockScale }", model, learning);
    const { logLikelihood, expectedClockScale } = await outlook("logLikelihood expectedClockScale", {
      ...inline,
      hidden: learning,
    });
    expect(learnt.outlook).toEqual({
      logLikelihood: close(logLikelihood),
      expectedClockScale: close(expectedClockScale),
    });
  });

  it("loses on a guaranteed loan when both fail, under the guarantee effect", async () => {
    const model = { clock: { constant: 0.1 }, guaranteeEffect: { addHazard: 0.3 } };
    const { expectedLoss } = await ofBook("pair", "expectedLoss(horizon: 2)", model);
    // The guarantor outlives a defaulted debtor with the probability ∫ 0.1 exp(−0.2 s) exp(−0.4 (2 − s)) ds.
    const rescued = 0.5 * (Math.exp(-0.4) - Math.exp(-0.8));
    expect(expectedLoss).toBeCloseTo(0.6 * (1 - Math.exp(-0.2) - rescued), 12);
  });

  it("refuses a window that runs backwards", async () => {
    const backwards = `{ portfolio(key: "book") { outlook(model: {}, from: "${to}", to: "${from}") { expectedLoss } } }`;
    expect(await server.refusal(backwards)).toMatch(/^BAD_USER_INPUT: to, 2020-01-01/);
  });
});
