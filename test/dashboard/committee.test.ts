// An analyst's tasks on a made-up book of two quarters. Each figure is checked against a request written here.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { beforeAll, expect } from "vitest";
import { BASIS_POINTS, format, formatEstimate, PERCENT, PLAIN, unitFor } from "../../src/dashboard/format.ts";
import { normalQuantile } from "../../src/numerics/normal.ts";
import { useServer } from "../support/server.ts";
import { settled } from "./browser.ts";
import { card, cellsOf, csvOf, describeInBrowser, drop, field, figure, press, requestOf, type } from "./support.ts";

const firms = (count, ratingOf) =>
  Array.from({ length: count }, (_, place) => `F${place},Firm ${place},${ratingOf(place)},${50_000 * (place + 1)},`);
const FAMILY = ["P,Parent Mills,A,9000000,", "D,Daughter Mills,B,5000000,P"];
const book = (...rows) =>
  ["obligor,name,rating,exposure,guarantor,maturity", ...[...FAMILY, ...rows].map((row) => `${row},2029-12-31`)].join(
    "\n",
  );
const QUARTERS = {
  "2025-09-30": book(...firms(55, (place) => (place % 2 ? "A" : "B"))),
  "2025-12-31": book(...firms(60, (place) => (place % 3 ? "B" : "A"))),
};
const GROWTH = [2, 3, -1, -4, 1, 2.5, 3, 0, -2, 2, 1.5, 1];
const DEFAULTS = [18, 12, 41, 85, 22, 16, 10, 33, 52, 20, 19, 27];
const COUNTS = [
  "period,rating,obligors,defaults",
  ...DEFAULTS.map((count, year) => `${2010 + year},B,1000,${count}`),
].join("\n");
const SERIES = ["period,GDP", ...GROWTH.map((growth, year) => `${2010 + year},${growth}`)].join("\n");

const BOOK = "portfolio=book&model=calibration:agency&paths=4000";
const MODEL = `{ calibration: "agency" }`;
const riskInput = (copula = "correlation: 0.2, sectorCorrelation: 0.7") =>
  `{ model: ${MODEL}, copula: { ${copula} }, numerics: { paths: 4000 }, asOf: "2025-12-31" }`;
const RISK = riskInput();
const ESTIMATE = "{ value standardError }";

const euros = (value) => format(value, unitFor(value, "EUR"));
const column = (records, heading) => records.map((record) => Number(record[heading]));

async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

