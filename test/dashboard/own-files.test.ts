// A user's way from an empty database to a sweep. Each test builds on what the ones before it stored.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { useServer } from "../support/server.ts";
import { settled } from "./browser.ts";
import { card, cellsOf, csvOf, describeInBrowser, drop, field, figure, press, requestOf, type } from "./support.ts";

/** A made-up obligor whose name would do harm if it were taken for HTML. */
const MARKUP = "<img src=x onerror=alert(1)>";
const MATRIX = "From,A,B,D\nA,90,9,1\nB,5,85,10\n";
const BOOK = [
  "obligor,name,rating,what is owed,guarantor",
  `Parent,${MARKUP},A,9000000,No`,
  `Debtor,,B,5000000,${MARKUP}`,
  ...Array.from({ length: 40 }, (_, place) => `Firm ${place},,B,${100_000 * (place + 1)},`),
].join("\n");
const MODEL = "model=calibration:agency";
const RISK = `{ model: { calibration: "agency" }, copula: { correlation: 0.2, sectorCorrelation: 0.7 }, numerics: { paths: 20000 } }`;

const millions = ({ value, standardError }) => `${(value / 1e6).toFixed(2)}m ± ${(standardError / 1e6).toFixed(2)}m`;

describeInBrowser("the dashboard on a user's own files", (it) => {
  const server = useServer({ OBLIGO_EXAMPLES: "false" });

  async function shortfall(scenario = "{}", level = 0.99) {
    const fields = `risk(input: ${RISK}, scenario: ${scenario}) { expectedShortfall(level: ${level}) { value standardError } }`;
    return (await server.ask(`{ portfolio(key: "book") { ${fields} } }`)).portfolio.risk.expectedShortfall;
  }

  it("leads from each empty view to the import", async ({ open }) => {
    const page = await open(server, "");
    expect(await page.locator("h1").textContent()).toBe("Import");
    for (const section of ["Models", "Stress", "Portfolio"]) {
      await page.getByRole("navigation", { name: "Views" }).getByRole("link", { name: section }).click();
      expect(await page.locator(".empty a").first().getAttribute("href")).toMatch(/^#\/import/);
    }
  });

  it("calibrates from a matrix, and shows it", async ({ open }) => {
    const page = await open(server, "import?kind=MATRIX");
    await drop(page, "agency.csv", MATRIX);
    await press(page, "Calibrate and store");
    await page.getByRole("link", { name: "See the calibration" }).click();
    expect(await cellsOf(page, "Transition matrix of agency v1")).toEqual([
      ["A", "90.00", "9.00", "1.00"],
      ["B", "5.00", "85.00", "10.00"],
    ]);
  });

  it("names a bad row, and stores nothing until it is left out", async ({ open }) => {
    const page = await open(server, "import");
    await drop(page, "bad.csv", "obligor,exposure,pd\nOne,100,0.1\nTwo,plenty,0.2\nThree,5,7\n");
    expect(await cellsOf(page, "Bad rows")).toEqual([
      ["3", "exposure", "plenty", "This is not a number."],
      ["4", "pd", "7", expect.stringContaining("choose Percent under “Unit of pd”.")],
    ]);
    expect(await page.getByRole("button", { name: "Store" }).isDisabled()).toBe(true);
    await field(page, "Filter by").selectOption("obligor");
    await type(page, "Only where obligor is", "One");
    await page.getByText("Ready to store 1 row.").waitFor();
  });

  it("imports a portfolio once an unknown column is named and the user confirms", async ({ open }) => {
    const page = await open(server, "import");
    await drop(page, "book.csv", BOOK);
    expect(await page.getByRole("alert").textContent()).toMatch(/^No column was recognised as “Exposure”/);
    expect(await field(page, "Exposure").getAttribute("aria-invalid")).toBe("true");
    await field(page, "Exposure").selectOption("what is owed");
    await page.getByText("Ready to store 42 rows.").waitFor();
    expect((await csvOf(page, "First rows"))[1]).toMatchObject({
      Obligor: "Debtor",
      Exposure: "5,000,000",
      Rating: "B",
      Guarantor: "Parent",
    });
    expect(await server.ask(`{ portfolio(key: "book") { exposure } }`)).toEqual({ portfolio: null });
    await press(page, "Store");
    await page.getByRole("link", { name: "See its risk" }).click();
    await field(page, "Model").selectOption("calibration:agency");
    expect(await figure(page, "Exposure")).toBe("96.00m");
  });

  it("shows the API's risk, and keeps the inputs in the address", async ({ open }) => {
    const page = await open(server, `portfolio?${MODEL}`);
    expect(await figure(page, "Expected shortfall, 99%")).toBe(millions(await shortfall()));
    await type(page, "Confidence (%)", "97.5");
    const expected = millions(await shortfall("{}", 0.975));
    expect(await figure(page, "Expected shortfall, 97.5%")).toBe(expected);
    await page.reload();
    expect(await figure(page, "Expected shortfall, 97.5%")).toBe(expected);
  });

  it("shows what a chosen obligor's default would do, with its name as text", async ({ open }) => {
    const page = await open(server, `portfolio?${MODEL}&obligor=Debtor`);
    await press(card(page, "Whose default would spread most"), MARKUP);
    const whatIf = card(page, `If ${MARKUP} defaulted now`);
    const rows = await cellsOf(whatIf, "Risk before and after the default");
    expect(rows[2][2]).toBe(millions(await shortfall('{ defaulted: ["Parent"] }')));
    await settled(page);
    await whatIf.locator("svg text", { hasText: "<img" }).first().hover({ force: true });
    expect(await whatIf.locator(".tooltip strong").textContent()).toBe(MARKUP);
    expect(await page.locator("main img").count()).toBe(0);
  });

  it("gives a query that answers as it stands, and the server's reason for a refusal", async ({ open }) => {
    const page = await open(server, `portfolio?${MODEL}`);
    const { query, variables } = await requestOf(card(page, "Loss distribution"));
    const { portfolio } = await server.ask(query, variables);
    expect(portfolio.risk.contagion.expectedShortfall.subject).toEqual(await shortfall());
    await type(page, "Confidence (%)", "100");
    expect(await page.getByRole("alert").textContent()).toMatch(/^“Confidence \(%\)” must be/);
  });

  it("prices a guaranty at nothing at its break-even", async ({ open }) => {
    const page = await open(server, "pricing");
    const breakEven = parseFloat(await figure(page, "Break-even multiplier"));
    const values = [];
    for (const multiplier of [breakEven - 0.01, breakEven + 0.01].map((near) => Number(near.toFixed(2)))) {
      await type(page, "Contagion multiplier", `${multiplier}`);
      values.push(await figure(page, `Value at ${multiplier}×`));
    }
    expect(values.map((value) => value.startsWith("−"))).toEqual([false, true]);
  });

  it("finishes a sweep, and downloads its results", async ({ open }) => {
    const page = await open(server, `sweeps?${MODEL}`);
    const sizes = field(field(page, "Vary").first(), "Sizes");
    await sizes.fill("1,5");
    await sizes.blur();
    expect(await page.getByRole("alert").textContent()).toMatch(/^Not changed/);
    await type(field(page, "Vary").first(), "Sizes", "1, 2");
    await press(page, "Start");
    await page.getByText("6 of 6 scenarios finished").waitFor();
    await expect.poll(async () => (await cellsOf(page, "Results by scenario")).length, { timeout: 30_000 }).toBe(6);
    const stressed = await shortfall("{ downgradeScale: 2, recoveryShift: -0.2 }");
    expect((await cellsOf(page, "Results by scenario"))[5].slice(0, 3)).toEqual(["2", "−0.2", millions(stressed)]);
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download all measures")]);
    expect(readFileSync(await download.path(), "utf8")).toContain(`${stressed.value}`);
  });

  it("follows a long sweep over a WebSocket, and cancels it", async ({ open }) => {
    const page = await open(server, `sweeps?${MODEL}&paths=10000000`);
    const pushed = page
      .waitForEvent("websocket")
      .then((socket) => socket.waitForEvent("framereceived", ({ payload }) => payload.includes('"progress"')));
    await press(page, "Start");
    await pushed;
    await press(page, "Cancel");
    await card(page, "Sweep 2").getByText("Cancelled").waitFor();
    await settled(page);
    expect(await server.ask(`{ run(id: 2) { status } }`)).toEqual({ run: { status: "CANCELLED" } });
  });
});
