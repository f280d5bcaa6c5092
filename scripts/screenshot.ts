// Writes docs/dashboard.png: the portfolio view on the example data. Build first.
import { rmSync } from "node:fs";
import { launchBrowser, settled } from "../test/dashboard/browser.ts";
import { scratchFolder, serveProcess } from "../test/support/process.ts";

const ADDRESS = "#/portfolio?asOf=2026-01-01&paths=100000";

const browser = await launchBrowser();
const folder = scratchFolder();
const server = await serveProcess({ OBLIGO_EXAMPLES: "true", OBLIGO_DATA_DIR: folder });
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, locale: "en-GB" });
  await page.goto(`${server.url}/${ADDRESS}`);
  await settled(page);
  const lastShown = (await page.getByRole("region", { name: "Largest contributors" }).boundingBox())!;
  const clip = { x: 0, y: 0, width: 1360, height: lastShown.y + lastShown.height + 12 };
  await page.screenshot({ path: "docs/dashboard.png", fullPage: true, clip });
} finally {
  await browser.close();
  await server.stop();
  rmSync(folder, { recursive: true });
}
