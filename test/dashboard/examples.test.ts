import { beforeAll, expect } from "vitest";
import { useServer } from "../support/server.ts";
import { endedRun } from "../support/sweeps.ts";
import { describeInBrowser, field, figure, press } from "./support.ts";

const PHONE = { width: 375, height: 700 };

describeInBrowser("the dashboard on the examples", (it) => {
  const server = useServer({ OBLIGO_EXAMPLES: "true" });
  beforeAll(() => endedRun(server, 1));

  it.for([
    ["portfolio?paths=500", "Without contagion"],
    ["calibrations", "Difference"],
    ["pricing", "Break-even"],
    ["sweeps", "Severe recession"],
    ["import", "Drop a file here"],
  ])("opens %s with nothing to fill in, and fits a phone", async ([address, text], { open }) => {
    const page = await open(server, address, { viewport: PHONE });
    await page.getByText(text).first().waitFor();
    expect(await page.getByRole("alert").allTextContents()).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(PHONE.width);
  });

  it("opens the book at its reporting date, when none of it has matured", async ({ open }) => {
    const page = await open(server, "portfolio?paths=500");
    const { portfolio } = await server.ask(
      `{ portfolio(key: "example-book") { reportingDate irbCapital(model: { base: "example-contagion" }) { exposureAtDefault } } }`,
    );
    expect(await field(page, "As of").inputValue()).toBe(portfolio.reportingDate);
    expect(await figure(page, "Exposure at default")).toBe(
      `${(portfolio.irbCapital.exposureAtDefault / 1e9).toFixed(2)}bn`,
    );
  });

  it("leads a first visit to the import, where the examples can be removed", async ({ open }) => {
    const page = await open(server, "");
    await press(page, "Remove the examples");
    await press(page, "Yes, remove them");
    await page.getByText("The examples are removed.").waitFor();
    expect(await server.ask(`{ storedData { hasExamples } }`)).toEqual({ storedData: { hasExamples: false } });
  });
});
