// All files here are made up.
import { expect } from "vitest";
import { useServer } from "../support/server.ts";
import { cellsOf, describeInBrowser, drop, field, press, type } from "./support.ts";

const BOOK = "obligor,drawn,limit,currency,pd\nOne,100,300,EUR,0.01\nTwo,50,50,USD,0.02\n";
const SNAPSHOTS = [2019, 2020, 2021, 2022].flatMap((year) =>
  Array.from({ length: 30 }, (_, firm) => [
    firm,
    year,
    firm === 0 && year > 2020 ? "Lost" : ["Sound", "Weak"][firm % 2],
  ])
    .filter(([firm]) => firm !== 1 || year < 2021)
    .map(([firm, , grade]) => `F${firm},${year}-12-31,${grade}`),
);

describeInBrowser("importing in the dashboard", (it) => {
  const server = useServer({ OBLIGO_EXAMPLES: "false" });

  it("works out a field by a formula, and converts currencies at the rates given", async ({ open }) => {
    const page = await open(server, "", { colorScheme: "dark" });
    await page.getByText("Nothing of your own is stored yet.").waitFor();
    await drop(page, "book.csv", BOOK);
    await field(page, "Work out").selectOption("exposure");
    await type(page, "Formula for Exposure", "drawn + 0.5 * (limt - drawn)");
    expect(await page.getByRole("group", { name: "Formulas" }).getByRole("alert").textContent()).toContain("limt");
    await type(page, "Formula for Exposure", "drawn + 0.5 * (limit - drawn)");
    await type(page, "Store it in", "eur");
    await type(page, "1 USD in EUR", "0.8");
    await field(page, "The book is as of").fill("2025-12-31");
    await press(page, "Store");
    await page.getByText("Stored 2 positions as book v1.").waitFor();
    expect(await server.ask(`{ portfolio(key: "book") { exposure currency reportingDate } }`)).toEqual({
      portfolio: { exposure: 200 + 0.8 * 50, currency: "EUR", reportingDate: "2025-12-31" },
    });
  });

  it("makes a scale of a history's own grades, in the order that the user confirms", async ({ open }) => {
    const page = await open(server, "import?kind=HISTORY");
    await drop(page, "grades.csv", ["obligor,date,rating", ...SNAPSHOTS].join("\n"));
    await type(page, "These mean default", "Lost");
    await page.getByText("vanish from the snapshots").waitFor();
    await field(page, "Withdraw an obligor that a later snapshot lacks").check();
    await page.getByText("vanish from the snapshots").waitFor({ state: "detached" });
    await field(page, "Best").selectOption("Weak");
    await field(page, "From best to default, the order is Weak, Sound, Lost").check();
    await press(page, "Reverse");
    const confirmation = field(page, "From best to default, the order is Sound, Weak, Lost");
    expect(await confirmation.isChecked()).toBe(false);
    expect(await page.getByRole("button", { name: "Store" }).isDisabled()).toBe(true);
    await confirmation.check();
    await press(page, "Store");
    await page.getByRole("link", { name: "Calibrate from this history" }).click();
    const shown = await Promise.all(["History", "From", "To"].map((name) => field(page, name).inputValue()));
    expect(shown).toEqual(["grades", "2019-12-31", "2022-12-31"]);
    const { ratingScale } = await server.ask(`{ ratingScale(key: "grades") { ratings } }`);
    expect(ratingScale.ratings).toEqual(["Sound", "Weak", "Lost"]);
  });

  it("puts quotes into a new model, and prices with them", async ({ open }) => {
    const page = await open(server, "import?kind=QUOTES");
    await drop(page, "market.csv", "name,1Y (bp),5Y (bp)\nOne,80,120\n");
    expect((await cellsOf(page, "First rows"))[0][0]).toBe("One");
    await press(page, "Store");
    await page.getByText("which makes market v2").waitFor();
    const { model } = await server.ask(`{ model(key: "market") { definition { quotes { spread } } } }`);
    expect(model.definition.quotes).toEqual([{ spread: 0.008 }, { spread: 0.012 }]);
    await page.getByRole("link", { name: "Price with them" }).click();
    await press(page, "Go to “Interest rate (%)”");
    await type(page, "Interest rate (%)", "3");
    await page.getByText("Interest 3%").waitFor();
    expect(await page.getByText("No interest rate is given").count()).toBe(0);
  });
});
