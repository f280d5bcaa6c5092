import { expect, it } from "vitest";
import { inScreenTerms } from "../../src/dashboard/wording.ts";
import { book, history, matrix } from "../files/support.ts";

const saidOf = ({ problem, warnings }) => inScreenTerms(problem ?? warnings.at(-1));

it.each([
  [book("obligor,owed\na,1"), "Choose it under “Exposure”."],
  [book("obligor,exposure,LGD\na,1,45"), "or set “Unit of LGD”."],
  [book("obligor,exposure,PD\na,1,0.45"), "set “Unit of PD” to Percent."],
  [book("obligor,exposure,PD %\na,1,2"), "was read in “Percent”, as its header says. If it is not, set its unit."],
  [book("obligor,exposure\na,1.234"), "Set “Decimal mark” to “Point” or “Comma”."],
  [book("obligor,exposure,guarantor\na,1,Yes"), "or set “Guarantor” to (none)."],
  [book("obligor,exposure,guaranteed share\na,1,0.5"), "guaranteed share needs a guarantor."],
  [history("obligor,date,rating\na,01/02/2020,A"), "Set “Dates” to “Day first” or “Month first”."],
  [history("obligor,date,rating\na,2020-01-01,BB+u"), "set “Outlooks and watches” to Leave out."],
  [
    history("obligor,date,rating,rating type\na,2020-01-01,A,x\na,2021-01-01,A,y"),
    "Choose one with “Filter by”. If they are one series, set “Rating type” to (none).",
  ],
  [matrix(",A,D\nA,9,1\nA,8,2"), "or set “Filter by”."],
])("names the screen's field in a reader's message %#", (reading, ending) => {
  expect(saidOf(reading).slice(-ending.length)).toBe(ending);
});

it("puts other inputs in words, and leaves the user's own text as it is", () => {
  expect(inScreenTerms("copula.degreesOfFreedom must be larger.")).toBe("degrees of freedom must be larger.");
  expect(inScreenTerms('scenario.sectorShocks[0].sector is "file.filter \\" pd".')).toBe(
    'sector is "file.filter \\" pd".',
  );
});
