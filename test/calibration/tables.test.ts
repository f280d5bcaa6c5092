import { describe, expect, it } from "vitest";
import { observeTable } from "../../src/calibration/tables/observed-table.ts";
import { expectClose } from "./support.ts";

/** Rows are parted by "/", and cells by spaces. */
function observe(text, options = {}) {
  const [columnLabels, ...rows] = text.split("/").map((row) => row.trim().split(" "));
  const table = {
    columnLabels,
    rowLabels: rows.map(([label]) => label),
    cells: rows.map((row) => row.slice(1).map(Number)),
  };
  const warnings = [];
  return {
    ...observeTable(table, { horizon: 1, ...options }, warnings),
    warnings: warnings.map(({ message }) => message).join(" "),
  };
}

const MATRIX = [
  [0.9, 0.08, 0.02],
  [0.1, 0.8, 0.1],
  [0, 0, 1],
];

describe("one matrix in many forms", () => {
  it.each([
    ["fractions", "AA A D / AA .9 .08 .02 / A .1 .8 .1 / D 0 0 1", /^$/],
    ["counts", "AA A D / AA 450 40 10 / A 3 24 3", /^$/],
    ["whole percentages", "AA A D / AA 90 8 2 / A 10 80 10", /read as PERCENTAGES/],
    ["withdrawals in the middle", "AA NR A D / AA 45 50 4 1 / NR 1 97 1 1 / A 7.5 25 60 7.5", /Withdrawals \(NR\)/],
    ["withdrawals left out", "AA A D / AA .81 .072 .018 / A .1 .8 .1", /short of 100%.*"AA" \(90%\)\.$/],
    ["rows in another order", "AA A D / A .1 .8 .1 / aa .9 .08 .02", /aa as AA/],
    ["alphabetical order", "A AA D / A .8 .1 .1 / AA .08 .9 .02", /order AA, A, D/],
    ["default first", "D A AA / A .1 .8 .1 / AA .02 .08 .9", /order AA, A, D/],
    ["a formula that just misses zero", "AA A D / AA .9 .08 .02 / A .1 .8 .1 / D -5e-17 0 1", /read as zero/],
    ["cures", "AA A D / AA .9 .08 .02 / A .1 .8 .1 / D 0 .3 .7", /Moves out of D were dropped/],
  ])("%s", (_, text, warning) => {
    const { ratings, matrix, warnings } = observe(text);
    expect(ratings).toEqual(["AA", "A", "D"]);
    expectClose(matrix, MATRIX);
    expect(warnings).toMatch(warning);
  });
});

it.each([
  ["1 2 3 / 1 .9 .08 .02 / 2 .1 .8 .1", ["1", "2", "3"]],
  ["C D E / C .9 .08 .02 / D .1 .8 .1", ["C", "D", "E"]],
  ["3 2 1 / 3 1 0 0 / 2 .1 .8 .1 / 1 .02 .08 .9", ["1", "2", "3"]],
])("finds default on an internal scale: %s", (text, ratings) => {
  const observed = observe(text);
  expect(observed.ratings).toEqual(ratings);
  expect(observed.warnings).toContain(`${ratings[2]} was taken as default`);
  expectClose(observed.matrix, MATRIX);
});

it("keeps counts only where the cells are counts", () => {
  const text = "A D / A 90 10";
  expect(observe(text).counts).toBeUndefined();
  expect(observe("A B D / A 85 9 1 / B 4 75 5").warnings).toMatch(/read as PERCENTAGES.*short of 100%/);
  expect(observe(text, { preferCounts: true }).counts).toEqual([
    [90, 10],
    [0, 0],
  ]);
  expect(observe("A D / A 900.5 100", { unit: "COUNTS" }).warnings).toMatch(/not whole/);
  expect(() => observe("A D / A 1e-300 0", { unit: "COUNTS" })).toThrow(/count below/);
});

it("names a rating that nobody held, and lets it stay put", () => {
  const { matrix, unobservedRatings, warnings } = observe("A B D / A 5 1 1 / B 0 0 0");
  expect([matrix[1], unobservedRatings]).toEqual([[0, 1, 0], ["B"]]);
  expect(warnings).toMatch(/Nobody held B/);
});

it.each([
  ["A B D / A .9 .08 .02 / B .28 .8 .1", /more than 101%: "B" \(118%\)/],
  ["A B D / A 90 8 2 / B 28 80 10", /more than 101%: "B"/],
  ["A B D / A .9 .1 0 / B .08 .8 0 / D .02 .1 1", /transposed/],
  ["A B D / A 90 1 0 / B 8 8 0 / D 2 1 0", /transposed/],
  ["A B / A .9 .1 / B .08 .8 / D .02 .1", /transposed/],
  ["A B D / A .9 .1 0 / B .08 .8 .3 / D .02 .1 .7", /transposed/],
  ["1 2 3 / 1 .9 .1 0 / 2 .08 .8 0 / 3 .02 .1 1", /transposed/],
  ["A B / A .9 .1 / B .2 .8", /no default column/],
  ["A B N.R. / A .9 .05 .05 / B .1 .8 .1", /no default column/],
  ["A B D / A .9 .08 .02", /no row for "B"/],
  ["A D / A .9 .1 / X .9 .1", /Row "X"/],
  ["A D / A .9 .1 / a .9 .1", /"A" twice/],
  ["A D / A -.1 .1", /saveGenerator/],
  ["A D / A 0 0", /no entry above zero/],
])("refuses %s", (text, message) => expect(() => observe(text)).toThrow(message));
