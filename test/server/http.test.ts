import { getIntrospectionQuery } from "graphql";
import { auditServer } from "graphql-http";
import { describe, expect, it } from "vitest";
import { readSettings } from "../../src/server/settings.ts";
import { useServer } from "../support/server.ts";
import { firstReply } from "../support/socket.ts";

const server = useServer({ OBLIGO_LOG_LEVEL: "silent" });

it("passes every MUST and SHOULD of the GraphQL over HTTP audit", async () => {
  const results = await auditServer({ url: `${server.url}/graphql` });
  const binding = results.filter(({ name }) => /^(MUST|SHOULD)/.test(name));
  expect(binding.length).toBeGreaterThan(30);
  expect(binding.filter(({ status }) => status !== "ok").map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
});

it("serves GraphiQL and all that it loads from its own address", async () => {
  const page = await (await fetch(`${server.url}/graphql`, { headers: { accept: "text/html" } })).text();
  const addresses = [...page.matchAll(/(?:src|href)="(?!data:)([^"]+)"/g)].map(
    ([, path]) => new URL(path, `${server.url}/graphql`),
  );
  expect(addresses.length).toBe(5);
  for (const address of addresses) {
    expect(address.origin).toBe(server.url);
    expect((await fetch(address, { method: "HEAD" })).status).toBe(200);
  }
});

it("answers the standard introspection query", async () => {
  expect((await server.ask(getIntrospectionQuery())).__schema.queryType.name).toBe("Query");
});

it.each([
  ["{ portfolio(key: ", undefined],
  ["{ nothing }", undefined],
  [
    `mutation { savePortfolio(key: "k", positions: [{obligor: "o", exposure: 1, maturity: "2021-02-30"}]) { key } }`,
    undefined,
  ],
  [`mutation { saveModel(key: "k", model: {recovery: [1e999]}) { key } }`, undefined],
  ["query ($key: ID!) { portfolio(key: $key) { key } }", { key: { not: "an id" } }],
  ["query ($only: Boolean = true) { portfolios(latestOnly: $only) { totalCount } }", { only: null }],
])("gives BAD_USER_INPUT for %s", async (query, variables) => {
  expect(await server.refusal(query, variables)).toMatch(/^BAD_USER_INPUT: \S/);
  expect((await firstReply(server.url, undefined, query, variables)).errors[0].extensions.code).toBe("BAD_USER_INPUT");
});

it("shows neither SQL nor a stack when the database fails", async () => {
  const { pool } = server.runtime.database;
  await pool.query("ALTER TABLE portfolio RENAME TO elsewhere");
  const query = "{ portfolios { totalCount } }";
  const replies = [await server.send(query), await firstReply(server.url, undefined, query)];
  await pool.query("ALTER TABLE elsewhere RENAME TO portfolio");
  for (const { errors } of replies) {
    expect(errors[0].extensions).toEqual({
      code: "INTERNAL_SERVER_ERROR",
      reason: "SERVER_FAULT",
      values: { reference: expect.any(String) },
    });
    expect(errors[0].message).toMatch(/^The server could not answer\. .* [\da-f-]{36} in its log\.$/);
  }
});

describe("settings", () => {
  it("names every bad one without showing its value", () => {
    const read = () => readSettings({ PORT: "http", DATABASE_URL: "mysql://u:secret@h/d", OBLIGO_MAX_PATHS: "-1" });
    expect(read).toThrow(/PORT.*DATABASE_URL.*OBLIGO_MAX_PATHS/s);
    expect(read).not.toThrow(/secret/);
  });

  it("notices a misspelt one", () => {
    const environment = { OBLIGO_MAX_PATH: "1", OBLIGO_MAX_PATHS: "1", OBLIGO_THREADS: "1", HOME: "/" };
    expect(readSettings(environment).unknown).toEqual(["OBLIGO_MAX_PATH"]);
  });

  it("loads the examples only into the embedded database, unless told otherwise", () => {
    const DATABASE_URL = "postgres://localhost/obligo";
    const environments = [{}, { DATABASE_URL }, { DATABASE_URL, OBLIGO_EXAMPLES: "true" }, { OBLIGO_EXAMPLES: "0" }];
    expect(environments.map((environment) => readSettings(environment).examples)).toEqual([true, false, true, false]);
  });
});