describeInBrowser("an analyst's tasks", (it) => {
  const server = useServer({ OBLIGO_EXAMPLES: "false" });
  const ofBook = async (fields) => (await server.ask(`{ portfolio(key: "book") { it: ${fields} } }`)).portfolio.it;
  const shortfall = async (scenario, input = RISK) =>
    (await ofBook(`risk(input: ${input}, scenario: ${scenario}) { expectedShortfall(level: 0.99) { value } }`))
      .expectedShortfall.value;
  const store = (mutation, text) => server.ask(`mutation ($text: String!) { ${mutation} { key } }`, { text });

  beforeAll(async () => {
    await store(`calibrateFromMatrix(key: "agency", file: { text: $text })`, "From,A,B,D\nA,90,9,1\nB,5,90,5\n");
    for (const [date, text] of Object.entries(QUARTERS)) {
      await store(
        `importPortfolio(key: "book", reportingDate: "${date}", file: { text: $text, currency: "EUR" })`,
        text,
      );
    }
    await store(
      `importPortfolio(key: "unrated", file: { text: $text })`,
      "obligor,exposure,pd\nOne,100,0.02\nTwo,200,0.03\n",
    );
    await server.ask(
      `mutation { saveModel(key: "market", model: { copula: { correlation: 0.3 }, shortRate: { constant: 0.03 } }) { key } }`,
    );
    await store(
      `importQuotes(key: "market", file: { text: $text })`,
      "Ticker,1Y,5Y\nMILL,40,120\nPORT,200,300\nRAIL,60,90\n",
    );
  });

  it("shows economic capital, and pages, sorts, searches and downloads the obligors", async ({ open }) => {
    const page = await open(server, `portfolio?${BOOK}`);
    const risk = await ofBook(`risk(input: ${RISK}) { economicCapital(level: 0.99) ${ESTIMATE} }`);
    expect(await figure(page, "Economic capital, 99%")).toBe(formatEstimate(risk.economicCapital, unitFor(2e6, "EUR")));

    await page.getByRole("link", { name: "Obligors" }).click();
    expect((await cellsOf(page, "Obligors"))[0][0]).toBe("Parent Mills");
    await press(page, "Next");
    await page.getByText("26 to 50 of 62").waitFor();
    await press(page, "Exposure at default");
    await page.getByText("1 to 25 of 62").waitFor();
    expect((await cellsOf(page, "Obligors"))[0][0]).toBe("Firm 0");
    expect(parse((await downloaded(page, "Download CSV")).bytes, { bom: true, columns: true })).toHaveLength(62);
    expect(await page.locator(":focus").textContent()).toBe("Download CSV");
    await type(page, "Name or id contains", "mills");
    await page.getByText("1 to 2 of 2").waitFor();
    const table = await ofBook(
      `obligorTable(input: ${RISK}) { page(filter: { search: "mills" }) { total { shortfall } } }`,
    );
    expect(await figure(page, "Their part of the shortfall")).toBe(euros(table.page.total.shortfall));
  });

  it("fails a borrower found by its name, saves scenarios, and finds the shock for a loss", async ({ open }) => {
    const page = await open(server, `scenarios?${BOOK}`);
    await type(page, "Narrow the list by name", "parent");
    await page.getByText("1 found").waitFor();
    for (const key of ["Shift+Tab", "ArrowDown"]) await page.keyboard.press(key);
    const stressed = await shortfall(`{ defaulted: ["P"] }`);
    expect(column(await csvOf(page, "Risk under the scenario"), "Under the scenario (EUR)")[2]).toBe(stressed);
    expect(await field(page, "Assumptions").textContent()).toContain("default of Parent Mills");
    await type(page, "Scenario’s name", "Parent fails");
    await press(page, "Save the scenario");
    await page.getByText("Saved in my-scenarios v1").waitFor();
    await type(page, "Ratings down (steps)", "1");
    await type(page, "Scenario’s name", "And all slip");
    // The button moves when the result above it arrives.
    await cellsOf(page, "Risk under the scenario");
    await press(page, "Save the scenario");
    await card(page, "Saved scenarios").getByText("my-scenarios v2").waitFor();
    const saved = await csvOf(page, "Risk by scenario");
    expect(saved.map((row) => row.Scenario)).toEqual(["As it is", "Parent fails", "And all slip"]);
    expect(saved[1].Shocks).toBe("default of Parent Mills");
    expect(column(saved, "Expected shortfall, 99% (EUR)")).toEqual([
      await shortfall("{}"),
      stressed,
      await shortfall(`{ defaulted: ["P"], notches: 1 }`),
    ]);

    await type(page, "Loss to use up", "5000000");
    const { size } = await ofBook(
      `reverseStress(input: ${RISK}, shock: { field: DOWNGRADE_SCALE }, to: 10, measure: EXPECTED_LOSS, limit: 5e6) { size ${ESTIMATE} }`,
    );
    expect(await figure(page, "Downgrade and default rates")).toBe(formatEstimate(size, PLAIN));
  });

  it("turns a fall in GDP into a scenario, and leaves the book's dependence alone", async ({ open }) => {
    const page = await open(server, `scenarios?${BOOK}`);
    await page.getByText("such as a fall in GDP").click();
    await drop(field(page, "Yearly counts"), "counts.csv", COUNTS);
    await drop(field(page, "Macro series"), "series.csv", SERIES);
    await type(page, "GDP (seen: −4 to 3)", "-4");
    await press(page, "Use the factor for this book");
    const { assetCorrelation: fit } = await server.ask(
      `query ($counts: String!, $series: String!) { assetCorrelation(counts: { text: $counts }) {
        correlation { value } regression(series: { text: $series }) { scenario(values: [-4]) { commonFactor { value } } } } }`,
      { counts: COUNTS, series: SERIES },
    );
    const threshold = normalQuantile(DEFAULTS.reduce((sum, count) => sum + count) / (1000 * DEFAULTS.length));
    const [estimated, own] = [fit.correlation.value, 0.2 * 0.7];
    const stressed =
      (threshold - Math.sqrt(estimated) * fit.regression.scenario.commonFactor.value) / Math.sqrt(1 - estimated);
    const factor = (threshold - Math.sqrt(1 - own) * stressed) / Math.sqrt(own);
    expect(await figure(page, "Common factor for this book")).toBe(format(factor, PLAIN));
    expect((await csvOf(page, "Risk under the scenario"))[2]).toMatchObject({
      "As it is (EUR)": `${await shortfall("{}")}`,
      "Under the scenario (EUR)": `${await shortfall(`{ commonFactor: ${factor.toFixed(3)} }`)}`,
    });

    await type(page, "In the set", "forecasts");
    await press(page, "Save the scenario");
    expect((await cellsOf(page, "Risk by scenario"))[1][0]).toBe("GDP at −4");
    const { scenarioSet } = await server.ask(`{ scenarioSet(key: "forecasts") { scenarios { name } } }`);
    expect(scenarioSet.scenarios).toEqual([
      { name: "GDP at −4 (factor found for Gaussian copula, correlation 20%, between sectors 70%)" },
    ]);
    await card(page, "Saved scenarios").getByLabel("Warnings").getByText("A fixed common factor").waitFor();
    const stale = "found for another dependence";
    expect(await page.getByText(stale).count()).toBe(0);
    await type(page, "Correlation (%)", "30");
    for (const title of ["What if…", "Saved scenarios"]) await card(page, title).getByText(stale).waitFor();
    await page.getByRole("link", { name: "Sweeps" }).click();
    await card(page, "Set up a sweep").getByText(stale).waitFor();
  });

  it("takes an interest rate for migrations, and keeps the book's settings from menu to menu", async ({ open }) => {
    const page = await open(server, `portfolio?${BOOK}&mode=MIGRATION`);
    await page.getByText("No interest rate is given").waitFor();
    await type(page, "Interest rate (%)", "4");
    await page.getByRole("link", { name: "Stress" }).click();
    await type(page, "Ratings down (steps)", "1");
    const input = RISK.replace(
      MODEL,
      `{ calibration: "agency", discountCurve: [{ time: 1, rate: 0.04 }] }, mode: MIGRATION`,
    );
    const shown = column(await csvOf(page, "Risk under the scenario"), "As it is (EUR)");
    expect(shown[2]).toBe(await shortfall("{}", input));
  });

  it("keeps a book at the version of the model that was first chosen", async ({ open }) => {
    const save = (correlation) =>
      server.ask(`mutation { saveModel(key: "own", model: { copula: { correlation: ${correlation} } }) { key } }`);
    await save(0.1);
    const address = "scenarios?portfolio=unrated";
    const page = await open(server, address);
    await field(page, "Model").selectOption("model:own");
    await save(0.3);
    expect(await field(await open(server, address), "Model version").inputValue()).toBe("1");
  });

  it("names the obligors of a warning, and draws a group with its names in full", async ({ open }) => {
    const long = "Northern Rolling Mills and Foundries Holding";
    await store(
      `importPortfolio(key: "group", file: { text: $text })`,
      `obligor,name,group,rating,exposure\nG1,${long},North,A,900\nG2,Northern Wire,North,B,500\nG3,Closed Works,,D,10`,
    );
    const page = await open(server, "portfolio?portfolio=group&model=calibration:agency&paths=500&obligor=G2");
    await card(page, "Loss distribution").getByText("“Closed Works” (G3)").waitFor();
    const whatIf = card(page, "If Northern Wire defaulted now");
    await whatIf.getByText("Its group, North, has 2 obligors.").waitFor();
    for (const region of [whatIf, card(page, "Guarantees, links and groups")]) {
      const words = async () => (await region.locator("svg text").allTextContents()).join(" ").replace(/ +/g, " ");
      await expect.poll(words).toContain(long);
    }
  });

  it("offers no downgrade to a book without ratings", async ({ open }) => {
    const page = await open(server, "scenarios?portfolio=unrated&model=pd&paths=500");
    expect(await page.locator("main").textContent()).not.toContain("Ratings down");
    await page.getByRole("link", { name: "Sweeps" }).click();
    expect(await card(page, "Set up a sweep").textContent()).not.toContain("Ratings down");
  });

  it("says of a cancelled sweep and its file that they are partial", async ({ open }) => {
    const sizes = Array.from({ length: 200 }, (_, place) => 1 + place / 100).join(" ");
    const page = await open(server, `sweeps?${BOOK}&secondShock=NONE&shockSizes=${sizes}&recovery=30`);
    await type(page, "Paths", "100000");
    await press(page, "Start");
    await card(page, "Results").getByText("These results are partial").waitFor();
    await press(card(page, "Sweep 1: recovery 30%"), "Cancel");
    const { name } = await downloaded(page, "Download all measures");
    expect(name).toMatch(/partial, \d+ of 200 scenarios/);
  });

  it("gives a sweep's sizes their own column beside a stored scenario's name", async ({ open }) => {
    await server.ask(
      `mutation { saveScenarioSet(key: "pair", scenarios: [{ name: "Slip", notches: 1 }, { name: "Calm" }]) { key } }`,
    );
    const page = await open(server, `sweeps?${BOOK}&scenarioSet=pair&shockSizes=2&secondShock=NONE`);
    await press(page, "Start");
    await page.getByText("On top of the scenarios pair v1").waitFor();
    const labels = async () => (await cellsOf(page, "Results by scenario")).map((row) => row.slice(0, 2).join());
    await expect.poll(labels, { timeout: 30_000 }).toEqual(["Slip,2", "Calm,2"]);
  });

  it("sets IRB capital and the allowance beside economic capital, and finds the large exposures", async ({ open }) => {
    const page = await open(server, `capital?${BOOK}&threshold=50`, { colorScheme: "dark" });
    const { economicCapital } = await ofBook(`risk(input: ${RISK}) { economicCapital(level: 0.999) ${ESTIMATE} }`);
    expect(await figure(page, "Economic capital")).toBe(formatEstimate(economicCapital, unitFor(2e6, "EUR")));
    expect(await figure(page, "IRB capital")).toBe(
      euros((await ofBook(`irbCapital(model: ${MODEL}) { capital }`)).capital),
    );
    const { stages } = await ofBook(`expectedCreditLoss(input: { model: ${MODEL} }) { stages { allowance } }`);
    expect(column(await csvOf(page, "Stages"), "Allowance (EUR)")).toEqual(stages.map((stage) => stage.allowance));
    await type(page, "Tier 1 capital (EUR)", "40000000");
    // The parent owes 9m and guarantees 5m. That breach is listed, though it is below the threshold.
    expect((await cellsOf(page, "Groups against Tier 1"))[0]).toEqual([
      "Parent Mills",
      "9.00m",
      "5.00m",
      "35.00%",
      "14.00m",
      "35.00%",
      "Exceeded",
    ]);
    expect(await card(page, "Large exposures").textContent()).toContain("1 above the limit");
    expect((await requestOf(card(page, "Large exposures"))).variables.model.calibration).toBe("agency");
    await page.goto(`${server.url}/#/report?${BOOK}`);
    await card(page, "Committee pack").waitFor();
    expect((await requestOf(card(page, "Committee pack"))).variables.input.tier1).toBe(40_000_000);
    await page.goto(`${server.url}/#/capital?portfolio=unrated&model=pd&paths=500`);
    await page.getByText("so none were assessed").waitFor();
    await settled(page);
  });

  it("values the guarantees, explains the change since last quarter, and prices a new loan", async ({ open }) => {
    const page = await open(server, `guarantees?${BOOK}`);
    const {
      rows: [value],
    } = await ofBook(`guaranteeValues(input: ${RISK}) { rows { netSaving { value } breakEvenFee { value } } }`);
    expect(await csvOf(page, "Guarantees")).toMatchObject([
      {
        Debtor: "Daughter Mills",
        Guarantor: "Parent Mills",
        "Worth (EUR)": `${value.netSaving.value}`,
        "Break-even fee (fraction)": `${value.breakEvenFee.value}`,
      },
    ]);

    await page.getByRole("link", { name: "Changes" }).click();
    const undated = RISK.replace(/, asOf: ".*"/, "");
    const steps = await ofBook(
      `changeSince(version: 1, input: ${undated}, level: 0.99) { expectedShortfall { value } }`,
    );
    const shown = column(await csvOf(page, "Causes of the change"), "Expected shortfall, 99% (EUR)");
    expect(shown.slice(1)).toEqual([...steps.map((step) => step.expectedShortfall.value), await shortfall("{}")]);

    await field(page, "Rating").selectOption("B");
    await type(page, "Amount", "3000000");
    const { loanPrice } = await ofBook(
      `whatIf(input: ${RISK}, add: [{ obligor: "New borrower", rating: "B", exposure: 3e6 }]) { loanPrice(hurdleRate: 0.1, level: 0.99) { spread ${ESTIMATE} } }`,
    );
    expect(await figure(page, "Break-even spread")).toBe(formatEstimate(loanPrice.spread, BASIS_POINTS));

    await field(page, "Version").selectOption("1");
    expect(await field(page, "As of").inputValue()).toBe("2025-09-30");
    await page.getByText("There is no earlier version").waitFor();
  });

  it("downloads the pack, and prints a report with charts and no controls", async ({ open }) => {
    const page = await open(server, `report?${BOOK}&tier1=40000000`);
    await press(page, "Make the pack");
    const { name, bytes } = await downloaded(page, "Download the pack");
    const { jobs } = await server.ask(
      `{ jobs(kind: "PACK") { nodes { pack { fileName base64 source { paths since } } } } }`,
    );
    expect(jobs.nodes).toEqual([
      { pack: { fileName: name, base64: bytes.toString("base64"), source: { paths: 4000, since: 1 } } },
    ]);

    await settled(page);
    const capitals = page.locator(".report .figures > div", { hasText: "Economic capital" });
    const { economicCapital } = await ofBook(`risk(input: ${RISK}) { economicCapital(level: 0.999) ${ESTIMATE} }`);
    const capital = ["Economic capital, 99.9%", formatEstimate(economicCapital, unitFor(2e6, "EUR"))];
    expect(await capitals.locator("dt, .value").allTextContents()).toEqual([...capital, ...capital]);
    expect(await card(page, "Committee pack").textContent()).toContain("No “Stress scenarios” are chosen.");
    await page.emulateMedia({ media: "print" });
    expect(await page.locator("input, select, button, summary, nav").filter({ visible: true }).count()).toBe(0);
    expect(await page.locator(".report .chart svg").filter({ visible: true }).count()).toBe(3);
    expect(
      await page
        .locator(".report .scrollable")
        .evaluateAll((all) => all.filter((table) => table.scrollWidth > table.clientWidth).length),
    ).toBe(0);
    await page.emulateMedia({ media: null });
  });

  it("prices a standard CDS, and a basket and a tranche from imported quotes", async ({ open }) => {
    const page = await open(server, "cds?tradeDate=2025-06-12");
    await type(page, "5Y (bp)", "250");
    const { standardCds } =
      await server.ask(`{ standardCds(trade: { tradeDate: "2025-06-12", tenor: "5Y", coupon: 0.01, notional: 1e7 },
      market: { discountCurve: [{ time: 1, rate: 0.03 }], quotes: [{ tenor: "5Y", quotedSpread: 0.025, coupon: 0.01 }] }) { cashAmount } }`);
    expect(await figure(page, "Cash to pay")).toBe(format(standardCds.cashAmount, PLAIN));

    const { pricer } =
      await server.ask(`{ pricer(model: { base: "market" }, names: [{ id: "MILL" }, { id: "PORT" }, { id: "RAIL" }]) {
      basket(trigger: DEFAULT, terms: { maturity: 5 }) { parSpread ${ESTIMATE} }
      tranche(attach: 0.03, detach: 0.07, terms: { maturity: 5, spread: 0.01 }) { value ${ESTIMATE} } } }`);
    await page.getByRole("link", { name: "From quotes" }).click();
    await field(page, "Contract").waitFor();
    expect(await figure(page, "Par spread")).toBe(formatEstimate(pricer.basket.parSpread, BASIS_POINTS));
    await field(page, "Contract").selectOption("tranche");
    expect(await figure(page, "Upfront")).toBe(formatEstimate(pricer.tranche.value, PERCENT));
  });

  it("imports quotes into a model with ratings, and prices a first-to-jump swap from them", async ({ open }) => {
    await server.ask(
      `mutation { saveModel(key: "rated", model: { calibration: "agency", shortRate: { constant: 0.03 } }) { key } }`,
    );
    const page = await open(server, "import?kind=QUOTES&model=rated");
    await drop(page, "quotes.csv", "Ticker,1Y (bp),5Y (bp)\nMILL,40,120\nPORT,200,300\n");
    await press(card(page, "3. Confirm"), "Store");
    await page.getByRole("link", { name: "Price with them" }).click();
    await field(field(page, "Terms of MILL"), "Rating").selectOption("A");
    await field(field(page, "Terms of PORT"), "Rating").selectOption("B");
    await field(page, "Trigger").selectOption("JUMP");
    const { pricer } =
      await server.ask(`{ pricer(model: { base: "rated" }, names: [{ id: "MILL", rating: "A" }, { id: "PORT", rating: "B" }]) {
      basket(trigger: JUMP, terms: { maturity: 5 }) { parSpread ${ESTIMATE} } } }`);
    expect(await figure(page, "Par spread")).toBe(formatEstimate(pricer.basket.parSpread, BASIS_POINTS));
  });
});
