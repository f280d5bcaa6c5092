import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { LIMITS, STANDARD_LIMITS } from "../../src/compute/limits.ts";
import { inProcess } from "../../src/library/computing.ts";
import { QueryReader } from "../../src/server/query-reader.ts";
import { RateLimiter } from "../../src/server/rate-limiter.ts";
import { useServer } from "../support/server.ts";
import { firstReply } from "../support/socket.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(" ");

describe("the size of a query", () => {
  const queries = new QueryReader(STANDARD_LIMITS);
  const reader = { read: (query, variables) => queries.read(query, variables, inProcess().compute) };
  const doubling = times(15, (i) => `fragment f${i} on T { a { ...f${i + 1} } b { ...f${i + 1} } c { ...f${i + 1} } }`);
  const nestedUnder =
    "query ($s: [ScenarioInput!]!) { pricer { under(scenarios: $s) { under(scenarios: $s) { warnings } } } }";

  it.each([
    ["nested fields", `${"{ a ".repeat(21)}${"}".repeat(21)}`, {}, "DEPTH"],
    ["nested values", `{ a(b: ${"[".repeat(50_000)}${"]".repeat(50_000)}) }`, {}, "DEPTH"],
    ["a fragment inside itself", "{ ...f } fragment f on T { a { ...f } }", {}, "DEPTH"],
    ["one field repeated", `{ ${times(5000, () => "a")} }`, {}, "SELECTIONS"],
    ["fragments that multiply", `{ ...f0 } ${doubling}`, {}, "SELECTIONS"],
    [
      "pages of pages",
      "{ portfolios(first: 1000) { nodes { positions(first: 1000) { nodes { id pd } } } } }",
      {},
      "FIELDS",
    ],
    ["scenarios of scenarios", nestedUnder, { s: new Array(1001).fill({}) }, "FIELDS"],
  ])("refuses %s", async (_, query, variables, limit) => {
    await expect(reader.read(query, variables)).rejects.toThrow(`OBLIGO_MAX_${limit}`);
  });

  it("refuses the schema over and over", async () => {
    await expect(
      reader.read(`{ ${times(400, (i) => `a${i}: __schema { types { fields { name } } }`)} }`),
    ).rejects.toThrow(/__schema/);
  });

  it("admits thousands of aliases", async () => {
    const query = `{ ${times(5000, (i) => `a${i}: viewer { name role }`)} }`;
    expect(await reader.read(query)).toHaveProperty("document");
  });

  it("is measured again with other variables, though the query is parsed once", async () => {
    const query = `query ($n: Int) { portfolios(first: $n) { nodes { positions(first: $n) { nodes { id pd } } } } }`;
    const { document } = await reader.read(query, { n: 1 });
    expect(document.kind).toBe("Document");
    expect((await reader.read(query, { n: 2 })).document).toBe(document);
    await expect(reader.read(query, { n: 1000 })).rejects.toThrow("OBLIGO_MAX_FIELDS");
  });
});

it("counts each key's requests by the minute", () => {
  const limiter = new RateLimiter({ ...STANDARD_LIMITS, requestsPerMinute: 1 });
  limiter.count({ name: "a" }, 0);
  limiter.count({ name: "b" }, 0);
  expect(() => limiter.count({ name: "a" }, 45_000)).toThrow(/Try again in 15 seconds/);
  expect(() => limiter.count({ name: "a" }, 60_000)).not.toThrow();
});

describe("limits that are set", () => {
  const server = useServer({
    OBLIGO_MAX_REQUEST_BYTES: "2000",
    OBLIGO_MAX_TOKENS: "20",
    OBLIGO_MAX_REQUESTS_PER_MINUTE: "4",
  });

  it("hold on HTTP and WebSocket alike", async () => {
    const long = `{ ${times(10, (i) => `a${i}: __typename`)} }`;
    expect(await server.refusal(long)).toMatch(/^LIMIT_EXCEEDED.*OBLIGO_MAX_TOKENS/);
    expect((await firstReply(server.url, undefined, long)).errors[0].message).toMatch(/OBLIGO_MAX_TOKENS/);
    expect(await server.refusal(`{ __typename } #${"-".repeat(2000)}`)).toMatch(
      /^LIMIT_EXCEEDED.*OBLIGO_MAX_REQUEST_BYTES/,
    );
    await server.ask("{ __typename }");
    expect(await server.refusal("{ __typename }")).toMatch(/^LIMIT_EXCEEDED.*REQUESTS_PER_MINUTE/);
    expect((await firstReply(server.url, undefined, "{ __typename }")).errors[0].message).toMatch(
      /REQUESTS_PER_MINUTE/,
    );
  });
});

it("documents every limit with its default", () => {
  const manual = readFileSync("docs/operations.md", "utf8").replace(/ +/g, " ");
  for (const { setting, standard } of Object.values(LIMITS)) {
    expect(manual).toContain(`| \`${setting}\` | ${standard.toLocaleString("en-US")} |`);
  }
});
