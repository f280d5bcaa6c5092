import gammaln from "@stdlib/math-base-special-gammaln";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defaultDays, pairWindows, peerWindows } from "../../../src/calibration/dependence/joint/contagion.ts";
import { filterCycle } from "../../../src/calibration/dependence/joint/cycle-filter.ts";
import { periodBoundaries } from "../../../src/calibration/dependence/joint/periods.ts";
import { tallyFalls } from "../../../src/calibration/dependence/joint/tally.ts";
import { cutSpells } from "../../../src/calibration/histories/spells.ts";
import { dayFromNumber } from "../../../src/common/days.ts";
import { range, sum } from "../../../src/common/lists.ts";
import { estimateModel, pricer } from "../../../src/index.ts";
import { covers, GENERATOR, madeUpHistory } from "../../support/estimation.ts";
import { expectClose } from "../support.ts";

describe("the cycle's filter", () => {
  /** Over every whole n, with each binomial probability from its formula. */
  function plainFilter({ meanReversion, shape }, { step, falls, expected }) {
    const memory = Math.exp(-meanReversion * step);
    const logFactorials = range(sum(falls) + 1).map((n) => gammaln(n + 1));
    let [weights, rate, total] = [[1], shape, 0];
    falls.forEach((count, k) => {
      const after = rate + expected[k];
      const logs = weights.map(
        (weight, n) =>
          Math.log(weight) +
          gammaln(shape + n + count) -
          gammaln(shape + n) +
          (shape + n) * Math.log(rate / after) -
          count * Math.log(after),
      );
      const top = Math.max(...logs);
      const logSum = top + Math.log(sum(logs.map((log) => Math.exp(log - top))));
      const divisor = ((1 - memory) / shape) * after + memory;
      const [kept, lost] = [Math.log(memory / divisor), Math.log1p(-memory / divisor)];
      weights = range(logs.length + count).fill(0);
      logs.forEach((log, before) => {
        const m = before + count;
        for (let n = 0; n <= m && log > logSum - 100; n++) {
          weights[n] += Math.exp(
            log - logSum + logFactorials[m] - logFactorials[n] - logFactorials[m - n] + n * kept + (m - n) * lost,
          );
        }
      });
      [rate, total] = [after / divisor, total + logSum];
    });
    return total;
  }

  const few = { step: 0.25, falls: [0, 3, 9, 0, 1, 4], expected: [2, 2.5, 3, 0, 2, 2] };
  const many = { step: 1 / 12, falls: [410, 380, 455, 520, 390], expected: [400, 400, 420, 410, 400] };
  const cases = [
    [{ meanReversion: 0.5, shape: 4 }, few],
    [{ meanReversion: 10, shape: 1 / 9 }, few],
    [{ meanReversion: 0.5, shape: 4 }, many],
    [{ meanReversion: 0.05, shape: 1e4 }, many],
  ];

  it.each(cases)("gives the plain sums, and their derivatives, at %j", (cycle, data) => {
    const { logLikelihood, slopes, smoothed, filtered } = filterCycle(cycle, data);
    expectClose(logLikelihood, plainFilter(cycle, data), 1e-8);
    const slopeOf = (moved) =>
      (filterCycle(...moved(1e-4)).logLikelihood - filterCycle(...moved(-1e-4)).logLikelihood) / 2e-4;
    for (const name of ["meanReversion", "shape"]) {
      expectClose(
        slopes[name],
        slopeOf((shift) => [{ ...cycle, [name]: cycle[name] * Math.exp(shift) }, data]),
        1e-5,
      );
    }
    expectClose(
      smoothed[1],
      -slopeOf((shift) => [cycle, { ...data, expected: data.expected.with(1, data.expected[1] + shift) }]),
      1e-5,
    );
    expectClose(smoothed.at(-1), filtered.at(-1));
  });
});

describe("the tally", () => {
  it("steps back from the end, and keeps to month ends", () => {
    expect(periodBoundaries("2022-10-15", "2023-06-30", 3).map(dayFromNumber)).toEqual([
      "2022-10-15",
      "2022-12-31",
      "2023-03-31",
      "2023-06-30",
    ]);
    expect(periodBoundaries("2023-01-30", "2023-03-30", 1).map(dayFromNumber)).toEqual([
      "2023-01-30",
      "2023-02-28",
      "2023-03-30",
    ]);
  });

  it("is what a count of every day gives, with cures, withdrawals and earlier defaults", () => {
    const records = fc.uniqueArray(fc.tuple(fc.integer({ min: 0, max: 45 }), fc.constantFrom(-1, 0, 1, 2, 2)), {
      selector: ([day]) => day,
      maxLength: 8,
    });
    const property = fc.property(
      fc.array(records, { minLength: 4, maxLength: 4 }),
      fc.integer({ min: 1, max: 12 }),
      (all, duration) => {
        const histories = all
          .map((own) => own.toSorted(([a], [b]) => a - b))
          .map((own) => ({ days: own.map(([day]) => day), ratings: own.map(([, rating]) => rating) }));
        const defaults = histories.map((history) => defaultDays(history, 2));
        const pairs = [0, 1, 3].map((source) => ({ source, target: 2 }));
        const sectors = ["a", "a", "a", undefined];
        const windows = [pairWindows(defaults, pairs, duration), peerWindows(defaults, sectors, duration)];
        const { regimes } = tallyFalls(cutSpells(histories, 3, { start: 10, end: 40 }), 3, [10, 25, 40], windows);

        const counted = {};
        const heldOn = ({ days, ratings }, day) => ratings[days.findLastIndex((recorded) => recorded <= day)];
        histories.forEach((history, obligor) => {
          for (let day = 11; day <= 40; day++) {
            const held = heldOn(history, day - 1);
            if (held !== 0 && held !== 1) continue;
            const acts = (other) => other !== obligor && defaults[other].some((at) => at < day && day <= at + duration);
            const powers = [
              obligor === 2 ? range(4).filter(acts).length : 0,
              Number(obligor < 3 && range(3).some(acts)),
            ];
            const regime = (counted[powers] ??= { falls: 0, days: [0, 0, 0, 0] });
            regime.days[(day > 25 ? 2 : 0) + held]++;
            if (heldOn(history, day) > held) regime.falls++;
          }
        });
        const found = regimes.map(({ powers, falls, years }) => [
          powers,
          { falls, days: Array.from(years, (x) => Math.round(x * 365.25)) },
        ]);
        expect(Object.fromEntries(found)).toEqual(counted);
      },
    );
    fc.assert(property, { numRuns: 300 });
  });
});

