import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const PROGRAMS = ["chromium", "chromium-browser", "google-chrome"];
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** The browser that OBLIGO_BROWSER names, else the first on the PATH. Undefined if there is none. */
export const BROWSER_PATH =
  process.env.OBLIGO_BROWSER ||
  PROGRAMS.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

export const NO_BROWSER = "no Chromium was found. Put it on the PATH, or name it in OBLIGO_BROWSER.";

export function launchBrowser() {
  if (!BROWSER_PATH) throw new Error(`A browser is needed, but ${NO_BROWSER}`);
  return chromium.launch({ executablePath: BROWSER_PATH, args: FLAGS });
}

/** Waits until the view has every result that it asked for. */
export async function settled(page) {
  await page.locator("h1").waitFor();
  await page.waitForFunction(() => !document.querySelector(".loading"), null, { timeout: 90_000 });
}
