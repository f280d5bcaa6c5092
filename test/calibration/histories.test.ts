import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { aalenJohansen } from "../../src/calibration/histories/aalen-johansen.ts";
import { anniversaries } from "../../src/calibration/histories/cohort.ts";
import { estimateMigrations } from "../../src/calibration/histories/estimate.ts";
import { generatorFor } from "../../src/calibration/histories/generator.ts";
import { cutSpells } from "../../src/calibration/histories/spells.ts";
import { binomialInterval, poissonInterval } from "../../src/calibration/intervals.ts";
import { estimatedRows, rateRows } from "../../src/calibration/rows.ts";
import { dayFromNumber, dayNumber } from "../../src/common/days.ts";
import { range, sum } from "../../src/common/lists.ts";
import { textsOf } from "../../src/common/notices.ts";
import { closeRows } from "../../src/model/generator.ts";
import { addScaled, expm, identity, multiply, tabulate } from "../../src/numerics/matrix.ts";
import { Random } from "../../src/numerics/random.ts";
import { expectClose } from "./support.ts";

const RATINGS = ["A", "B", "D"];
const ESTIMATORS = ["DURATION", "COHORT", "POOLED_COHORT", "AALEN_JOHANSEN"];

/** "A0 B10 NR20" is rated A on day 0, B on day 10, and withdrawn on day 20. */
function history(text) {
  const records = text.split(" ").map((record) => /^([A-Z]+)(-?\d+)$/.exec(record));
  return { days: records.map(([, , day]) => +day), ratings: records.map(([, r]) => RATINGS.indexOf(r)), overruled: 0 };
}

const estimate = (estimator, histories, end = 100, start = 0) =>
  estimateMigrations(RATINGS, histories, { estimator, from: dayFromNumber(start), to: dayFromNumber(end) });

const named = (counts) =>
  counts.flatMap((row, i) => row.flatMap((n, j) => Array(n).fill(RATINGS[i] + RATINGS[j]))).join(" ");

describe("the rules, on the days after 0 up to 100", () => {
  it.each([
    // History, its moves, its days in A and B, its place in the cohort, what is set aside.
    ["A-9 B0 A100 D101", "BA", [0, 100], "BA", { afterWindow: 1 }],
    ["A0 A30 B40", "AB", [40, 60], "AB", { repeated: 1 }],
    ["A20 B50", "AB", [30, 50], "", {}],
    ["A0 NR30", "", [30, 0], "", { withdrawals: 1 }],
    ["A0 NR30 B80", "", [30, 20], "AB", { withdrawals: 1, ratedAfterWithdrawal: 1 }],
    ["A0 NR30 D80", "", [30, 0], "AD", { withdrawals: 1, defaultsWhileUnrated: 1 }],
    ["A0 D30 B80", "AD", [30, 20], "AD", { ratedAfterDefault: 1 }],
    ["B0 D30 NR40 D50", "BD", [0, 30], "BD", { withdrawals: 1, repeated: 1 }],
    ["A-5 D0 A100", "", [0, 0], "", { ratedAfterDefault: 1 }],
  ])("%s", (text, moves, days, cohort, setAside) => {
    const duration = estimate("DURATION", [history(text)]);
    expect(named(duration.counts)).toBe(moves);
    expectClose(
      duration.exposures,
      [...days, 0].map((n) => n / 365.25),
    );
    expect(Object.fromEntries(Object.entries(duration.setAside).filter(([, n]) => n > 0))).toEqual(setAside);
    expect(textsOf(duration.warnings).filter((warning) => /: \d+\.$/.test(warning))).toHaveLength(
      Object.keys(setAside).length,
    );
    expect(named(estimate("COHORT", [history(text)]).counts)).toBe(cohort);
  });
});

const histories = fc.array(
  fc
    .uniqueArray(fc.tuple(fc.integer({ min: -3, max: 40 }), fc.constantFrom(-1, 0, 0, 1, 1, 2)), {
      selector: ([day]) => day,
      minLength: 1,
    })
    .map((records) => records.sort(([a], [b]) => a - b))
    .map((records) => ({ days: records.map(([day]) => 30 * day), ratings: records.map(([, r]) => r), overruled: 0 })),
  { maxLength: 12 },
);

describe("Aalen-Johansen", () => {
  it("is the product of one matrix for each day", () => {
    const heldOn = ({ days, ratings }, day) => ratings[days.findLastIndex((since) => since <= day)] ?? -1;
    fc.assert(
      fc.property(histories, (all) => {
        const product = range(36).reduce((matrix, month) => {
          const pairs = all.map((one) => [heldOn(one, 30 * month), heldOn(one, 30 * month + 30)]);
          const shares = tabulate(3, 3, (i, j) => {
            const atRisk = pairs.filter(([from]) => from === i && i < 2);
            return atRisk.filter(([, to]) => to === j).length / (atRisk.length || 1);
          });
          return multiply(matrix, addScaled(identity(3), closeRows(shares)));
        }, identity(3));
        expectClose(estimate("AALEN_JOHANSEN", all, 1080).matrix, product);
      }),
    );
  });

  const variancesOf = (texts) => {
    const window = { start: 0, end: 100 };
    return aalenJohansen(cutSpells(texts.map(history), 3, window).spells, 3, window).variances;
  };

  it("has Greenwood's variance for one live rating", () => {
    const variances = variancesOf(["A0 D10", "A0 NR15", "A0 D20", "A0 D20", "A0", "A12"]);
    expectClose(variances[0][2], ((4 / 5) * (2 / 4)) ** 2 * (1 / (5 * 4) + 2 / (4 * 2)));
  });

  it("has the multinomial variance when all start together and none is withdrawn", () => {
    const variances = variancesOf(["A0 B10 D30", "A0 B10 A20", "A0 D20", "A0 B30", "A0"]);
    expectClose(
      variances[0],
      [0.4, 0.2, 0.4].map((p) => (p * (1 - p)) / 5),
    );
  });
});

