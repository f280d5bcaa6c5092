import { describe, expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { changeSince, guaranteeValues, whatIf } from "../../src/library/changes.ts";

const asOf = "2026-01-01";
const expectNear = ({ value, standardError }, expected, otherError = 0) =>
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(4 * Math.hypot(standardError, otherError) + 1e-9);
const pdAt = (hazard) => 1 - Math.exp(-hazard);

describe("a guarantee's value", () => {
  it("agrees with the closed form for two names, loan by loan", async () => {
    const [debtor, guarantor, strain, horizon] = [0.2, 0.05, 0.3, 5];
    const covered = { obligor: "D", pd: pdAt(debtor), recovery: 0.5, guarantor: "G" };
    const positions = [
      { ...covered, exposure: 100, maturity: "2030-01-01", guaranteedShare: 0.8 },
      { ...covered, exposure: 40 },
      { obligor: "G", pd: pdAt(guarantor), exposure: 30, recovery: 0 },
    ];
    const model = { guaranteeEffect: { addHazard: strain } };
    const { rows } = await guaranteeValues({ positions, model, asOf, horizon, numerics: { paths: 50_000 } });
    const alone = Math.exp(-guarantor * horizon);
    const calledAndSurvives = (until) =>
      (alone * Math.exp(-strain * horizon) * debtor * Math.expm1((strain - debtor) * until)) / (strain - debtor);
    const saved = 40 * calledAndSurvives(4) + 20 * calledAndSurvives(5);
    const added = 30 * (alone * pdAt(debtor * horizon) - calledAndSurvives(5));
    const annuity = (80 * pdAt(debtor * 4) + 40 * pdAt(debtor * 5)) / debtor;
    expect(rows).toMatchObject([{ debtor: "D", guarantor: "G", positionCount: 2, guaranteedAmount: 120 }]);
    expectNear(rows[0].lossSaved, saved);
    expectNear(rows[0].contagionAdded, added);
    expectNear(rows[0].breakEvenFee, (saved - added) / annuity);
    expect(rows[0].breakEvenFee.standardError).toBeLessThan(0.002);
  });

  it("has no fee over a horizon too short for one", async () => {
    const positions = [
      { obligor: "D", pd: 0.1, exposure: 100, guarantor: "G" },
      { obligor: "G", pd: 0.1, exposure: 0 },
    ];
    const { rows } = await guaranteeValues({ positions, model: {}, asOf, horizon: 5e-324, numerics: { paths: 100 } });
    expect(rows.map(({ breakEvenFee }) => breakEvenFee)).toEqual([undefined]);
  });

  const generator = {
    ratings: ["A", "B", "D"],
    rates: [
      [-0.25, 0.2, 0.05],
      [0.2, -0.4, 0.2],
      [0, 0, 0],
    ],
  };
  const book = range(8).map((place) => ({
    ...{ id: `L${place}`, obligor: `N${place % 7}`, rating: "AB"[(place % 7) % 2], exposure: 10 + 5 * place },
    ...{
      maturity: place === 3 ? "2027-06-01" : undefined,
      guarantor: { 1: "N0", 2: "N0", 3: "N2", 4: "N1", 7: "N4" }[place],
    },
  }));
  const link = { source: "N0", target: "N6", effect: { multiplier: 5 } };
  const effects = { generator, links: [link], guaranteeEffect: { multiplier: 3, transfer: 0.5 } };
  it.each([
    [
      "a copula with random recoveries",
      { ...effects, copula: { correlation: 0.3 }, recoveryRisk: { concentration: 4, correlation: 0.3 } },
    ],
    ["moving ratings", effects],
    ["a link on a live rating", { ...effects, links: [{ ...link, when: ["B", "D"] }] }],
  ])("is what the book loses more without it, under %s", async (_, model) => {
    const options = { positions: book, model, asOf, horizon: 3, numerics: { paths: 20_000 } };
    const { rows } = await guaranteeValues(options);
    expect(rows).toHaveLength(5);
    for (const position of [book[1], book[3]]) {
      const { netSaving, contagionAdded } = rows.find(({ debtor }) => debtor === position.obligor);
      const without = await whatIf({ ...options, remove: [position.id], add: [{ ...position, guarantor: undefined }] });
      const { difference } = await without.expectedLoss();
      expectNear(netSaving, difference.value, difference.standardError);
      expect(contagionAdded.value).toBeGreaterThan(8 * contagionAdded.standardError);
    }
  });

  it("measures contagion on fewer paths where many are called, without bias", async () => {
    const pairs = (count) =>
      range(count).flatMap((place) => [
        { obligor: `D${place}`, rating: "B", exposure: 10, guarantor: `G${place}` },
        { obligor: `G${place}`, rating: "A", exposure: 20 },
      ]);
    const options = { model: { ...effects, links: [] }, asOf, horizon: 3, numerics: { paths: 10_000 } };
    const many = await guaranteeValues({ ...options, positions: pairs(40) });
    const [{ contagionAdded }] = (await guaranteeValues({ ...options, positions: pairs(1) })).rows;
    expect(many.notices.map(({ reason }) => reason)).toContain("CONTAGION_ON_FEWER_PATHS");
    for (const row of many.rows) expectNear(row.contagionAdded, contagionAdded.value, contagionAdded.standardError);
  });

  it("widens the error where no path calls it, and has no fee for a debtor in default", async () => {
    const positions = [
      { obligor: "safe", pd: 1e-8, exposure: 10, guarantor: "G" },
      { obligor: "fallen", pd: 1, exposure: 10, recovery: 0.4, guarantor: "G" },
      { obligor: "G", pd: 0.1, exposure: 0 },
    ];
    const { rows } = await guaranteeValues({ positions, model: {}, asOf, numerics: { paths: 5000 } });
    expectNear(rows[0].lossSaved, 6 * 0.9);
    expect(rows[0].breakEvenFee).toBeUndefined();
    expect(rows[1].lossSaved).toMatchObject({ value: 0, warning: expect.any(String) });
    expect(rows[1].contagionAdded).toMatchObject({ value: 0, standardError: 0 });
  });

  it("is the step SECURITY, when the guarantee is all that has changed", async () => {
    const options = { positions: book, model: effects, asOf, numerics: { paths: 20_000 } };
    const earlier = { asOf, positions: book.with(1, { ...book[1], guarantor: undefined }) };
    const { steps, total } = await changeSince({ ...options, earlier, level: 0.99 });
    const { netSaving } = (await guaranteeValues(options)).rows.find(({ debtor }) => debtor === "N1");
    expect(steps[4].expectedLoss).toEqual(total.expectedLoss);
    expectNear(netSaving, -total.expectedLoss.value, total.expectedLoss.standardError);
  });
});
