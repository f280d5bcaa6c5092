import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { portfolioRisk, pricer } from "../../src/index.ts";
import { closeRows } from "../../src/model/generator.ts";
import { expm, tabulate } from "../../src/numerics/matrix.ts";
import { presentValues } from "../../src/portfolio/analysis/stand-alone.ts";
import { collapseProbability } from "../../src/portfolio/assumptions/runaway.ts";
import { GENERATOR, inputsOf, positionsOf } from "./support.ts";

const asOf = "2025-01-01";
const model = { generator: GENERATOR, recovery: [0.4], shortRate: { constant: 0.03 } };
const loans = (count, more = {}) =>
  positionsOf(count, () => ({ exposure: 10, rating: "B", sector: "S", coupon: 0.05, maturity: "2031-01-01", ...more }));
const clean = { positions: loans(40), model, asOf, copula: { correlation: 0.2 }, numerics: { paths: 20_000 } };
const noticesOf = async (changes) => (await portfolioRisk({ ...clean, ...changes })).notices();
const sectorEffect = (effect, compounds = true) => ({
  copula: undefined,
  model: { ...model, sectorEffects: [{ sector: "S", effect, compounds }] },
});
const factors = [{ id: "x", initial: 1, meanReversion: 1, level: 1 }];

describe("what risk assumes", () => {
  it.each(["DEFAULT", "MIGRATION"])("is nothing for a clean request in %s mode", async (mode) => {
    const risk = await portfolioRisk({ ...clean, mode });
    await Promise.all([risk.expectedLoss(), risk.expectedShortfall(0.99), risk.contributions(0.99, "OBLIGOR")]);
    expect(await risk.warnings()).toEqual([]);
  });

  const migration = { mode: "MIGRATION" };
  const rates = (pd) => positionsOf(2, (n) => ({ exposure: 1, pd: n ? pd : 0.02 }));
  it.each([
    [
      "DEFAULT_RECOVERY",
      { model: { generator: GENERATOR }, positions: [...loans(1), { obligor: "o0", exposure: 30, recovery: 0 }] },
      { share: 0.25 },
    ],
    ["DEFAULT_RECOVERY", { ...migration, revaluation: { ...model, recovery: undefined } }, { exposure: 400 }],
    ["NO_INTEREST", { ...migration, model: { ...model, shortRate: undefined } }, { count: 40 }],
    ["NO_COUPON", { ...migration, positions: loans(2, { coupon: undefined }) }, { exposure: 20 }],
    [
      "DOWNGRADES_NOT_GUARANTEED",
      { ...migration, positions: [...loans(1), { ...loans(2)[1], guarantor: "o0" }] },
      { share: 0.5 },
    ],
    ["ZERO_CLOCK", { model: { ...model, clock: {} } }, { count: 1 }],
    ["CLOCK_RESCALES", { model: { recovery: [0], clock: { constant: 0.02 } }, positions: rates(0.1) }, { mean: 0.02 }],
    ["ZERO_PD", { model: { recovery: [0] }, positions: rates(0) }, { count: 1 }],
    ["BOOK_RUNS_OFF", { positions: loans(2, { maturity: "2025-04-01" }) }, { share: expect.closeTo(90 / 365.25, 9) }],
    ["NOTCHES_STOP_SHORT_OF_DEFAULT", { scenario: { notches: 2 } }, { count: 40 }],
    [
      "RUNAWAY_SECTOR_EFFECT",
      { ...sectorEffect({ multiplier: 1.03 }), positions: loans(300), horizon: 5 },
      { names: 300 },
    ],
    [
      "IMPLAUSIBLE_FORWARD_RATE",
      {
        model: {
          ...model,
          shortRate: undefined,
          discountCurve: [
            { time: 1, rate: 0.035 },
            { time: 1.003, rate: 0.03 },
          ],
        },
      },
      { forward: expect.closeTo(-1.6367, 3) },
    ],
  ])("includes %s, with its size", async (reason, changes, values) => {
    expect(await noticesOf(changes)).toMatchObject([{ reason, values }]);
  });

  it("includes the defaults of long ago whose effects still act", async () => {
    const old = range(30).map((n) => ({
      obligor: `old${n}`,
      exposure: 1,
      rating: "D",
      sector: "S",
      maturity: "2015-01-01",
    }));
    const notices = await noticesOf({ ...sectorEffect({ multiplier: 1.01 }), positions: [...loans(5), ...old] });
    expect(notices.filter(({ severity }) => severity === "SERIOUS")).toMatchObject([
      { reason: "MATURED_BUT_UNPAID" },
      { reason: "OLD_DEFAULTS_ACT", values: { repaid: 30, multiplier: 1.35 } },
    ]);
  });

  it("leaves out a sector effect that cannot run away", async () => {
    expect(await noticesOf({ ...sectorEffect({ multiplier: 1.03 }), positions: loans(100) })).toEqual([]);
  });

  it.each([{ rateShift: 0.03 }, { sectorShocks: [{ sector: "S", notches: 1 }] }, { recoveryShift: -0.2 }])(
    "includes the immediate loss of %j, which is the fall in present value",
    async (scenario) => {
      const inputs = inputsOf(clean.positions, { model });
      const valueUnder = (shock) => presentValues({ inputs, scenario: shock, offset: 0, first: 0 }).value;
      const loss = expect.closeTo(valueUnder(undefined) - valueUnder(scenario), 8);
      expect(await noticesOf({ ...migration, scenario })).toMatchObject([
        { reason: "SHOCK_LOSS_LEFT_OUT", values: { loss } },
      ]);
    },
  );
});

