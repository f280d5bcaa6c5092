// One request must not take the server from the others. Nothing here is timed: bench/sharing.bench.ts does that.
import { execute, getNamedType, parse } from "graphql";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { apiSchema } from "../../src/api/schema.ts";
import { range } from "../../src/common/lists.ts";
import { STANDARD_LIMITS } from "../../src/compute/limits.ts";
import { readBody } from "../../src/server/long-variables.ts";
import { createContext } from "../../src/services/context.ts";
import { tasksDuring, useServer } from "../support/server.ts";
import { firstReply } from "../support/socket.ts";
import { until } from "../support/sweeps.ts";

const server = useServer({ OBLIGO_WORKER: "false", OBLIGO_MAX_FIELDS: "50000", OBLIGO_MAX_ROWS: "20000" });

const aliases = (count, field) =>
  range(count)
    .map((index) => `a${index}: ${field}`)
    .join(" ");
const SAVE_BOOK = `mutation ($p: [PositionInput!]!) { savePortfolio(key: "book", positions: $p) { positionCount exposure } }`;
const SAVE_MODEL = `mutation ($m: ModelInput!) { saveModel(key: "web", model: $m) { version } }`;
const positions = range(6000).map((at) => ({ obligor: `o${at}`, exposure: at, pd: 0.01, sector: null }));
const links = range(5000).map((at) => ({ source: `o${at}`, target: `o${at + 1}`, effect: { multiplier: 2 } }));

beforeAll(async () => {
  await server.ask(SAVE_BOOK, { p: positions });
  await server.ask(SAVE_MODEL, { m: { links } });
});

/** Runs `action` while `table` is locked. It gets a function that counts the queries that wait for the lock. */
async function whileLocked(table, action) {
  const client = await server.runtime.database.pool.connect();
  const waiting = async () =>
    (await client.query("SELECT FROM pg_locks WHERE relation = $1::regclass AND NOT granted", [table])).rowCount;
  try {
    await client.query(`BEGIN; LOCK ${table}`);
    await action(waiting);
  } finally {
    await client.query("ROLLBACK");
    client.release();
  }
}

/** Sends a request, and gives a function that abandons it and settles once the server has noticed. */
function sendAndLeave(query) {
  const leaver = new AbortController();
  const sent = server.send(query, {}, leaver.signal).catch(() => undefined);
  return async () => {
    leaver.abort();
    await sent;
    for (let round = 0; round < 3; round++) await server.ask("{ __typename }");
  };
}

const idle = ({ runtime: { database } }) => until(async () => database.pool.idleCount === database.pool.totalCount);

describe("a list without pages", () => {
  const LINKS = `model(key: "web") { definition { links { source target } } }`;

  it("counts against the limit on fields", async () => {
    expect(await server.refusal(`{ ${aliases(6, LINKS)} }`)).toMatch(/^LIMIT_EXCEEDED.*links.*OBLIGO_MAX_FIELDS/);
  });

  it("is written whole and in order, over several turns of the event loop", async () => {
    const source = getNamedType(apiSchema().getType("ModelDefinition").getFields().links.type).getFields().source;
    const written = vi.spyOn(source, "resolve");
    const contextValue = createContext(server.runtime, { name: "test", role: "READER" });
    const seen = new Set();
    let watcher;
    const watch = () => (seen.add(written.mock.calls.length), (watcher = setImmediate(watch)));
    watch();
    const { data } = await execute({ schema: apiSchema(), document: parse(`{ ${LINKS} }`), contextValue });
    clearImmediate(watcher);
    written.mockRestore();
    expect(data.model.definition.links).toEqual(links.map(({ source, target }) => ({ source, target })));
    expect([...seen].filter((count) => count > 0 && count < links.length).length).toBeGreaterThan(1);
  });

  it("does not hide from warnings what its last item finds", async () => {
    const { pricer } = await server.ask(
      `query ($s: [ScenarioInput!]!) {
        pricer(model: { clock: { constant: 0.5 } }, names: [{ id: "A" }], numerics: { method: MONTE_CARLO, paths: 100 }) {
          warnings under(scenarios: $s) { ${aliases(999, "__typename")} defaultProbability(name: "A", horizon: 1) { value } } } }`,
      { s: [...new Array(11).fill({}), { clockScale: 1e-9 }] },
    );
    expect(pricer.warnings.join()).toMatch(/under\.defaultProbability/);
  });
});

