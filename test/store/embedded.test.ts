// Which build runs the embedded database, and what other platforms do differently. This file hides /proc.
import { spawn } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { chooseBuild, usualPlaces } from "../../src/store/embedded/builds.ts";
import { startEmbeddedPostgres } from "../../src/store/embedded/postgres.ts";
import { runSql } from "../support/outside-postgres.ts";
import { scratchFolder, serveProcess } from "../support/process.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, existsSync: (path) => path !== "/proc/self/stat" && fs.existsSync(path) };
});

const root = scratchFolder();
chmodSync(root, 0o755);
afterAll(() => rmSync(root, { recursive: true }));

/** A folder of shell scripts that stand in for Postgres' programs. */
function scripts(name, bodies) {
  const folder = join(root, name);
  mkdirSync(folder, { recursive: true });
  for (const [program, body] of Object.entries(bodies)) {
    writeFileSync(join(folder, program), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  return folder;
}

const pretend = (name, version) =>
  scripts(name, { initdb: "", pg_ctl: "", postgres: `echo "postgres (PostgreSQL) ${version} (Debian)"` });

describe("the choice of a build", () => {
  const [ancient, older, newer] = [pretend("12", "12.9"), pretend("15", "15.4"), pretend("16", "16.1")];
  const fresh = { folder: "data" };

  it("takes the one named, or else the first installed one that suits the folder", () => {
    const places = [join(root, "missing"), ancient, newer, older];
    expect(chooseBuild(undefined, fresh, places)).toMatchObject({ folder: newer, version: "16.1" });
    expect(chooseBuild(undefined, { ...fresh, major: 15 }, places).folder).toBe(older);
    expect(chooseBuild(older, fresh, places).folder).toBe(older);
  });

  it("follows a link on the path, and looks where conda-forge and Homebrew install", () => {
    const links = scripts("links", {});
    symlinkSync(join(older, "initdb"), join(links, "initdb"));
    expect(chooseBuild(undefined, fresh, usualPlaces({ PATH: links })).folder).toBe(older);
    const [conda, brew] = [pretend("conda/bin", "98.0"), pretend("brew/opt/postgresql@99/bin", "99.0")];
    const places = usualPlaces({ CONDA_PREFIX: join(root, "conda"), HOMEBREW_PREFIX: join(root, "brew") });
    expect([98, 99].map((major) => chooseBuild(undefined, { ...fresh, major }, places).folder)).toEqual([conda, brew]);
  });

  it.runIf(existsSync("/usr/lib/postgresql"))("finds Debian's, which is not on the path", () => {
    expect(chooseBuild(undefined, fresh, usualPlaces({})).folder).toMatch(/^\/usr\/lib\/postgresql\/\d+\/bin$/);
  });

  it("falls back to npm only if nothing installed suits", () => {
    expect(chooseBuild(undefined, fresh, [ancient]).source).toBe("npm");
    expect(chooseBuild(undefined, { ...fresh, major: 17 }, [newer]).source).toBe("npm");
  });

  it("gives advice on a folder of another version, and on a setting that names no build", () => {
    expect(() => chooseBuild(undefined, { ...fresh, major: 18 }, [newer])).toThrow(
      /data needs Postgres 18. Found: 16.1 in .*, 17.\d+ in .*obligo backup/,
    );
    expect(() => chooseBuild(newer, { ...fresh, major: 17 })).toThrow(/needs Postgres 17. OBLIGO_POSTGRES_BIN names/);
    expect(() => chooseBuild(root, fresh)).toThrow(/OBLIGO_POSTGRES_BIN must name a folder with initdb/);
  });
});

it("serves from the npm copy, logs that, and opens its folder again without being told", async () => {
  const OBLIGO_DATA_DIR = join(root, "fallback");
  const { stderr } = await (await serveProcess({ OBLIGO_DATA_DIR, OBLIGO_POSTGRES_BIN: "npm" })).stop();
  expect(stderr.trim().split("\n").map(JSON.parse)).toContainEqual(
    expect.objectContaining({ msg: "The embedded Postgres is running.", source: "npm" }),
  );
  const postgres = await startEmbeddedPostgres(OBLIGO_DATA_DIR);
  onTestFinished(() => postgres.release());
  expect(await runSql(postgres.url, "SELECT count(*)::int FROM portfolio")).toEqual([{ count: 0 }]);
});

describe("on other platforms", () => {
  const data = join(root, "platform");
  const real = chooseBuild(undefined, { folder: data }).folder;
  const pidFile = join(data, "postgres", "postmaster.pid");
  // As on Windows: the server keeps what pg_ctl was given open, and single-user mode is refused.
  const windows = scripts("windows", {
    initdb: `exec '${real}/initdb' "$@"`,
    pg_ctl: `exec '${real}/pg_ctl' "$@" 8>&1 9>&2`,
    postgres: `[ "$1" = --version ] && exec '${real}/postgres' "$@"`,
  });

  it("needs neither single-user mode nor closed pipes, and folds and orders text the same", async () => {
    const postgres = await startEmbeddedPostgres(data, undefined, windows);
    onTestFinished(() => postgres.release());
    expect(await runSql(postgres.url, "SELECT 'ÉΣ' ILIKE 'éσ' AS folds, 'Z' < 'a' AS orders")).toEqual([
      { folds: true, orders: true },
    ]);
    const pid = parseInt(readFileSync(pidFile, "utf8"));
    await (await startEmbeddedPostgres(data)).release();
    expect(parseInt(readFileSync(pidFile, "utf8"))).toBe(pid);
  });

  it("leaves alone another program that has the id in a stale postmaster.pid", async () => {
    const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    const stranger = spawn("sleep", ["600"], user);
    onTestFinished(() => stranger.kill());
    writeFileSync(pidFile, `${stranger.pid}\n${data}\n0\n0\n`);
    const postgres = await startEmbeddedPostgres(data);
    expect(parseInt(readFileSync(pidFile, "utf8"))).not.toBe(stranger.pid);
    await postgres.release();
    expect(stranger.signalCode).toBeNull();
  });
});