it.each([0.3, 1, 3])("gives the chance that a sector collapses in %d years within 10% of the exact one", (time) => {
  const rateAfter = (defaults) => (defaults < 18 ? (20 - defaults) * 0.05 * 1.5 ** defaults : 0);
  const births = closeRows(tabulate(19, 19, (from, to) => (to === from + 1 ? rateAfter(from) : 0)));
  const cascade = { alive: 20, fallen: 0, hazard: 0.05, multiplier: 1.5, addHazard: 0, transfer: 0 };
  expect(Math.abs(collapseProbability(cascade, time) / expm(births, time)[0][18] - 1)).toBeLessThan(0.1);
});

describe("what a pricer assumes", () => {
  const names = [{ id: "a", rating: "B" }];

  it("is said only once a figure depends on it", async () => {
    const bare = pricer({ model: { generator: GENERATOR }, names });
    await bare.defaultProbability("a", 1);
    expect(bare.warnings).toEqual([]);
    await bare.bond("a", { maturity: 5 });
    expect(bare.notices.map(({ reason }) => reason)).toEqual(["DEFAULT_RECOVERY", "NO_INTEREST"]);
  });

  it.each([
    [{}, []],
    [{ factors }, ["model.factors"]],
    [{ guaranteeEffect: { multiplier: 2 } }, ["model.guaranteeEffect"]],
    [{ recoveryRisk: { concentration: 4 } }, ["model.recoveryRisk"]],
    [{ discountCurve: [{ time: 1, rate: 0.02 }] }, ["model.shortRate.constant"]],
  ])("names the idle inputs of %j", async (more, paths) => {
    const given = pricer({ model: { ...model, ...more }, names });
    await given.cds("a", { maturity: 5 }).parSpread;
    expect(given.notices.map(({ path }) => path)).toEqual(paths);
  });
});

describe("a portfolio's estimates", () => {
  it("cover a large default that no path shows", async () => {
    const positions = [
      { obligor: "large", exposure: 1e6, pd: 1e-6 },
      ...positionsOf(20, () => ({ exposure: 1, pd: 0.1 })),
    ];
    const risk = await portfolioRisk({ ...clean, positions, model: { recovery: [0] } });
    const { value, standardError, warning } = await risk.expectedLoss();
    expect(Math.abs(value - 3)).toBeLessThan(standardError);
    expect(warning).toContain("more paths");
    const { estimate } = (await risk.contributions(0.99, "OBLIGOR")).find(({ name }) => name === "large");
    expect(Math.abs(estimate.value - 100)).toBeLessThan(estimate.standardError);
    expect(await risk.notices()).toMatchObject([{ values: { fields: ["contributions", "expectedLoss"] } }]);
  });

  it("give economic capital as value at risk less expected loss", async () => {
    const risk = await portfolioRisk(clean);
    const parts = await Promise.all([risk.economicCapital(0.99), risk.expectedLoss()]);
    expect(sum(parts.map(({ value }) => value))).toBeCloseTo((await risk.valueAtRisk(0.99)).value, 9);
    expect(parts[0].standardError).toBeGreaterThan(0);
  });
});