describe("the database", () => {
  it("serves others while one request's aliases wait, and drops those once their client has left", async () => {
    const { pool } = server.runtime.database;
    const search = (index) => `a${index}: positions(search: "${index}") { totalCount }`;
    const leave = sendAndLeave(`{ portfolio(key: "book") { ${range(300).map(search).join(" ")} } }`);
    let begun = 0;
    const count = () => begun++;
    await whileLocked("position", async (waiting) => {
      await until(async () => (await waiting()) >= 3);
      expect(await server.ask(`{ portfolio(key: "book") { positionCount } }`)).toEqual({
        portfolio: { positionCount: 6000 },
      });
      expect(await waiting()).toBe(3);
      await leave();
      pool.on("acquire", count);
    });
    await idle(server);
    pool.off("acquire", count);
    expect(begun).toBe(0);
  });

  it("gets no further mutation from a client that has left", async () => {
    await whileLocked("rating_scale", async (waiting) => {
      const save = (index) => `a${index}: saveRatingScale(key: "s${index}", ratings: ["A", "D"]) { key }`;
      const leave = sendAndLeave(`mutation { ${range(20).map(save).join(" ")} }`);
      await until(async () => (await waiting()) > 0);
      await leave();
    });
    await idle(server);
    expect(await server.runtime.database.prisma.ratingScale.count({ where: { key: { in: ["s1", "s19"] } } })).toBe(0);
  });

  it("lists the latest versions of 70,000 keys", async () => {
    await server.runtime.database.pool.query(`
      INSERT INTO scenario_set (key, version, scenarios, warnings, created_by)
      SELECT 'k' || lpad(key::text, 5, '0'), version, '[]', '[]', 'test'
      FROM generate_series(1, 70000) key, generate_series(1, CASE WHEN key < 4 THEN 2 ELSE 1 END) version;
      ANALYZE scenario_set`);
    const page = async (range) =>
      (
        await server.ask(
          `{ scenarioSets(latestOnly: true, ${range}) { totalCount nodes { key version } pageInfo { endCursor } } }`,
        )
      ).scenarioSets;
    const first = await page("first: 2");
    expect(first).toMatchObject({
      totalCount: 70_000,
      nodes: [
        { key: "k00001", version: 2 },
        { key: "k00002", version: 2 },
      ],
    });
    const cursor = JSON.stringify(first.pageInfo.endCursor);
    expect((await page(`first: 2, after: ${cursor}`)).nodes).toEqual([
      { key: "k00003", version: 2 },
      { key: "k00004", version: 1 },
    ]);
    expect((await page(`last: 2, before: ${cursor}`)).nodes).toEqual([{ key: "k00001", version: 2 }]);
  });
});

