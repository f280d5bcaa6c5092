import { expect } from "vitest";
import { useServer } from "../support/server.ts";
import { settled } from "./browser.ts";
import { describeInBrowser, press, type } from "./support.ts";

const ADMIN_KEY = "a-made-up-key-for-the-dashboard-tests";
/** The browser itself logs every refused request. */
const REFUSALS = { allowed: /status of 401/ };

describeInBrowser("the dashboard on a server with keys", (it) => {
  const server = useServer({ OBLIGO_EXAMPLES: "false", OBLIGO_ADMIN_KEY: ADMIN_KEY });

  it("asks for a key until it gets a good one, then opens the view that was asked for", async ({ open }) => {
    const page = await open(server, "pricing", REFUSALS);
    await type(page, "API key", "wrong");
    expect(await page.getByRole("alert").textContent()).toBe("That key is unknown or revoked.");
    await type(page, "API key", ADMIN_KEY);
    await page.getByRole("heading", { name: "Pricing" }).waitFor();
    await press(page, "Forget key");
    await page.getByRole("heading", { name: "This server needs an API key" }).waitFor();
  });

  it("offers a reader nothing to write, and asks again once the key is revoked", async ({ open }) => {
    const { createApiKey } = await server.ask(`mutation {
      createApiKey(name: "committee", role: READER) { secret }
      savePortfolio(key: "book", positions: [{ obligor: "One", exposure: 1, pd: 0.1 }]) { version }
    }`);
    const page = await open(server, "sweeps?model=pd", REFUSALS);
    await type(page, "API key", createApiKey.secret);
    expect(await page.getByRole("button", { name: "Start" }).isDisabled()).toBe(true);
    await settled(page);
    await server.ask(`mutation { revokeApiKey(name: "committee") { name } }`);
    await page.getByRole("link", { name: "Portfolio" }).click();
    await page.getByText("That key is unknown or revoked.").waitFor();
  });
});
