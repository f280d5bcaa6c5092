import { readFileSync } from "node:fs";
import axe from "axe-core";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { BROWSER_PATH, launchBrowser, NO_BROWSER, settled } from "./browser.ts";

/** What axe-core finds serious or critical in the page as it stands. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(`axe.run({ resultTypes: ["violations"] })`);
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

/** Tests that need a browser. Without one they are skipped, or under OBLIGO_REQUIRE_BROWSER=1 they fail. */
export function describeInBrowser(name, tests) {
  if (!BROWSER_PATH && process.env.OBLIGO_REQUIRE_BROWSER !== "1") {
    process.stderr.write(`Skipped the browser tests of ${name}: ${NO_BROWSER}\n`);
    return describe.skip(name, () => tests(it));
  }
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser?.close());

  // `open(server, address)` gives a new tab. A test fails if that logs an error, reaches for another host, or is left
  // with a serious fault of accessibility.
  const itInBrowser = it.extend({
    open: async ({ task }, use) => {
      // A page that still glides slips away from under the pointer.
      const context = await browser.newContext({ reducedMotion: "reduce" });
      context.setDefaultTimeout(30_000);
      const faults = [];
      await use(async (server, address, { allowed, viewport, colorScheme } = {}) => {
        const page = await context.newPage();
        const checkHost = (url) => new URL(url).host === new URL(server.url).host || faults.push(`Request to ${url}`);
        page.on("request", (request) => /^(blob|data):/.test(request.url()) || checkHost(request.url()));
        page.on("websocket", (socket) => checkHost(socket.url()));
        page.on("pageerror", (error) => faults.push(error.message));
        page.on("console", (message) => {
          if (["error", "warning"].includes(message.type()) && !allowed?.test(message.text()))
            faults.push(message.text());
        });
        if (viewport) await page.setViewportSize(viewport);
        if (colorScheme) await page.emulateMedia({ colorScheme });
        await page.goto(`${server.url}/#/${address}`);
        await settled(page);
        return page;
      });
      for (const page of context.pages()) faults.push(...(await accessibilityFaults(page)));
      await context.close();
      expect(faults, task.name).toEqual([]);
    },
  });
  return describe(name, () => tests(itInBrowser));
}

export const card = (page, name) => page.getByRole("region", { name, exact: true });

export const field = (page, name) => page.getByLabel(name, { exact: true });

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

export async function type(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

/** The text of a table's body, by row and cell. */
export async function cellsOf(page, label) {
  const rows = page.getByRole("group", { name: label, exact: true }).locator("tbody tr");
  await rows.first().waitFor();
  return rows.evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

export const figure = (page, label) =>
  page.locator(".figures > div", { hasText: label }).locator(".value").textContent();

export const drop = (page, name, text) =>
  field(page, "File").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

/** The records of a table's download, by heading. */
export async function csvOf(page, label) {
  const table = page.locator(".table", { has: page.getByRole("group", { name: label, exact: true }) });
  const [download] = await Promise.all([page.waitForEvent("download"), press(table, "Download CSV")]);
  return parse(readFileSync(await download.path()), { bom: true, columns: true });
}

/** The request that a card offers to copy. */
export async function requestOf(region) {
  await region.getByText("Copy the request").last().click();
  const link = await region.getByRole("link", { name: "Open in GraphiQL" }).getAttribute("href");
  const request = new URLSearchParams(new URL(link).hash.slice(1));
  return { query: request.get("query"), variables: JSON.parse(request.get("variables")) };
}
