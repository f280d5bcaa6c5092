import fc from "fast-check";
import { expect, it } from "vitest";
import { toCsv } from "../../src/files/csv-export.ts";
import { splitRows } from "../../src/files/delimited.ts";

const readBack = (cells) => [...splitRows(toCsv(cells, []).replaceAll("\r", ""), ",")][0].cells;

it("reads text that looks like a formula back as it was exported", () => {
  expect(readBack(["=A", "'=A", "'t Hooft"])).toEqual(["=A", "'=A", "'t Hooft"]);
  const cell = fc.string({ unit: fc.constantFrom(..."'=+-@A,"), minLength: 1 });
  fc.assert(fc.property(fc.array(cell, { minLength: 1 }), (cells) => void expect(readBack(cells)).toEqual(cells)));
});