describe("pooled cohorts", () => {
  it("add up the cohorts of each whole year, and say what is left over", () => {
    fc.assert(
      fc.property(histories, (all) => {
        const years = [
          [0, 365],
          [365, 730],
          [730, 1096],
        ].map(([start, end]) => estimate("COHORT", all, end, start).counts);
        const pooled = estimate("POOLED_COHORT", all, 1100);
        expect(pooled.counts).toEqual(years.reduce((total, counts) => addScaled(total, counts)));
        expect(textsOf(pooled.warnings).join()).toMatch(/ends on 1973-01-01/);
      }),
      { numRuns: 30 },
    );
  });

  it("step from a leap day to the end of February", () => {
    expect(anniversaries("2020-02-29", "2022-02-28")).toEqual(
      ["2020-02-29", "2021-02-28", "2022-02-28"].map(dayNumber),
    );
  });
});

describe("confidence intervals", () => {
  it("have the closed forms for no event and for one", () => {
    expectClose(Object.values(poissonInterval(0, 50, 0.95)), [0, -Math.log(0.025) / 50]);
    expectClose(poissonInterval(1, 50, 0.95).lower, -Math.log(0.975) / 50);
    expectClose(Object.values(binomialInterval(0, 20, 0.9)), [0, 1 - 0.05 ** (1 / 20)]);
    expectClose(Object.values(binomialInterval(1, 20, 0.9)), [0.05 ** (1 / 20), 1]);
  });

  it("hold the estimate, and reach above zero, for any histories", () => {
    fc.assert(
      fc.property(histories, fc.constantFrom(...ESTIMATORS), (all, estimator) => {
        const found = estimate(estimator, all, 1100);
        for (const { lower, probability, upper } of estimatedRows({ estimate: found, level: 0.95 })) {
          expect(0 <= lower && lower <= probability && probability <= upper && 0 < upper && upper <= 1).toBe(true);
        }
      }),
    );
  });

  const TRUTH = closeRows([
    [0, 0.2, 0.02],
    [0.15, 0, 0.1],
    [0, 0, 0],
  ]);

  function simulate(random, first) {
    const [days, ratings] = [[0], [first]];
    for (let held = first; held === 0 || held === 1;) {
      const rates = [0.05, ...TRUTH[held].with(held, 0)];
      days.push(days.at(-1) + Math.ceil((365.25 * random.exponential()) / sum(rates)));
      let left = random.uniform() * sum(rates);
      held = rates.findIndex((rate) => (left -= rate) <= 0) - 1;
      ratings.push(held);
    }
    return { days, ratings, overruled: 0 };
  }

  it.each(ESTIMATORS)("cover the truth at about their level under %s", (estimator) => {
    const random = new Random(3);
    const [rateHits, matrixHits] = [[], []];
    for (let sample = 0; sample < 150; sample++) {
      const found = estimate(
        estimator,
        range(400).map((i) => simulate(random, i % 2)),
        730,
      );
      const covers =
        (truth) =>
        ({ from, to, lower, upper }) => {
          const value = truth[RATINGS.indexOf(from)][RATINGS.indexOf(to)];
          return lower <= value && value <= upper;
        };
      rateHits.push(...rateRows({ ...generatorFor(found), level: 0.9 }).map(covers(TRUTH)));
      matrixHits.push(...estimatedRows({ estimate: found, level: 0.9 }).map(covers(expm(TRUTH, found.horizon))));
    }
    for (const hits of [rateHits, matrixHits]) expectClose(sum(hits) / hits.length, 0.92, 0.05);
  });
});

it("warns of a window that runs far past the data", () => {
  expect(textsOf(estimate("DURATION", [history("A0 B50")], 1000).warnings).join()).toMatch(
    /last record is of 1970-02-20/,
  );
});

it("warns that Aalen-Johansen sees no moves while a rating is empty", () => {
  expect(textsOf(estimate("AALEN_JOHANSEN", [history("A0"), history("B75")]).warnings).join()).toMatch(
    /too little: B \(75%\)/,
  );
});

it("warns of a generator that is fitted to one long matrix", () => {
  const found = estimate("COHORT", [history("A0"), history("A0 D70")], 3653);
  expect(textsOf(generatorFor(found).warnings)[0]).toMatch(/over 10 years says little/);
});
