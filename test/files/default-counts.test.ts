import { expect, it } from "vitest";
import { defaultCounts } from "./support.ts";

it("reads 1,144 as a whole count, and refuses a rate for not being one", () => {
  expect(defaultCounts("year;obligors;defaults\n2001;1,144;4").content.counts).toEqual([[[1140, 4]]]);
  const { badRows } = defaultCounts("year,obligors,defaults\n2001,100,1.37\n2002,100,0.0");
  expect(badRows).toMatchObject([{ line: 2, message: expect.stringContaining("whole number") }]);
});

it("sets aside a subtotal of several grades, unless there is nothing finer", () => {
  const ratingsOf = (...labels) =>
    defaultCounts(["year,rating,obligors,defaults", ...labels.map((label) => `2001,${label},100,1`)].join("\n")).content
      .ratings;
  expect(ratingsOf("A", "BBB", "Investment grade")).toEqual(["A", "BBB"]);
  expect(ratingsOf("A", "BBB", "Speculative grade")).toEqual(["A", "BBB", "Speculative grade"]);
  expect(ratingsOf("Investment grade", "BB", "B", "High yield")).toEqual(["Investment grade", "BB", "B"]);
  expect(ratingsOf("Investment grade", "Speculative grade")).toHaveLength(2);
});
