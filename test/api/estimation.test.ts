import { beforeAll, describe, expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { assetCorrelation, estimateModel } from "../../src/index.ts";
import { workOnQueue } from "../../src/services/jobs/tasks.ts";
import { asCsv, madeUpHistory, storeHistory } from "../support/estimation.ts";
import { useServer } from "../support/server.ts";
import { saveBook, until } from "../support/sweeps.ts";

const server = useServer({ OBLIGO_WORKER: "false" });
const reasonsOf = ({ notices }) => notices.map(({ reason }) => reason);

describe("a table of counts", () => {
  const counts = [4, 22, 9, 3, 30, 12].map((defaults, k) => ({
    period: `${2001 + k}`,
    rating: "B",
    obligors: 1144,
    defaults,
  }));
  const gdp = [3.5, -1, 2, 4, -2, 1];
  const fit = assetCorrelation({ counts });
  const QUERY = `query ($counts: FileInput!, $series: FileInput!) { assetCorrelation(counts: $counts) { correlation { value lower upper }
    notices { reason } regression(series: $series) { index(values: [-4]) path(values: [[-4], [1]]) { commonFactor { value } warnings } } } }`;
  const series = asCsv(gdp.map((value, k) => ({ period: 2001 + k, gdp: value })));

  it("is read as spreadsheets save it, and warns of values that were asked about beside the warnings", async () => {
    const rows = counts.flatMap(({ period, defaults }) => [
      `${period};B;1.144;${defaults}`,
      `${period};Total;1.144;${defaults}`,
    ]);
    const macro = gdp.map((value, k) => `${2001 + k}-01-01;DE;${String(value).replace(".", ",")}%`);
    const { assetCorrelation: found } = await server.ask(QUERY, {
      counts: { text: ["Default study", "", "Year;Grade;Number of issuers;Defaults", ...rows].join("\r\n") },
      series: { text: ["Date;Country;GDP", ...macro].join("\n") },
    });
    const { commonFactor } = fit.regression(gdp.map((value, k) => ({ period: 2001 + k, gdp: value }))).scenario([-4]);
    expect(found.correlation).toEqual(fit.correlation);
    expect(found.regression).toMatchObject({
      index: commonFactor.value,
      path: [{ commonFactor: { value: commonFactor.value } }, {}],
    });
    expect(reasonsOf(found)).toEqual(
      expect.arrayContaining(["OUTSIDE_OBSERVED_RANGE", "SERIES_IN_PERCENT", "DATES_AS_YEARS"]),
    );
  });

  it("is refused by the line at fault, and so are its series", async () => {
    const refusal = (change) => server.refusal(QUERY, { counts: asCsv(counts), series, ...change });
    expect(await refusal({ counts: asCsv(counts.with(2, { ...counts[2], defaults: 2000 })) })).toMatch(
      /line 4.*2000 defaults/,
    );
    expect(await refusal({ counts: asCsv([...counts, counts[0]]) })).toMatch(/line 8.*on line 2 too/);
    expect(await refusal({ series: { text: series.text.replace("2003,2", "2003,two") } })).toMatch(
      /line 4.*not a number/,
    );
    expect(await refusal({ series: { text: series.text.replace("2003,2", "2003,") } })).toMatch(
      /"gdp" in the period "2003"/,
    );
  });
});

describe("a stored history", () => {
  const made = madeUpHistory({ names: 400, years: 12, seed: 3 });
  const EFFECT = "{ multiplier { value lower upper } falls }";
  let history;
  const estimate = async (key, more, fields) =>
    (
      await server.ask(
        `mutation ($history: HistoryInput!) { estimateModel(key: "${key}", history: $history, ${more}) { ${fields} } }`,
        { history },
      )
    ).estimateModel;

  beforeAll(async () => {
    history = await storeHistory(server, "made-up", made.history);
    const positions = range(400).map((k) => ({
      obligor: `n${k}`,
      exposure: 1,
      ...(k < 200 ? { guarantor: `n${k ^ 1}` } : { group: `G${k >> 1}` }),
    }));
    await saveBook(server, "book", [...positions, { obligor: "stranger", exposure: 1, rating: "B", guarantor: "n0" }]);
  });

  it("gives the library's digits for a model's links, and stores those that are still live", async () => {
    const links = made.links.map((pair) => ({ ...pair, effect: { addHazard: 1 } }));
    await server.ask(`mutation ($links: [LinkInput!]) { saveModel(key: "guess", model: { links: $links }) { key } }`, {
      links,
    });
    const { fit, definition } = await estimate(
      "linked",
      `linksOf: { key: "guess" }, periodMonths: 12`,
      `fit { logLikelihood links ${EFFECT} source { linksOf { key version } } } definition { links { source } stress { loadings { on } } }`,
    );
    const own = await estimateModel({ ...made, periodMonths: 12 });
    expect(fit).toMatchObject({
      logLikelihood: own.fit.logLikelihood,
      links: { multiplier: own.fit.links.multiplier },
      source: { linksOf: { version: 1 } },
    });
    expect(definition.stress.loadings).toEqual([{ on: "cycle" }]);
    const defaulted = new Set(made.history.events.filter(({ rating }) => rating === "D").map(({ obligor }) => obligor));
    expect(definition.links).toHaveLength(
      made.links.filter(({ source, target }) => !defaulted.has(source) && !defaulted.has(target)).length,
    );
  });

  it("stores a book's guarantees and groups as their own effects, which risk and the backtest use", async () => {
    const { fit, definition } = await estimate(
      "book-fit",
      `cycle: false, guaranteesOf: { key: "book" }, groupsOf: { key: "book" }`,
      `fit { guarantees ${EFFECT} groups ${EFFECT} links { falls } notices { reason } } definition { guaranteeEffect { multiplier addHazard transfer duration } groupEffect { multiplier duration } }`,
    );
    expect(definition).toEqual({
      guaranteeEffect: { multiplier: fit.guarantees.multiplier.value, addHazard: 0, transfer: 0, duration: 1 },
      groupEffect: { multiplier: fit.groups.multiplier.value, duration: 1 },
    });
    expect([fit.links, fit.guarantees.multiplier.lower > 1, fit.groups.multiplier.lower > 1]).toEqual([
      null,
      true,
      true,
    ]);
    expect(reasonsOf(fit)).toEqual(expect.arrayContaining(["OBLIGORS_WITHOUT_HISTORY", "CONNECTIONS_FROM_BOOK"]));
    const test = `model: { base: "book-fit" }, history: { scale: "made-up", from: "2000-12-31", to: "2001-12-31" }`;
    const year = "{ expectedDefaults { value method } notices { reason } }";
    const { alone, connected, portfolio } = await server.ask(`{ alone: backtest(${test}) ${year}
      connected: backtest(${test}, connectionsOf: { key: "book" }, numerics: { paths: 2000 }) ${year}
      portfolio(key: "book") { risk(input: { model: { base: "book-fit" }, asOf: "2000-12-31", numerics: { paths: 1000 } }) { expectedLoss { value } } } }`);
    expect(alone[0].expectedDefaults.method).toBe("EXACT");
    expect(reasonsOf(alone[0])).toEqual(expect.arrayContaining(["IN_SAMPLE", "EFFECT_NEEDS_BOOK"]));
    expect(connected[0].expectedDefaults.value).toBeGreaterThan(alone[0].expectedDefaults.value);
    expect(portfolio.risk.expectedLoss.value).toBeGreaterThan(0);
  });

  it("tells the reader of a risk what puts the fit in doubt", async () => {
    const positions = [
      { obligor: "n0", exposure: 1, rating: "B", guarantor: "n1" },
      { obligor: "n1", exposure: 1, rating: "B", netWorth: 10 },
    ];
    await saveBook(server, "with-worth", positions);
    await estimate("cyclical", "periodMonths: 12", "version");
    const reasonsUnder = async (base, asOf) => {
      const input = `{ model: { base: "${base}" }, asOf: "${asOf}" }`;
      const { portfolio } = await server.ask(
        `{ portfolio(key: "with-worth") { risk(input: ${input}) { notices { reason } } } }`,
      );
      return reasonsOf(portfolio.risk);
    };
    expect(await reasonsUnder("book-fit", history.to)).toEqual(
      expect.arrayContaining(["CYCLE_IGNORED", "FITTED_EFFECT_SCALED"]),
    );
    expect(await reasonsUnder("cyclical", history.to)).not.toContain("CYCLE_OF_OTHER_DAY");
    expect(await reasonsUnder("cyclical", "2040-01-01")).toContain("CYCLE_OF_OTHER_DAY");
  });

  it("is fitted by a job, which stores nothing if it is cancelled", async () => {
    const start = async (key) =>
      (
        await server.ask(
          `mutation ($history: HistoryInput!) { startModelFit(key: "${key}", history: $history, periodMonths: 12) { id } }`,
          { history },
        )
      ).startModelFit.id;
    const [cancelled, kept] = [await start("cancelled"), await start("queued")];
    await server.ask(`mutation { cancelJob(id: ${cancelled}) { status } }`);
    const worker = workOnQueue(server.runtime);
    const read = () =>
      server.ask(
        `{ job(id: ${kept}) { finishedAt status progress fittedModel { key version fit { periodMonths } } } model(key: "cancelled") { key } }`,
      );
    await until(async () => (await read()).job.finishedAt).finally(() => worker.close());
    expect(await read()).toMatchObject({
      job: { status: "SUCCEEDED", progress: 1, fittedModel: { key: "queued", version: 1, fit: { periodMonths: 12 } } },
      model: null,
    });
  });

  it("is named in its fits, which outlive it and belong to one version", async () => {
    const SOURCE = "fit { source { scale from to records digest } }";
    const first = await estimate("kept", "cycle: false", SOURCE);
    expect(first.fit.source).toMatchObject(history);
    await server.ask(
      `mutation { importRatingHistory(scale: "made-up", file: { text: "obligor,date,rating\\nlate,2005-01-01,B" }) { rowsStored } }`,
    );
    const { source } = (await estimate("kept", "cycle: false", SOURCE)).fit;
    expect([source.records - first.fit.source.records, source.digest === first.fit.source.digest]).toEqual([1, false]);
    await server.ask(
      `mutation { saveModel(key: "kept", model: { base: "kept" }) { key } deleteRatingScale(key: "made-up", withHistories: true) }`,
    );
    expect(
      await server.ask(
        `{ first: model(key: "kept", version: 1) { ${SOURCE} } latest: model(key: "kept") { ${SOURCE} } }`,
      ),
    ).toEqual({ first, latest: { fit: null } });
  });
});

it("refuses to price a name in a rating that the fitted history never held", async () => {
  const events = [
    ["2001-01-01", "B"],
    ["2002-01-01", "D"],
  ].map(([date, rating]) => ({ obligor: "lone", date, rating }));
  const history = await storeHistory(server, "sparse", {
    ratings: ["A", "B", "D"],
    events,
    from: "2001-01-01",
    to: "2002-06-01",
  });
  await server.ask(
    `mutation ($history: HistoryInput!) { estimateModel(key: "sparse", history: $history, cycle: false) { key } }`,
    { history },
  );
  const price = (more) =>
    `{ pricer(model: { base: "sparse" ${more} }, names: [{ id: "x", rating: "A" }]) { defaultProbability(name: "x", horizon: 1) { value } } }`;
  expect(await server.refusal(price(""))).toMatch(/nobody held/);
  const { pricer } = await server.ask(price(`generator: { ratings: ["A", "D"], rates: [[-1, 1], [0, 0]] }`));
  expect(pricer.defaultProbability.value).toBeCloseTo(1 - Math.exp(-1), 9);
});
