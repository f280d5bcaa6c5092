import { beforeAll, describe, expect, it } from "vitest";
import { useServer } from "../support/server.ts";

const server = useServer();

const positions = [
  {
    id: "1",
    obligor: "a",
    exposure: 60,
    pd: 0.1,
    sector: "Energy",
    maturity: "2029-01-01",
    coupon: 0.05,
    rating: "BB",
  },
  { id: "2", obligor: "a", exposure: 20, recovery: 0.5, maturity: "2025-07-02", guarantor: "b", guaranteedShare: 0.25 },
  { id: "3", obligor: "b", exposure: 20, pd: 0.2, sector: "Banks" },
  { id: "4", obligor: "b", exposure: 999, maturity: "2024-01-01" },
];
const ask = async (field) => Object.values((await server.ask(`{ portfolio(key: "book") { ${field} } }`)).portfolio)[0];
const close = (value) => expect.closeTo(value, 8);

describe("a portfolio without simulation", () => {
  beforeAll(() =>
    server.ask(
      `mutation ($positions: [PositionInput!]!) { savePortfolio(key: "book", positions: $positions) { key } }`,
      { positions },
    ),
  );

  it.each([
    ["SECTOR", { Energy: 80, Banks: 20 }, 0.68],
    ["OBLIGOR", { a: 80, b: 20 }, 0.68],
    ["RATING", { BB: 80, Unassigned: 20 }, 1],
    ["GUARANTOR", { Unassigned: 95, b: 5 }, 1],
  ])("has its live exposure by %s", async (by, exposures, index) => {
    expect(
      await ask(`concentration(by: ${by}, asOf: "2025-01-01") { herfindahlIndex groups { name exposure share } }`),
    ).toEqual({
      herfindahlIndex: close(index),
      groups: Object.entries(exposures).map(([name, exposure]) => ({ name, exposure, share: exposure / 100 })),
    });
  });

  it("has its expected loss by year", async () => {
    const { years, warnings } = await ask(`expectedLossByYear(model: {}, asOf: "2025-01-01", years: 5) {
      years { end endTime exposure expectedLoss cumulativeLoss guaranteedLoss } warnings }`);
    const short = 10 * (1 - 0.9 ** (182 / 365.25));
    expect(years[0]).toMatchObject({ end: "2026-01-01", exposure: 100, guaranteedLoss: close(short / 4) });
    expect(years[1]).toMatchObject({ exposure: 80, expectedLoss: close(36 * 0.09 + 12 * 0.16) });
    expect(years[4]).toMatchObject({
      exposure: 20,
      cumulativeLoss: close(short + 36 * (1 - 0.9 ** 4) + 12 * (1 - 0.8 ** 5)),
    });
    expect(warnings).toContainEqual(expect.stringContaining("before the guarantees"));
  });

  it("has each position's present value", async () => {
    const query = (more) => `presentValue(model: { shortRate: { constant: 0.03 } }, asOf: "2025-01-01", ${more}) {
      value positionCount positions { id value } }`;
    const hazard = -Math.log(0.9);
    const survivingValue = (time) => Math.exp(-(0.03 + hazard) * time);
    const coupons = [1, 2, 3, 4, 5, 6, 7, 8].reduce((total, period) => total + 0.025 * survivingValue(period / 2), 0);
    const recovered = (0.4 * hazard * (1 - survivingValue(4))) / (0.03 + hazard);
    expect((await ask(query("first: 1"))).positions).toEqual([
      { id: "1", value: close(60 * (survivingValue(4) + coupons + recovered)) },
    ]);
    expect(await ask(query('offset: 1, scenario: { defaulted: ["a"] }'))).toEqual({
      value: close(54),
      positionCount: 3,
      positions: [
        { id: "2", value: 10 },
        { id: "3", value: 20 },
      ],
    });
  });

  it("has its network of guarantees and links", async () => {
    const model = `{ links: [{ source: "b", target: "a", effect: { multiplier: 2 } }] }`;
    expect(
      await ask(
        `network(model: ${model}, asOf: "2025-01-01") { edges { kind source target exposure multiplier } nodes { id sector exposure } }`,
      ),
    ).toEqual({
      edges: [
        { kind: "LINK", source: "b", target: "a", exposure: 80, multiplier: 2 },
        { kind: "GUARANTEE", source: "a", target: "b", exposure: 5, multiplier: null },
      ],
      nodes: [
        { id: "b", sector: "Banks", exposure: 20 },
        { id: "a", sector: "Energy", exposure: 80 },
      ],
    });
  });
});
