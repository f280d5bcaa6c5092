import { beforeAll, describe, expect, it } from "vitest";
import { expectClose } from "../calibration/support.ts";
import { useServer } from "../support/server.ts";

const server = useServer();

const fromMatrix = (args, fields = "version") =>
  `mutation ($file: FileInput!) { made: calibrateFromMatrix(file: $file, ${args}) { ${fields} } }`;
const saveRate = (key, rate, label = "A") =>
  server.ask(
    `mutation ($ratings: [String!]!) {
    saveGenerator(key: "${key}", generator: {ratings: $ratings, rates: [[-${rate}, ${rate}], [0, 0]]}) { version } }`,
    { ratings: [label, "D"] },
  );

describe("from a matrix", () => {
  it("keeps the method, source, data and fit, and bounds a rate that was never seen", async () => {
    const file = { name: "counts.csv", text: "from,A,B,D,NR\nA,180,20,0,7\nB,0,45,5,1" };
    await server.ask(fromMatrix(`key: "counts", method: EXPECTATION_MAXIMIZATION, horizon: 2`), { file });
    const { calibration } = await server.ask(`{ calibration(key: "counts") {
      method source logLikelihood warnings observed { horizon counts exposures } rates { from to rate lower upper } } }`);
    expect(calibration).toMatchObject({
      method: "EXPECTATION_MAXIMIZATION",
      source: "counts.csv",
      observed: {
        horizon: 2,
        counts: [
          [180, 20, 0],
          [0, 45, 5],
          [0, 0, 0],
        ],
        exposures: [200, 50, 0],
      },
    });
    expect(calibration.warnings.join()).toMatch(/Withdrawals \(NR\)/);
    const unseen = calibration.rates.find(({ from, to }) => from === "B" && to === "A");
    expect(unseen).toMatchObject({ rate: 0, lower: 0 });
    expect(unseen.upper).toBeGreaterThan(0.02);
  });

  it("gives no intervals for probabilities, whose sample is unknown", async () => {
    const { made } = await server.ask(fromMatrix(`key: "plain"`, "rates { rate upper }"), {
      file: { text: "from,A,D\nA,90%,10%" },
    });
    expect(made.rates).toEqual([{ rate: expect.closeTo(-Math.log(0.9), 12), upper: null }]);
  });

  it.each([
    ["horizon: 0", "A,0.9,0.1", /horizon must be between/],
    ["method: EXPECTATION_MAXIMIZATION", "A,0.9,0.1", /needs counts/],
    ["unit: COUNTS", "A,90%,10%", /percent signs/],
    ["method: QUASI_OPTIMIZATION", "A,0,1", /no real logarithm.*BEST_FIT/],
  ])("refuses %s for %s and stores nothing", async (args, row, message) => {
    const refusal = await server.refusal(fromMatrix(`key: "refused", ${args}`), { file: { text: `from,A,D\n${row}` } });
    expect(refusal).toMatch(new RegExp(`^BAD_USER_INPUT.*${message.source}`));
    expect(await server.ask(`{ calibration(key: "refused") { version } }`)).toEqual({ calibration: null });
  });
});

describe("from histories", () => {
  /** 1,461 days are four years. */
  const WINDOW = `scale: "abc", from: "1968-01-01", to: "1972-01-01"`;

  beforeAll(async () => {
    await server.ask(`mutation { saveRatingScale(key: "abc", ratings: ["A", "B", "C", "D"]) { key } }`);
    const load = (rows) =>
      server.ask(`mutation ($file: FileInput!) { importRatingHistory(scale: "abc", file: $file) { rowsRead } }`, {
        file: { text: `obligor,sector,date,rating\n${rows.replaceAll(" ", "\n")}` },
      });
    // The later records go in first, so that they are stored out of order.
    await load("one,Oil,1972-01-01,B two,Oil,1972-01-01,D two,Oil,1972-01-01,B");
    await load("one,Oil,1968-01-01,A two,Oil,1960-01-01,B three,Gas,1968-01-01,A four,,1968-01-01,A");
  });

  it("stores the duration estimate with its window, counts and what was set aside", async () => {
    const { made } = await server.ask(`mutation { made: calibrateFromHistory(key: "h", ${WINDOW}) {
      method estimator scale from to toTime generator logLikelihood unobservedRatings
      observed { exposures obligorCount setAside { sameDay } } rates { from to count upper } } }`);
    expect(made).toMatchObject({
      method: "DURATION",
      estimator: "DURATION",
      scale: "abc",
      from: "1968-01-01",
      toTime: "1972-01-01T00:00:00.000Z",
      unobservedRatings: ["C"],
      observed: { exposures: [12, 4, 0, 0], obligorCount: 4, setAside: { sameDay: 1 } },
    });
    expectClose(made.generator.slice(0, 2), [
      [-1 / 12, 1 / 12, 0, 0],
      [0, -1 / 4, 0, 1 / 4],
    ]);
    expectClose(made.logLikelihood, -Math.log(48) - 2);
    expect(made.rates).toContainEqual({ from: "A", to: "D", count: 0, upper: expect.closeTo(Math.log(40) / 12, 10) });
    expect(made.rates).toContainEqual({ from: "C", to: "D", count: 0, upper: null });
    expect(await server.refusal(`mutation { deleteRatingScale(key: "abc", withHistories: true) }`)).toMatch(
      /^CONFLICT/,
    );
  });

  it("estimates one sector, or each", async () => {
    const data = await server.ask(`{
      oil: empiricalMatrix(${WINDOW}, estimator: COHORT, sector: "Oil")
      each: migrationsBySector(${WINDOW}, estimator: AALEN_JOHANSEN) { sector obligorCount matrix csv } }`);
    expect(data.oil[0]).toEqual([0, 1, 0, 0]);
    expect(data.each.map(({ sector, obligorCount }) => [sector, obligorCount])).toEqual([
      ["Gas", 1],
      ["Oil", 2],
      [null, 1],
    ]);
    expect(data.each[1].matrix).toEqual(data.oil);
    expect(data.each[1].csv).toMatch(/^from,to,probability,lower,upper,count,exposure\r\nA,A,0,0,0.97/);
  });

  it("fits a generator to pooled cohorts", async () => {
    const { made } = await server.ask(`mutation { made: calibrateFromHistory(key: "pooled", ${WINDOW},
      estimator: POOLED_COHORT, method: EXPECTATION_MAXIMIZATION) { method generator observed { horizon exposures } } }`);
    expect(made).toMatchObject({
      method: "EXPECTATION_MAXIMIZATION",
      observed: { horizon: 1, exposures: [12, 4, 0, 0] },
    });
    expect(made.generator[2]).toEqual([0, 0, 0, 0]);
  });

  it.each([
    [`scale: "none", from: "2000-01-01", to: "2001-01-01"`, /^NOT_FOUND/],
    [`scale: "abc", from: "2000-01-01", to: "2000-01-01"`, /must be before/],
    [`scale: "abc", from: "0001-01-01", to: "9999-01-01"`, /at most 200 years/],
    [`scale: "abc", from: "1950-01-01", to: "1951-01-01"`, /No obligor has a live rating/],
    [`scale: "abc", from: "1970-01-01", to: "1970-12-31", estimator: POOLED_COHORT`, /needs a whole year/],
    [`${WINDOW}, sector: "Coal"`, /sector "Coal"/],
    [`${WINDOW}, method: BEST_FIT`, /does not apply/],
    [`${WINDOW}, estimator: AALEN_JOHANSEN, method: EXPECTATION_MAXIMIZATION`, /counts of a cohort/],
  ])("refuses %s", async (args, message) => {
    expect(await server.refusal(`mutation { calibrateFromHistory(key: "no", ${args}) { version } }`)).toMatch(message);
  });
});

