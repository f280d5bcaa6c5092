// Postgres as people run it. The role is never a superuser.
import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { backUp } from "../../src/store/backup.ts";
import { startEmbeddedPostgres } from "../../src/store/embedded/postgres.ts";
import { behindPgBouncer, databaseWithRole, PGBOUNCER, runSql } from "../support/outside-postgres.ts";
import { scratchFolder, startObligo } from "../support/process.ts";
import { startTestServer } from "../support/server.ts";
import { endedRun, GENERATOR, saveBook, startSweep } from "../support/sweeps.ts";

const OWNER = "ALTER DATABASE :database OWNER TO :role; GRANT CREATE ON SCHEMA public TO :role;";
const OWN_SCHEMA = "CREATE SCHEMA :role AUTHORIZATION :role;";
const LOCAL_FORMATS = `ALTER ROLE :role SET TimeZone = 'Asia/Kolkata'; ALTER ROLE :role SET DateStyle = 'German, DMY';`;
const OTHER_PROGRAM = `CREATE TABLE _prisma_migrations (migration_name text, checksum text, finished_at timestamptz);
  INSERT INTO _prisma_migrations VALUES ('20240101_shop', '', now()); GRANT ALL ON _prisma_migrations TO :role;`;

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

async function serve(DATABASE_URL, more = {}) {
  const server = await startTestServer({ DATABASE_URL, OBLIGO_THREADS: "1", ...more });
  onTestFinished(() => server.close());
  return server;
}

const refusalOf = (url) =>
  serve(url).then(
    () => "It started.",
    (error) => error.message,
  );

const POSITION = { obligor: "a", exposure: 0.1 + 0.2, rating: "B", maturity: "2031-02-03" };
const READ_BOOK = `{ portfolio(key: "book") { positions { nodes { obligor exposure rating maturity } } } }`;

/** Uses Prisma, raw SQL and the queue, with dates, timestamps and floats. */
async function expectToWork(server) {
  const before = Date.now();
  await saveBook(server, "book", [POSITION]);
  expect((await server.ask(READ_BOOK)).portfolio.positions.nodes).toEqual([POSITION]);
  const risk = { model: { generator: GENERATOR }, asOf: "2026-01-02", numerics: { paths: 100 } };
  const id = await startSweep(server, { portfolio: "book", risk, scenarios: [{ clockScale: 2 }] });
  const run = await endedRun(server, id, "status asOf createdAt startedAt finishedAt");
  expect(run).toMatchObject({ status: "SUCCEEDED", asOf: "2026-01-02" });
  for (const time of [run.createdAt, run.startedAt, run.finishedAt]) {
    expect(Date.parse(time)).toBeGreaterThan(before - 1000);
    expect(Date.parse(time)).toBeLessThan(Date.now() + 1000);
  }
}

it("gives the same answers whatever the role's time zone, date style and other settings", async () => {
  const { url } = await databaseWithRole(`${OWNER} ${LOCAL_FORMATS} ALTER ROLE :role SET extra_float_digits = 0;
    ALTER ROLE :role SET bytea_output = escape; ALTER ROLE :role SET default_transaction_isolation = serializable`);
  await expectToWork(await serve(url));
});