describe("a long list in the variables", () => {
  const total = { positionCount: 6000, exposure: (5999 * 6000) / 2 };

  it("arrives whole, over HTTP and WebSocket", async () => {
    expect((await server.ask(SAVE_BOOK, { p: positions })).savePortfolio).toEqual(total);
    expect((await firstReply(server.url, undefined, SAVE_BOOK, { p: positions })).data.savePortfolio).toEqual(total);
  });

  it("is refused on a thread if it is too long, before its items are looked at", async () => {
    const tasks = await tasksDuring(server, async () => {
      expect(await server.refusal(SAVE_BOOK, { p: new Array(200_000).fill({}) })).toMatch(
        /^LIMIT_EXCEEDED.*200,000.*OBLIGO_MAX_ROWS/,
      );
    });
    expect(tasks).toEqual(["readBody"]);
  });

  it("has its bad item named", async () => {
    const { errors } = await server.send(SAVE_BOOK, { p: positions.with(5555, { obligor: "x", exposure: "much" }) });
    expect(errors[0].extensions).toMatchObject({ code: "BAD_USER_INPUT", path: "p[5555].exposure" });
  });

  it("does not take an infinite number for a null", () => {
    const json = JSON.stringify({ variables: { positions } }).replace("0.01", "1e999");
    expect(() => readBody({ json, limits: STANDARD_LIMITS })).toThrow("pd is too large");
  });

  it("may lie within a lone object that stands for a list, or within one item", async () => {
    const obligorShocks = range(18_000).map((at) => ({ obligor: `o${at}`, notches: 1 }));
    const save = `mutation ($s: [ScenarioInput!]!) { saveScenarioSet(key: "long", scenarios: $s) { key } }`;
    for (const s of [{ obligorShocks }, [{ name: "first" }, { obligorShocks }]]) {
      await server.ask(save, { s });
      const { scenarios } = await server.runtime.database.prisma.scenarioSet.findFirst({
        where: { key: "long" },
        orderBy: { version: "desc" },
      });
      expect(scenarios.at(-1).obligorShocks).toHaveLength(18_000);
      expect(scenarios.at(-1).obligorShocks.at(-1)).toMatchObject({ obligor: "o17999", notches: 1, clockScale: 1 });
    }
  });

  it("is never dropped in silence where the schema takes no list", async () => {
    expect(await server.refusal(SAVE_MODEL, { m: links })).toMatch(/^BAD_USER_INPUT/);
    expect(await server.refusal(SAVE_MODEL, { m: { clock: links } })).toMatch(/^BAD_USER_INPUT/);
    expect(await server.refusal(SAVE_MODEL, { m: { link: links } })).toMatch(/^BAD_USER_INPUT/);
  });

  it.each([
    ["many values", `[${"{},".repeat(600)}{}]`, "INPUT_VALUES"],
    ["deep nesting", `${"[".repeat(500)}${"]".repeat(500)}`, "DEPTH"],
  ])("is refused for %s", (_, value, limit) => {
    const limits = { ...STANDARD_LIMITS, inputValues: 1000 };
    expect(() => readBody({ json: `{"variables":{"a":${value}}}`, limits })).toThrow(`OBLIGO_MAX_${limit}`);
  });
});

describe("a long query", () => {
  const long = (last) => `{ ${aliases(1500, "viewer { name }")}\n${last} }`;

  it("is checked on a thread", async () => {
    const tasks = await tasksDuring(server, async () =>
      expect((await server.ask(long(""))).a1499).toEqual({ name: "local" }),
    );
    expect(tasks).toEqual(["checkLongQuery"]);
  });

  it.each([
    ["nothing", /Cannot query field "nothing"/],
    [`obligors(asOf: "2025-02-30") { totalCount }`, /not a calendar day/],
    ["{", /Syntax Error/],
  ])("is refused for %s, on HTTP and WebSocket", async (last, message) => {
    const replies = [await server.send(long(last)), await firstReply(server.url, undefined, long(last))];
    for (const { data, errors } of replies) {
      expect(data).toBeUndefined();
      expect(errors[0]).toMatchObject({
        message: expect.stringMatching(message),
        extensions: { code: "BAD_USER_INPUT" },
      });
    }
  });
});

describe("extreme times", () => {
  it("simulates to the smallest horizon", async () => {
    const model = `{ factors: [{ id: "x", initial: 1, meanReversion: 0.5, level: 1, volatility: 0.5 }], clock: { loadings: [{ on: "x", weight: 1 }] } }`;
    const { portfolio } = await server.ask(
      `{ portfolio(key: "book") { risk(input: { model: ${model}, horizon: 5e-324, numerics: { paths: 100 } }) { expectedLoss { value } } } }`,
    );
    expect(portfolio.risk.expectedLoss.value).toBe(0);
  });

  it("refuses a date past 9999", async () => {
    const query = `{ portfolio(key: "book") { expectedLossByYear(model: {}, asOf: "9999-12-31", years: 2) { years { end } } } }`;
    expect(await server.refusal(query)).toMatch(/^BAD_USER_INPUT.*year 10000/);
  });
});