describe("the joint fit", () => {
  it("recovers the cycle and the contagion that the product simulates, as a model that prices", async () => {
    const made = madeUpHistory({ names: 2000, years: 20, seed: 1 });
    const { fit, model } = await estimateModel({ ...made, sectorDuration: 0.5 });
    const found = [fit.links.multiplier, fit.sectors.multiplier, fit.cycle.standardDeviation, fit.cycle.meanReversion];
    expect([3, 1.5, 0.5, 0.5].map((truth, k) => covers(found[k], truth))).toEqual([true, true, true, true]);
    expect(fit.links.multiplier.upper / fit.links.multiplier.lower).toBeLessThan(1.4);
    expectClose(fit.generator, GENERATOR.rates, 0.04);
    const names = [{ id: "new", rating: "C" }];
    const priced = await pricer({
      model: { ...model, links: [] },
      names,
      numerics: { paths: 2000 },
    }).defaultProbability("new", 1);
    expect(priced.value / (fit.generator[2][3] * fit.cycle.initial)).toSatisfy((ratio) => ratio > 0.6 && ratio < 1.4);
  });

  it("takes bad years for contagion only if the cycle is ignored, and then says so", async () => {
    const { history } = madeUpHistory({ names: 600, years: 20, seed: 2, volatility: 0.8, link: 1, sector: 1 });
    const [together, apart] = await Promise.all(
      [true, false].map(async (cycle) => (await estimateModel({ history, cycle, sectorDuration: 0.5 })).fit),
    );
    expect(together.sectors.test.pValue).toBeGreaterThan(0.05);
    expect(apart.sectors.test.pValue).toBeLessThan(0.001);
    expect(apart.notices.map(({ reason }) => reason)).toEqual(
      expect.arrayContaining(["CYCLE_IGNORED", "SECTOR_CYCLE_LOOKS_LIKE_CONTAGION"]),
    );
  });

  const events = [
    ["source", "2001-01-01", "B"],
    ["source", "2002-01-01", "D"],
    ["target", "2001-01-01", "B"],
    ["target", "2002-04-11", "D"],
    ["other", "2001-01-01", "B"],
  ].map(([obligor, date, rating]) => ({ obligor, date, rating }));
  const small = { history: { ratings: ["A", "B", "D"], events, from: "2001-01-01", to: "2004-01-01" }, cycle: false };
  const links = [{ source: "source", target: "target" }];

  it("is a ratio of two rates where there is one rating and no cycle", async () => {
    const { fit, model } = await estimateModel({ ...small, links });
    // One fall in 100 days under the link, and one in 365 + 365 + 1095 days outside it.
    expectClose(fit.links.multiplier.value, 18.25, 1e-3);
    expectClose(Math.log(fit.links.multiplier.upper / fit.links.multiplier.value), 1.959964 * Math.SQRT2, 1e-4);
    expectClose(fit.links.test.statistic, 2 * Math.log(1925 ** 2 / (4 * 100 * 1825)), 1e-7);
    expect(model).toMatchObject({ links: [], unobservedRatings: ["A"] });
  });

  it.each([
    [{ links: [{ source: "target", target: "other" }] }, "NO_FALL_UNDER_EFFECT"],
    [{ links: [{ source: "source", target: "nobody" }] }, "UNKNOWN_OBLIGOR"],
    [{ links: [{ source: "source", target: "source" }] }, "LINK_TO_ITSELF"],
    [{ links, guarantees: links }, "EFFECTS_COINCIDE"],
    [{ guarantees: [{ ...links[0], until: "2001-12-31" }] }, "NO_FALL_UNDER_EFFECT"],
    [{ links, history: { ...small.history, from: "2002-02-01" } }, "NO_FALL_OUTSIDE_EFFECT"],
    [{ links, linkDuration: 0.001 }, "DURATION_UNDER_A_DAY"],
    [{ sectorDuration: 1 }, "NO_CONNECTIONS"],
    [{ cycle: true }, "TOO_FEW_EVENTS"],
    [{ cycle: true, periodMonths: 6 }, "TOO_FEW_PERIODS"],
  ])("refuses what the data cannot tell: %#", async (options, reason) => {
    await expect(estimateModel({ ...small, ...options })).rejects.toMatchObject({ code: "BAD_USER_INPUT", reason });
  });
});