describe("schemas", () => {
  it("works for a role that has nothing but a schema of its own, beside another program", async () => {
    const { url } = await databaseWithRole(`${OWN_SCHEMA} ${OTHER_PROGRAM}`);
    await expectToWork(await serve(url));
  });

  it("keeps all in the schema that the URL names, and restores into another", async () => {
    const { url, administer } = await databaseWithRole(OWNER);
    const first = await serve(`${url}?schema=Credit%20Risk`);
    await expectToWork(first);
    const schemas = await administer("SELECT DISTINCT schemaname FROM pg_stat_user_tables");
    expect(schemas).toEqual([{ schemaname: "Credit Risk" }]);

    const [file, DATABASE_URL] = [join(folder, "backup.gz"), `${url}?schema=copy`];
    await backUp(first.runtime.database.pool, file);
    expect(await startObligo(["restore", file], { DATABASE_URL }).ended).toMatchObject({ code: 0 });
    await first.ask(`mutation { deleteRun(id: 1) }`);
    expect(await endedRun(await serve(DATABASE_URL), 1)).toEqual({ status: "SUCCEEDED" });
  });

  it("stays with its data when the role is later given a schema", async () => {
    const { url, administer } = await databaseWithRole(OWNER);
    await saveBook(await serve(url), "book", [POSITION]);
    await administer(OWN_SCHEMA);
    expect(await (await serve(url)).ask(READ_BOOK)).toMatchObject({ portfolio: { positions: { nodes: [POSITION] } } });
  });

  it("does not start empty beside the data of release 0.1.0, which ignored ?schema=", async () => {
    const { url } = await databaseWithRole(`${OWNER} ${OTHER_PROGRAM}
      UPDATE _prisma_migrations SET migration_name = '20261221085316_kept_readings'`);
    expect(await refusalOf(`${url}?schema=obligo`)).toMatch(/stored data in the schema public.*\?schema=public/);
  });

  it.each([
    ["migrations", OTHER_PROGRAM, /Another program.*20240101_shop.*\?schema=obligo/],
    ["tables", "CREATE TABLE portfolio ()", /"portfolio" already exists.*\?schema=obligo/],
  ])("says what to do about another program's %s", async (_, setup, advice) => {
    expect(await refusalOf((await databaseWithRole(`${OWNER} ${setup}`)).url)).toMatch(advice);
  });
});

it("tells a role without CREATE which statements it needs, and works once they have been run", async () => {
  const { url, administer } = await databaseWithRole("");
  for (const statement of [/GRANT USAGE, CREATE ON SCHEMA public TO \w+/, /CREATE SCHEMA \w+ AUTHORIZATION \w+/]) {
    const refusal = await refusalOf(url);
    expect(refusal).toMatch(statement);
    await administer(statement.exec(refusal)[0]);
  }
  await expectToWork(await serve(url));
});

describe.skipIf(!PGBOUNCER && !process.env.OBLIGO_REQUIRE_PGBOUNCER)("behind PgBouncer in transaction mode", () => {
  it("starts two servers at once and works the queue", async () => {
    const url = await behindPgBouncer((await databaseWithRole(`${OWN_SCHEMA} ${LOCAL_FORMATS}`)).url);
    const [server] = await Promise.all([serve(url), serve(url)]);
    await expectToWork(server);
    expect(await runSql(url, "SELECT FROM pg_prepared_statements")).toEqual([]);
    const locks = "SELECT FROM pg_locks JOIN pg_database d ON d.oid = database AND datname = current_database()";
    expect(await runSql(url, `${locks} WHERE locktype = 'advisory'`)).toEqual([]);
  });

  it("says how to give the role the schema that the URL names", async () => {
    const { url, administer } = await databaseWithRole("CREATE SCHEMA risk AUTHORIZATION :role");
    const refusal = await refusalOf(`${await behindPgBouncer(url)}?schema=risk`);
    const statement = /ALTER ROLE \w+ SET search_path = risk/;
    expect(refusal).toMatch(statement);
    await administer(statement.exec(refusal)[0]);
    await expectToWork(await serve(`${await behindPgBouncer(url)}?schema=risk`));
  });
});

it("takes sslmode as psql does, on a self-signed certificate", async () => {
  const postgres = await startEmbeddedPostgres(join(folder, "tls"));
  onTestFinished(() => postgres.release());
  const data = join(folder, "tls", "postgres");
  const [key, certificate] = [join(data, "server.key"), join(data, "server.crt")];
  const request = "req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=made-up".split(" ");
  execFileSync("openssl", [...request, "-keyout", key, "-out", certificate], { stdio: "ignore" });
  chmodSync(key, 0o600);
  chownSync(key, statSync(data).uid, statSync(data).gid);
  const { url, administer } = await databaseWithRole(OWNER, postgres.url);
  await administer("ALTER SYSTEM SET ssl = on");
  await administer("SELECT pg_reload_conf()");
  await expect.poll(() => administer("SHOW ssl"), { timeout: 30_000 }).toEqual([{ ssl: "on" }]);

  for (const parameters of ["sslmode=require", `sslmode=verify-ca&sslrootcert=${certificate}`]) {
    const { pool } = (await serve(`${url}?${parameters}`, { OBLIGO_WORKER: "false" })).runtime.database;
    const { rows } = await pool.query("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()");
    expect(rows).toEqual([{ ssl: true }]);
  }
  expect(await refusalOf(`${url}?sslmode=verify-full`)).toMatch(/self.signed.*sslrootcert/);
});