describe("versions", () => {
  it("numbers simultaneous saves apart, and lists them newest first", async () => {
    await Promise.all([0.1, 0.2, 0.3].map((rate) => saveRate("race", rate)));
    const { calibrations } = await server.ask(`{ calibrations(key: "race", method: GIVEN) { nodes { version } } }`);
    expect(calibrations.nodes).toEqual([{ version: 3 }, { version: 2 }, { version: 1 }]);
  });

  it("keeps a version that a model uses", async () => {
    await saveRate("used", 0.1);
    await server.ask(`mutation { saveModel(key: "m", model: {calibration: "used"}) { version } }`);
    const deletion = `deleteCalibration(key: "used", version: 1)`;
    expect(await server.refusal(`mutation { ${deletion} }`)).toMatch(/^CONFLICT.*stored model/);
    await server.ask(`mutation { deleteModel(key: "m", version: 1) ${deletion} }`);
    expect(await server.refusal(`mutation { ${deletion} }`)).toMatch(/^NOT_FOUND/);
  });

  it("compares a version with the one before, across notations", async () => {
    await saveRate("pair", 0.1, "Baa");
    await saveRate("pair", 0.2, "BBB");
    await saveRate("unlike", 0.2, "B");
    const { found } = await server.ask(`{ found: compareCalibrations(key: "pair", horizon: 2) {
      other { version } distance warnings transitions { difference otherRate } } }`);
    const gap = Math.exp(-0.2) - Math.exp(-0.4);
    expect(found).toMatchObject({ other: { version: 1 }, warnings: [expect.stringMatching(/Baa as BBB/)] });
    expectClose([found.distance, ...Object.values(found.transitions[1])], [Math.SQRT2 * gap, gap, 0.1]);
    const refusal = (args) => server.refusal(`{ compareCalibrations(key: "pair", ${args}) { distance } }`);
    expect(await refusal(`otherKey: "unlike"`)).toMatch(/different ratings/);
    expect(await refusal(`version: 1`)).toMatch(/no earlier one/);
  });

  it("gives default curves and flat rows", async () => {
    await saveRate("curve", 0.1);
    const { calibration } = await server.ask(`{ calibration(key: "curve") {
      defaultCurves(horizons: [1, 3]) { cumulative marginal hazard } transitions(horizon: 3) { probability } } }`);
    expectClose(Object.values(calibration.defaultCurves[1]), [
      1 - Math.exp(-0.3),
      Math.exp(-0.1) - Math.exp(-0.3),
      0.1,
    ]);
    expectClose(calibration.transitions[0].probability, Math.exp(-0.3));
    const unordered = `{ calibration(key: "curve") { defaultCurves(horizons: [2, 1]) { hazard } } }`;
    expect(await server.refusal(unordered)).toMatch(/must ascend/);
  });

  it("exports CSV that keeps text as text, and a matrix that calibrates back", async () => {
    await saveRate("formula", 0.25, "=1+1");
    await saveRate("export", 0.25);
    const { formula, plain } = await server.ask(`{ formula: calibration(key: "formula") { csv { generator } }
      plain: calibration(key: "export") { csv { transitionMatrix(horizon: 5) } } }`);
    expect(formula.csv.generator).toBe("from,'=1+1,D\r\n'=1+1,-0.25,0.25\r\nD,0,0\r\n");
    const file = { text: plain.csv.transitionMatrix };
    const { made } = await server.ask(fromMatrix(`key: "back", horizon: 5`, "generator"), { file });
    expectClose(made.generator[0], [-0.25, 0.25]);
  });
});
