// Writes the manual's pictures of the dashboard, from the made-up examples. Build first.
import { mkdirSync, rmSync } from "node:fs";
import type { Locator, Page } from "playwright-core";
import { launchBrowser, settled } from "../test/dashboard/browser.ts";
import { scratchFolder, serveProcess } from "../test/support/process.ts";

const BANK = "portfolio=example-bank&model=model:fitted&paths=100000";
/** The model that the tutorial estimates. */
const FIT = `mutation {
  estimateModel(
    key: "fitted"
    history: { scale: "example-letter-cycle", from: "2005-12-31", to: "2025-12-31" }
    guaranteesOf: { key: "example-firms" }
    groupsOf: { key: "example-firms" }
  ) { version }
}`;
const MARGIN = 8;

const card = (page: Page, name: string) => page.getByRole("region", { name });

/** From the top of `first`, or of the page, to the bottom of `last`. */
async function photograph(page: Page, path: string, last: Locator, first?: Locator) {
  await last.waitFor();
  await settled(page);
  await page.evaluate("scrollTo(0, 0)");
  const top = first ? (await first.boundingBox())!.y - MARGIN : 0;
  const { y, height } = (await last.boundingBox())!;
  const clip = { x: 0, y: top, width: page.viewportSize()!.width, height: y + height + MARGIN - top };
  await page.screenshot({ path, fullPage: true, clip });
}

const browser = await launchBrowser();
const folder = scratchFolder();
const server = await serveProcess({ OBLIGO_EXAMPLES: "true", OBLIGO_DATA_DIR: folder });

async function open(address: string, width = 1200) {
  const page = await browser.newPage({ viewport: { width, height: 900 }, locale: "en-GB" });
  await page.goto(`${server.url}/#/${address}`);
  await settled(page);
  return page;
}

try {
  mkdirSync("docs/pictures", { recursive: true });

  const book = await open("portfolio?portfolio=example-book&paths=100000", 1360);
  await photograph(book, "docs/dashboard.png", card(book, "Largest contributors"));

  const preview = await open("import");
  await preview.getByLabel("File", { exact: true }).setInputFiles("examples/data/cycle_book.csv");
  await preview.getByText("Ready to store").waitFor();
  await photograph(preview, "docs/pictures/import.png", preview.getByText("Further fields"), card(preview, "2. Check"));

  await server.ask(FIT);
  const model = await open("models?key=fitted");
  const estimates = card(model, "Estimates of");
  await photograph(model, "docs/pictures/estimation.png", estimates, estimates);

  const risk = await open(`portfolio?${BANK}`, 1300);
  await photograph(risk, "docs/pictures/risk.png", card(risk, "Loss distribution"));

  const stress = await open(`scenarios?${BANK}&scenarioSet=example-stresses`);
  const scenarios = card(stress, "Saved scenarios");
  await photograph(stress, "docs/pictures/stress.png", scenarios, scenarios);
} finally {
  await browser.close();
  await server.stop();
  rmSync(folder, { recursive: true });
}
