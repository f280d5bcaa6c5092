// Histories whose dates do not cover the window evenly. All are made up, with constant rates and no dependence.
import { expect, it } from "vitest";
import { assetCorrelation, estimateModel } from "../../../src/index.ts";
import { madeUpHistory } from "../../support/estimation.ts";

const { history } = madeUpHistory({ names: 600, years: 14, seed: 3, volatility: 0, link: 1, sector: 1 });
const reasonsOf = ({ notices }) => notices.map(({ reason }) => reason);
const atYearEnds = {
  ...history,
  events: history.events.map((event) => ({ ...event, date: `${event.date.slice(0, 4)}-12-31` })),
};

it("finds no cycle in yearly snapshots, by lengthening the periods", async () => {
  const { fit } = await estimateModel({ history: atYearEnds });
  expect([fit.periodMonths, fit.cycleTest.pValue > 0.05]).toEqual([12, true]);
  expect(reasonsOf(fit)).toContain("PERIODS_LENGTHENED");
  expect((await estimateModel({ history })).fit.periodMonths).toBe(3);
});

it("refuses a cycle on too few yearly snapshots, and says what to do instead", async () => {
  const short = { ...atYearEnds, to: "2006-12-31" };
  await expect(estimateModel({ history: short })).rejects.toThrow(/needs 12 periods of 12 months.*set cycle/);
  expect((await estimateModel({ history: short, cycle: false })).fit.periodMonths).toBe(3);
});

it("warns of years without records, even if a later record follows", () => {
  const gapOf = (changes) =>
    assetCorrelation({ history: { ...history, ...changes } }).notices.find(
      ({ reason }) => reason === "YEARS_WITHOUT_RECORDS",
    );
  expect(gapOf({})).toBeUndefined();
  const late = [...history.events, { obligor: "n0", date: "2020-06-01", rating: "A" }];
  expect(gapOf({ events: late, to: "2019-12-31" })).toMatchObject({ path: "to", values: { to: "2019-12-31" } });
  const backdated = history.events.map((event) =>
    event.date === history.from ? { ...event, date: "1996-06-30" } : event,
  );
  expect(gapOf({ events: backdated, from: "1996-12-31" })).toMatchObject({
    path: "from",
    values: { from: "1996-12-31" },
  });
});
