import { describe, expect, it } from "vitest";
import { sum } from "../../src/common/lists.ts";
import { transitionMatrix } from "../../src/model/generator.ts";
import { expectNear, GENERATOR, positionsOf } from "../portfolio/support.ts";
import { startTestServer, useServer } from "../support/server.ts";

const server = useServer();

const ESTIMATE = "{ value standardError }";
const model = { generator: GENERATOR };
const asOf = "2025-01-01";
const SAVE = `mutation ($key: ID!, $positions: [PositionInput!]!) { savePortfolio(key: $key, positions: $positions) { key } }`;
const riskQuery = (fields) => `query ($key: ID!, $input: RiskInput!, $scenario: ScenarioInput) {
  portfolio(key: $key) { risk(input: $input, scenario: $scenario) { ${fields} } } }`;

let books = 0;
const save = async (positions) => (await server.ask(SAVE, { key: `book-${books++}`, positions })).savePortfolio.key;
const withDefaults = (input) => ({ model: {}, asOf, numerics: { paths: 20_000 }, ...input });
const risk = async (key, input, fields, scenario) =>
  (await server.ask(riskQuery(fields), { key, input: withDefaults(input), scenario })).portfolio.risk;

describe("Portfolio.risk", () => {
  it("reads ratings at asOf for obligors, guarantors and link sources that the book does not rate", async () => {
    const text =
      "obligor,date,rating\nfirm,2020-01-01,A\nfirm,2024-06-01,C\nbank,2020-01-01,B\nbuyer,2020-01-01,C\nbuyer,2024-06-01,D";
    await server.ask(
      `mutation ($text: String!) { saveRatingScale(key: "abc", ratings: ["A", "B", "C", "D"]) { key }
        importRatingHistory(scale: "abc", file: { text: $text }) { rowsStored } }`,
      { text },
    );
    const key = await save([{ obligor: "firm", exposure: 100, recovery: 0, guarantor: "bank", guaranteedShare: 0.5 }]);
    const year = transitionMatrix(GENERATOR.rates, 1).map((row) => row[3]);
    const loss = async (input) => (await risk(key, { model, ...input }, `expectedLoss ${ESTIMATE}`)).expectedLoss;
    expectNear(await loss({ asOf: "2023-01-01" }), 50 * year[0] * (1 + year[1]));
    expectNear(await loss({}), 50 * year[2] * (1 + year[1]));
    const links = [{ source: "buyer", target: "firm", effect: { addHazard: 1 } }];
    expectNear(await loss({ model: { ...model, links } }), 50 * (1 - (1 - year[2]) / Math.E) * (1 + year[1]));
  });

  it("gives the shares due to contagion and saved by guarantees", async () => {
    const key = await save([
      { obligor: "debtor", exposure: 10, recovery: 0, guarantor: "backer" },
      { obligor: "backer", exposure: 4, recovery: 0 },
    ]);
    const change = `expectedLoss { subject ${ESTIMATE} baseline ${ESTIMATE} difference ${ESTIMATE} share ${ESTIMATE} }`;
    const { contagion, guaranteeSavings } = await risk(
      key,
      { model: { clock: { constant: 0.3 }, guaranteeEffect: { addHazard: 1 } } },
      `contagion { ${change} histogram(bins: 7) { to probability baselineProbability } } guaranteeSavings { ${change} }`,
    );
    // Jarrow and Yu: the backer survives with e^(−0.3) (e^(−0.3) + 0.3 (e^(−0.3) − e^(−1)) / 0.7).
    const alive = Math.exp(-0.3);
    const onlyDebtor = (alive * 0.3 * (alive - Math.exp(-1))) / 0.7;
    const actual = 10 * (1 - alive - onlyDebtor) + 4 * (1 - alive * alive - onlyDebtor);
    const calm = 10 * (1 - alive) ** 2 + 4 * (1 - alive);
    expectNear(contagion.expectedLoss.share, 1 - calm / actual);
    expectNear(guaranteeSavings.expectedLoss.difference, 14 * (1 - alive) - actual);
    expect(guaranteeSavings.expectedLoss.baseline).toEqual(contagion.expectedLoss.subject);
    expect(contagion.histogram[6].probability).toBeGreaterThan(contagion.histogram[6].baselineProbability);
    expect(sum(contagion.histogram.map((bin) => bin.baselineProbability))).toBeCloseTo(1, 12);
  });

  it("gives the same bits on one thread as on two", async () => {
    const positions = positionsOf(2000, (n) => ({ exposure: 1 + n / 9, rating: "ABC"[n % 3], sector: `S${n % 2}` }));
    const key = await save(positions);
    const query = riskQuery(
      `standardDeviation ${ESTIMATE} contributions(level: 0.1, by: SECTOR) { estimate ${ESTIMATE} }`,
    );
    const factors = [{ id: "x", initial: 1, meanReversion: 1, level: 1, volatility: 1 }];
    const clock = { loadings: [{ on: "x", weight: 1 }] };
    const variables = { key, input: { model: { ...model, factors, clock }, numerics: { paths: 5000 } } };
    const single = await startTestServer({ OBLIGO_THREADS: "1" });
    try {
      await single.ask(SAVE, { key, positions });
      expect(await single.ask(query, variables)).toEqual(await server.ask(query, variables));
    } finally {
      await single.close();
    }
  });

  it("stops simulating when the client goes away", async () => {
    const key = await save(positionsOf(2000, () => ({ exposure: 1, rating: "C" })));
    const leaving = new AbortController();
    const input = { model, numerics: { paths: 2_000_000 } };
    const reply = server
      .send(riskQuery(`expectedLoss ${ESTIMATE}`), { key, input }, leaving.signal)
      .catch(() => "gone");
    await expect.poll(() => server.runtime.pool.load.waitingCustomers, { timeout: 20_000 }).toBe(1);
    leaving.abort();
    expect(await reply).toBe("gone");
    await expect
      .poll(() => server.runtime.pool.load, { timeout: 5000 })
      .toEqual({ busyThreads: 0, waitingCustomers: 0 });
  });

  it.each([undefined, { correlation: 0.2, importanceLevel: 0.99 }])(
    "answers zero for a book with no losses",
    async (copula) => {
      const key = await save([
        { obligor: "safe", exposure: 5, pd: 0 },
        { obligor: "repaid", exposure: 5, pd: 0.5, maturity: asOf },
      ]);
      const zero = { value: 0, standardError: 0 };
      const fields = `standardDeviation ${ESTIMATE} valueAtRisk(level: 0.9) ${ESTIMATE} expectedShortfall(level: 0.9) ${ESTIMATE}
      contributions(level: 0.9, by: SECTOR) { name estimate ${ESTIMATE} } histogram { from to probability }
      contagion { expectedLoss { difference ${ESTIMATE} share { value } } } warnings`;
      expect(await risk(key, { copula }, fields)).toEqual({
        standardDeviation: zero,
        valueAtRisk: zero,
        expectedShortfall: zero,
        contributions: [{ name: "Unassigned", estimate: zero }],
        histogram: [{ from: 0, to: 0, probability: 1 }],
        contagion: { expectedLoss: { difference: zero, share: null } },
        warnings: expect.arrayContaining([expect.stringContaining("matured"), expect.stringContaining("Only 0 of")]),
      });
    },
  );

  const both = [
    { obligor: "x", exposure: 1, rating: "B", pd: 0.1 },
    { obligor: "y", exposure: 1, rating: "C", pd: 0.2 },
  ];

  it.each([
    [{ model }, undefined, "the pd is not used"],
    [{}, undefined, "has no ratings"],
    [{}, undefined, "default independently"],
    [{ revaluation: {} }, undefined, "revaluation is not used"],
    [{ mode: "MIGRATION" }, undefined, "no maturity"],
    [{ copula: { correlation: 0.2, sectorCorrelation: 0.5 } }, undefined, "sectorCorrelation does nothing"],
    [{ model: { ...model, recovery: [0.5, 0.4, 0.3] }, copula: { correlation: 0.2 } }, undefined, "starting rating"],
    [{}, { rateShift: 0.01 }, "rateShift does nothing"],
    [{}, undefined, "Only 2 of 20000 paths lie in the tail at the level 0.9999"],
  ])("warns for %j under %j: %s", async (input, scenario, text) => {
    const { warnings } = await risk(await save(both), input, "warnings valueAtRisk(level: 0.9999) { value }", scenario);
    expect(warnings).toContainEqual(expect.stringContaining(text));
  });

  const copula = { correlation: 0.2 };
  const factors = [{ id: "f", initial: 1, meanReversion: 1, level: 1 }];

  it.each([
    [both, { numerics: { method: "EXACT" } }, "numerics.method"],
    [both, { horizon: 0 }, "horizon"],
    [both, { copula: { correlation: 20 } }, "copula.correlation"],
    [both, { copula: { ...copula, degreesOfFreedom: 0.01 } }, "copula.degreesOfFreedom"],
    [both, { copula: { ...copula, importanceLevel: 1 } }, "copula.importanceLevel"],
    [both, { copula, model: { factors } }, "has factors"],
    [both, { model, mode: "MIGRATION", revaluation: {} }, "revaluation must have the model's ratings"],
    [both, { model: { links: [{ source: "nobody", target: "x", effect: {} }] } }, '"nobody"'],
    [[{ obligor: "x", exposure: 1, pd: 0.1 }], { model }, "A pd needs a model without"],
    [[{ obligor: "x", exposure: 1, rating: "B" }], {}, "model.calibration"],
    [[{ ...both[0], guarantor: "stranger" }], { model }, '"stranger"'],
    [[{ ...both[0], guarantor: "stranger" }], {}, '"stranger"'],
  ])("refuses what it cannot answer rightly (%#)", async (positions, input, text) => {
    const refusal = await server.refusal(riskQuery("warnings"), {
      key: await save(positions),
      input: withDefaults(input),
    });
    expect(refusal).toMatch(/^BAD_USER_INPUT/);
    expect(refusal).toContain(text);
  });

  it.each([
    ["expectedShortfall(level: 1) { value }", "level"],
    ["contributions(level: 0.9, by: SECTOR, first: -1) { name }", "first"],
    ["histogram(bins: 0) { to }", "bins"],
    ["histogram(from: 2, to: 1) { to }", "from"],
  ])("refuses %s", async (field, text) => {
    const refusal = await server.refusal(riskQuery(field), { key: await save(both), input: { model } });
    expect(refusal).toMatch(new RegExp(`^BAD_USER_INPUT: ${text}`));
  });
});

