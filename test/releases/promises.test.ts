// The two promises to users of earlier releases. scripts/record-release.ts wrote each backup and its answers.
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { restore } from "../../src/store/backup.ts";
import { createPool } from "../../src/store/database.ts";
import { clientOf } from "../support/client.ts";
import { newDatabase, startTestServer } from "../support/server.ts";
import { endedRun, saveBook } from "../support/sweeps.ts";
import { ADMIN_KEY, disagreements, operationsIn, outputOf, withoutWidening } from "./support.ts";

describe("release 0.1.0", () => {
  const folder = "test/releases/0.1.0";
  const then = JSON.parse(readFileSync(`${folder}/answers.json`, "utf8"));
  const questions = operationsIn(`${folder}/questions.graphql`);
  let server;

  beforeAll(async () => {
    const DATABASE_URL = await newDatabase("template0");
    const pool = createPool(DATABASE_URL);
    await restore(pool, `${folder}/backup.gz`).finally(() => pool.end());
    server = await startTestServer({ DATABASE_URL, OBLIGO_ADMIN_KEY: ADMIN_KEY, OBLIGO_THREADS: "1" });
  });
  afterAll(() => server?.close());

  it("has all that it stored restored unchanged", async () => {
    expect(await server.ask(questions.Stored)).toEqual(then.Stored);
  });

  it("has its sweeps' measures worked out from the stored losses, to the last digit", async () => {
    await server.runtime.database.prisma.runReading.deleteMany();
    const now = await server.ask(questions.Sweeps.replaceAll("standardError", "standardError warning"));
    expect(withoutWidening(now, then.Sweeps)).toEqual(then.Sweeps);
  });

  it("has its models and portfolios give the same prices and risk", async () => {
    expect(disagreements(await server.ask(questions.Computed), then.Computed)).toEqual([]);
  });

  it.each([
    ["contagion", 2],
    ["copula", 3],
  ])("has its %s sweep repeated within standard errors", async (_, id) => {
    const { repeatRun } = await server.ask(`mutation { repeatRun(id: ${id}) { id } }`);
    const figure = "{ value standardError }";
    const risk = `risk { expectedLoss ${figure} expectedShortfall(level: 0.95) ${figure} }`;
    // The stored losses, with today's standard errors.
    const { results } = await endedRun(server, id, `status results { ${risk} }`);
    const repeated = await endedRun(server, repeatRun.id, `status results { ${risk} }`);
    expect(disagreements(repeated, { status: "SUCCEEDED", results })).toEqual([]);
  });

  it("has its keys honoured, and its versions counted on", async () => {
    const viewer = "{ viewer { name role } }";
    expect(await clientOf(server.url, then.keys.reader).ask(viewer)).toEqual({
      viewer: { name: "reader", role: "READER" },
    });
    expect(await clientOf(server.url, then.keys.former).refusal(viewer)).toMatch(/^UNAUTHENTICATED/);
    expect(await saveBook(server, "book", [{ obligor: "a", exposure: 1 }])).toEqual({ savePortfolio: { version: 3 } });
  });

  it("has a program written against its library run, with the same answers", () => {
    expect(disagreements(outputOf(`${folder}/program.ts`), then.program)).toEqual([]);
  });
});

it("notices a changed, missing or too uncertain figure", () => {
  const then = { exact: [1], simulated: { value: 10, standardError: 0.1 } };
  const count = (change) => disagreements({ ...then, ...change }, then).length;
  expect(count({ simulated: { value: 10.3, standardError: 0.1 } })).toBe(0);
  const changes = [
    { exact: [1.00001] },
    { exact: [1, 2] },
    { exact: null },
    { simulated: { value: 12, standardError: 9 } },
  ];
  expect(changes.map(count)).toEqual([1, 1, 1, 1]);
});
