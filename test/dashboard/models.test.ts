// From a made-up history to a book's risk under a saved model. Each test builds on what the ones before it stored.
import { execFile, spawnSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { beforeAll, expect } from "vitest";
import { useServer } from "../support/server.ts";
import { card, cellsOf, csvOf, describeInBrowser, field, figure, press, requestOf, type } from "./support.ts";

const GRADES = ["1", "2", "3", "D"];
const FIRMS = 400;
const HISTORY = `{ scale: "bank", from: "2010-12-31", to: "2022-12-31" }`;
const HAS_PYTHON = spawnSync("python3", ["--version"]).status === 0;

/** Ratings fall four times as often in every fourth year. */
function madeUpHistory() {
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const rows = ["obligor,date,rating"];
  for (let firm = 0; firm < FIRMS; firm++) {
    let grade = firm % 3;
    rows.push(`F${firm},2010-12-31,${GRADES[grade]}`);
    for (let year = 2011; year <= 2022 && grade < 3; year++) {
      const draw = random();
      if (draw < (year % 4 === 0 ? 0.24 : 0.06)) grade++;
      else if (draw > 0.85 && grade > 0) grade--;
      else continue;
      rows.push(`F${firm},${year}-${`${1 + Math.floor(12 * random())}`.padStart(2, "0")}-15,${GRADES[grade]}`);
    }
  }
  return [...rows, "Last,2022-12-31,1"].join("\n");
}

describeInBrowser("estimating and editing models in the dashboard", (it) => {
  const server = useServer({ OBLIGO_EXAMPLES: "false" });
  const positions = Array.from({ length: 60 }, (_, firm) => ({
    obligor: `F${firm}`,
    exposure: 1e6,
    rating: GRADES[firm % 3],
    group: `G${firm % 10}`,
  }));
  beforeAll(() =>
    server.ask(
      `mutation ($history: String!, $positions: [PositionInput!]!) {
        importRatingHistory(scale: "bank", file: { text: $history, ratingOrder: ${JSON.stringify(GRADES)} }) { rowsStored }
        calibrateFromMatrix(key: "agency", file: { text: "From,A,B,D\\nA,90,9,1\\nB,5,85,10" }) { version }
        first: savePortfolio(key: "book", positions: $positions, reportingDate: "2025-09-30") { version }
        second: savePortfolio(key: "book", positions: $positions, reportingDate: "2025-12-31") { version }
      }`,
      { history: madeUpHistory(), positions },
    ),
  );

  it("estimates a generator, and sets it beside an agency's", async ({ open }) => {
    const page = await open(server, "estimation");
    await field(page, "Set it beside").selectOption("agency");
    await press(page, "Calibrate");
    const rows = await cellsOf(page, "Transition matrix of bank v1");
    const { calibration } = await server.ask(`{ calibration(key: "bank") { transitionMatrix } }`);
    const worst = calibration.transitionMatrix[2];
    expect(rows[2].slice(2)).toEqual(worst.slice(1).map((share) => (100 * share).toFixed(2)));
    const nearest = (await csvOf(page, "Nearest ratings"))[2];
    expect([Number(nearest["PD (fraction)"]), nearest.Nearest]).toEqual([expect.closeTo(worst[3], 10), "B"]);
  });

  it("estimates the correlation, and saves it as a model", async ({ open }) => {
    const page = await open(server, "estimation?step=correlation");
    const { value } = (await server.ask(`{ assetCorrelation(history: ${HISTORY}) { correlation { value } } }`))
      .assetCorrelation.correlation;
    expect(await figure(page, "Asset correlation")).toBe(`${(100 * value).toFixed(2)}%`);
    await press(page, "Save");
    await page.getByText("Saved as bank-copula v1.").waitFor();
    const { model } = await server.ask(
      `{ model(key: "bank-copula") { calibration { key } definition { copula { correlation } } } }`,
    );
    expect(model).toEqual({ calibration: { key: "bank" }, definition: { copula: { correlation: value } } });
  });

  it.runIf(HAS_PYTHON)("gives a request as Python that gets the same answer", async ({ open }) => {
    const region = card(await open(server, "estimation?step=correlation"), "Asset correlation");
    const { query, variables } = await requestOf(region);
    await region.getByLabel("Python").check();
    const { stdout } = await promisify(execFile)("python3", ["-c", await region.locator("pre").textContent()], {
      env: { PATH: process.env.PATH },
    });
    expect(JSON.parse(stdout)).toEqual(await server.ask(query, variables));
  });

  it("fits the cycle and contagion as a job, and draws them", async ({ open }) => {
    const page = await open(server, "estimation?step=fit", { colorScheme: "dark" });
    await field(page, "Groups of").selectOption("book");
    await press(page, "Estimate and save");
    await page.getByRole("img", { name: "The stress in each period" }).waitFor({ timeout: 90_000 });
    const { fit } = (
      await server.ask(`{ model(key: "bank-fitted") { fit { groups { multiplier { value upper } } } } }`)
    ).model;
    const [row] = await csvOf(page, "Contagion multipliers");
    expect({ value: Number(row.Multiplier), upper: Number(row["Upper end"]) }).toEqual(fit.groups.multiplier);

    const editor = await open(server, "models?key=bank-fitted");
    const shown = field(editor.getByRole("group", { name: "On the rest of a group" }), "Multiplier");
    expect(Number(await shown.inputValue())).toBeCloseTo(fit.groups.multiplier.value, 2);
    await editor.close();
  });

  it("backtests a model, and can abort that", async ({ open }) => {
    const page = await open(server, "estimation?step=backtest");
    await page.route(
      "**/graphql",
      (route) => route.request().postData().includes("query Backtest") || route.continue(),
    );
    await field(page, "Model").selectOption("model:bank-copula");
    await Promise.all([page.waitForEvent("requestfailed"), press(page, "Cancel")]);
    await page.unroute("**/graphql");
    await press(page, "Start again");
    const { backtest } = await server.ask(
      `{ backtest(history: ${HISTORY}, model: { base: "bank-copula" }) { defaults pValue { value } } }`,
    );
    const rows = await csvOf(page, "Backtest by year");
    expect(rows.map((row) => ({ defaults: +row.Defaults, pValue: { value: +row["p-value (fraction)"] } }))).toEqual(
      backtest,
    );
  });

  it("edits a model, keeps the rest of it, and shows a refusal at its field", async ({ open }) => {
    const page = await open(server, "models?key=bank-copula");
    await type(page, "Recovery (%)", "35");
    await type(page, "Interest rate (%)", "300");
    await type(page.getByRole("group", { name: "On the rest of a group" }), "Multiplier", "4");
    await press(page, "Add a link");
    await type(page, "From (obligor’s id)", "F2");
    await type(page, "To (obligor’s id)", "F5");
    await press(page, "Save the model");
    expect(await page.getByRole("alert").textContent()).toBe("“Interest rate (%)” must be between −100 and 100.");
    await type(page, "Interest rate (%)", "3");
    // The list of models then shows the new version before the write has ended.
    await page.route("**/graphql", async (route) => {
      if (route.request().postData().includes("query Links")) await setTimeout(1000);
      await route.continue();
    });
    await press(page, "Save the model");
    await page.getByText("Saved as bank-copula v2.").waitFor();
    const { model } = await server.ask(`{ model(key: "bank-copula") { calibration { key } definition {
      copula { sectorCorrelation } recovery shortRate { constant } groupEffect { multiplier } links { source target } } } }`);
    expect(model).toEqual({
      calibration: { key: "bank" },
      definition: {
        copula: { sectorCorrelation: 1 },
        recovery: [0.35],
        shortRate: { constant: 0.03 },
        groupEffect: { multiplier: 4 },
        links: [{ source: "F2", target: "F5" }],
      },
    });
  });

  it("creates a model, and takes its zero rates away again", async ({ open }) => {
    const page = await open(server, "models");
    await field(page, "Calibration").selectOption("agency");
    await press(page, "Add a zero rate");
    await type(page, "Zero rate (%)", "2");
    await type(page, "Save as", "plain");
    await press(page, "Save the model");
    await page.getByText("Saved as plain v1.").waitFor();
    await press(page, "Remove zero rate 1");
    await press(page, "Save the model");
    await page.getByText("Saved as plain v2.").waitFor();
    const curveOf = async (version) =>
      (await server.ask(`{ model(key: "plain", version: ${version}) { definition { discountCurve { rate } } } }`)).model
        .definition.discountCurve ?? [];
    expect([await curveOf(1), await curveOf(2)]).toEqual([[{ rate: 0.02 }], []]);
  });

  it("asks for a book's model once, and switches contagion on top of it", async ({ open }) => {
    async function shortfall(model) {
      const input = `{ model: ${model}, asOf: "2025-12-31", numerics: { paths: 2000 } }`;
      const { portfolio } = await server.ask(
        `{ portfolio(key: "book") { risk(input: ${input}) { expectedShortfall(level: 0.975) { value } } } }`,
      );
      return `${(portfolio.risk.expectedShortfall.value / 1e6).toFixed(2)}m`;
    }
    const first = await open(server, "portfolio?paths=2000");
    await first.getByText("Which model does this book take?").waitFor();
    await field(first, "Model").selectOption("model:bank-copula");
    await first.close();

    const page = await open(server, "portfolio?paths=2000");
    await type(page, "Confidence (%)", "0.975");
    expect(await figure(page, "Expected shortfall, 97.5%")).toContain(await shortfall(`{ base: "bank-copula" }`));
    await field(page, "Contagion").selectOption("off");
    const without = await shortfall(`{ base: "bank-copula", baseVersion: 1, recovery: [0.35] }`);
    expect(await figure(page, "Expected shortfall, 97.5%")).toContain(without);
    expect(await field(page, "Assumptions").first().textContent()).toMatch(
      /bank-copula v2.*Contagion off.*Interest 3%Recovery 35%/,
    );
    expect(await card(page, "Loss distribution").textContent()).not.toContain("does nothing");
    await field(page, "Version").selectOption("1");
    expect(await field(page, "As of").inputValue()).toBe("2025-09-30");
  });
});
