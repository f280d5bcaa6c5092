import { expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { obligorSheet } from "../../src/files/pack/exposure-sheets.ts";
import { modelInWords, scenarioInWords } from "../../src/files/pack/model-in-words.ts";
import { MOST_ROWS } from "../../src/files/pack/section.ts";
import { SUMS } from "../../src/portfolio/obligors/table.ts";
import { ObligorView } from "../../src/portfolio/obligors/view.ts";

it("sums the obligors that do not fit in one row, so that the sheet still adds up", () => {
  const amounts = Float64Array.from(range(MOST_ROWS + 3), (place) => place + 1);
  const table = {
    labelsJson: JSON.stringify({ id: [...amounts].map(String), group: [], sector: [], rating: [] }),
    ratings: [],
    sums: Object.fromEntries(SUMS.map((name) => [name, amounts])),
    shortfall: amounts,
    shortfallError: amounts,
  };
  const [{ rows, total }] = obligorSheet({ level: 0.99 }, new ObligorView({ table, namesJson: "[]" })).blocks;
  const [id, name, , , , , exposure] = rows.at(-1);
  expect([id, name, exposure]).toEqual(["All others", "3 obligors", 1 + 2 + 3]);
  expect(sum(rows.map((row) => row[6]))).toBe(total[6]);
});

it("puts stresses and effects in words", () => {
  expect(scenarioInWords({ name: "Calm", clockScale: 1, notches: 0 })).toBe("");
  expect(
    scenarioInWords({ commonFactor: 0, recoveryShift: -0.07, sectorShocks: [{ sector: "Energy", notches: 2 }] }),
  ).toBe("common factor at 0 standard deviations; recoveries -7 points; Energy: down 2 ratings");
  expect(modelInWords({ groupEffect: { addHazard: 0.07 } })).toContainEqual([
    "A default’s effect on its group",
    "Default rate + 7% a year, for ever",
  ]);
  const model = { copula: { correlation: 0.2 }, groupEffect: { multiplier: 2 }, shortRate: { constant: 0.03 } };
  expect(Object.fromEntries(modelInWords(model))).toMatchObject({
    "A default’s effect on its group": "Default rate × 2, for ever",
    "Interest rate": "3% a year",
  });
});
