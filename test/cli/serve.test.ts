// Real processes, real signals and the embedded database.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { afterAll, describe, expect, it, vi } from "vitest";
import { describeProcess } from "../../src/store/embedded/processes.ts";
import { clientOf } from "../support/client.ts";
import { scratchFolder, serveProcess, startObligo } from "../support/process.ts";
import { newDatabase } from "../support/server.ts";
import { until } from "../support/sweeps.ts";

const SAVE = `mutation { savePortfolio(key: "kept", positions: [{obligor: "Société\\\\N", exposure: 0.1}]) { version } }`;
const READ = `{ portfolio(key: "kept") { version positions { nodes { obligor exposure } } } }`;
const KEPT = { portfolio: { version: 1, positions: { nodes: [{ obligor: "Société\\N", exposure: 0.1 }] } } };

const folder = scratchFolder();
const started = [];
afterAll(async () => {
  await Promise.all(started.map((server) => server.stop()));
  rmSync(folder, { recursive: true });
});

async function serve(environment, args) {
  started.push(await serveProcess(environment, args));
  return started.at(-1);
}

describe("the embedded database", () => {
  // Under a private folder, as it would be in root's home.
  const embedded = { OBLIGO_DATA_DIR: join(folder, "with spaces", "data") };
  const pidFile = join(embedded.OBLIGO_DATA_DIR, "postgres", "postmaster.pid");
  const postgresPid = () => parseInt(readFileSync(pidFile, "utf8"));

  it("keeps data over a clean stop, which stops Postgres too", async () => {
    const first = await serve(embedded);
    await first.ask(SAVE);
    const { code, stderr } = await first.stop();
    expect(code).toBe(0);
    expect(existsSync(pidFile)).toBe(false);
    expect(stderr.trim().split("\n").map(JSON.parse)).toContainEqual(
      expect.objectContaining({ msg: "request", code: "OK" }),
    );
    expect(await (await serve(embedded)).ask(READ)).toEqual(KEPT);
  });

  it("adopts the Postgres of a killed server", async () => {
    const pid = postgresPid();
    await started.at(-1).stop("SIGKILL");
    expect(await (await serve(embedded)).ask(READ)).toEqual(KEPT);
    expect(postgresPid()).toBe(pid);
  });

  it("starts again after both are killed", async () => {
    const pid = postgresPid();
    await started.at(-1).stop("SIGKILL");
    process.kill(pid, "SIGKILL");
    await until(() => describeProcess(pid) === undefined);
    expect(await (await serve(embedded)).ask(READ)).toEqual(KEPT);
  });

  it("rides out the death of Postgres", async () => {
    const [server, pid] = [started.at(-1), postgresPid()];
    process.kill(pid, "SIGKILL");
    await vi.waitFor(
      async () => {
        expect(postgresPid()).not.toBe(pid);
        expect(await server.ask(READ)).toEqual(KEPT);
      },
      { timeout: 60_000, interval: 200 },
    );
    expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
  });

  it("is shared with commands at the shell, backed up while in use, and restored", async () => {
    const obligo = (environment, ...args) => startObligo(args, environment).ended;
    const key = (await obligo(embedded, "key", "create", "ops", "--role", "analyst")).stdout.trim();
    const file = join(folder, "backup.gz");
    expect(await obligo(embedded, "backup", file)).toMatchObject({ code: 0 });
    const copy = { OBLIGO_DATA_DIR: join(folder, "copy") };
    const [inUse, intoCopy] = await Promise.all([
      obligo(embedded, "restore", file),
      obligo(copy, "restore", file),
      obligo(embedded, "key", "revoke", "ops"),
    ]);
    expect([inUse, intoCopy]).toMatchObject([{ code: 1, stderr: expect.stringMatching(/in use/) }, { code: 0 }]);
    expect((await obligo(embedded, "key", "list")).stdout).toMatch(/^ops\tanalyst\tmade .*\trevoked/);
    expect(await clientOf(started.at(-1).url, key).refusal(READ)).toMatch(/^UNAUTHENTICATED/);

    const restored = clientOf((await serve(copy)).url, key);
    expect(await restored.ask(READ)).toEqual(KEPT);
    expect(await restored.ask(SAVE)).toEqual({ savePortfolio: { version: 2 } });
  });
});

it.each([
  ["backup", join(folder, "backup.gz"), /no data folder .*mistyped to back up/],
  ["backup", folder, /is a folder/],
  ["backup", join(folder, "missing", "backup.gz"), /no folder .*missing/],
  ["restore", join(folder, "missing.gz"), /no file .*missing.gz/],
])("makes no database for a %s that cannot work: %#", async (command, file, message) => {
  const OBLIGO_DATA_DIR = join(folder, "mistyped");
  const outcome = await startObligo([command, file], { OBLIGO_DATA_DIR }).ended;
  expect(outcome).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(OBLIGO_DATA_DIR)).toBe(false);
});

describe("a database at DATABASE_URL", () => {
  it("takes two servers that start at once, keeps data, and is refused once it is newer", async () => {
    const outside = { DATABASE_URL: await newDatabase("template0") };
    const [one, two] = await Promise.all([serveProcess(outside), serveProcess(outside)]);
    started.push(one, two);
    await one.ask(SAVE);
    await Promise.all([one.stop(), two.stop()]);
    const again = await serve(outside);
    expect(await again.ask(READ)).toEqual(KEPT);

    const pool = new pg.Pool({ connectionString: outside.DATABASE_URL });
    await pool.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', '', '2999_later', now())`,
    );
    await pool.end();
    expect((await fetch(`${again.url}/readyz`)).status).toBe(503);
    expect(await startObligo(["serve"], outside).ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/newer.*2999_later/),
    });
  });

  it("keeps its password out of the message when it is wrong", async () => {
    const DATABASE_URL = (await newDatabase()).replace(/:\w+@/, ":not-the-password@");
    const { code, stderr } = await startObligo(["serve"], { DATABASE_URL }).ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/DATABASE_URL.*password authentication failed/);
    expect(stderr).not.toContain("not-the-password");
  });
});