describe("Portfolio.knockOnLosses", () => {
  const rank = async (key, input, more = "") => {
    const query = `query ($key: ID!, $input: RiskInput!) { portfolio(key: $key) {
      knockOnLosses(input: $input ${more}) { candidateCount obligors { name estimate ${ESTIMATE} } } } }`;
    return (await server.ask(query, { key, input: { asOf, ...input } })).portfolio.knockOnLosses;
  };

  it("finds the start of a cascade among many harmless links", async () => {
    const key = await save(
      positionsOf(60, (n) => ({ exposure: n === 2 ? 1000 : 1, recovery: 0, pd: n === 2 ? 0 : 0.1 })),
    );
    const link = (source, target, addHazard) => ({ source: `o${source}`, target: `o${target}`, effect: { addHazard } });
    const harmless = positionsOf(50, () => ({})).map((_, n) => link(n + 4, 3, 0.5));
    const input = { model: { links: [...harmless, link(0, 1, 1), link(1, 2, 1)] } };
    const { obligors, candidateCount } = await rank(key, input, "first: 2");
    expect([candidateCount, ...obligors.map(({ name }) => name)]).toEqual([52, "o1", "o0"]);
    const loss = async (scenario) => (await risk(key, input, `expectedLoss ${ESTIMATE}`, scenario)).expectedLoss.value;
    const [named] = (await rank(key, withDefaults(input), 'obligors: ["o0"]')).obligors;
    expect(named.estimate.value).toBeCloseTo((await loss({ defaulted: ["o0"] })) - (await loss()) - 0.9, 1);
  });

  it("counts the cover that is lost with a guarantor, under a copula too", async () => {
    const key = await save([
      { obligor: "small", exposure: 10, recovery: 0, pd: 0.3, guarantor: "parent" },
      { obligor: "parent", exposure: 500, pd: 0.1 },
    ]);
    const { obligors } = await rank(key, { model: {}, copula: { correlation: 0 } });
    expect(obligors.map(({ name }) => name)).toEqual(["parent"]);
    expectNear(obligors[0].estimate, 10 * 0.3 * 0.9);
  });
});
