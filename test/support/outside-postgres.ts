// Postgres as an administrator hands it over: a new database, and a role that is no superuser.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chmodSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import pg from "pg";
import { onTestFinished } from "vitest";
import { scratchFolder } from "./process.ts";
import { newDatabase } from "./server.ts";
import { until } from "./sweeps.ts";

export async function runSql(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

/** In `setup` and in what `administer` is given, :role and :database stand for the new ones' names. */
export async function databaseWithRole(setup, adminUrl) {
  adminUrl ??= await newDatabase("template0");
  const [role, url] = [`role_${randomUUID().slice(0, 8)}`, new URL(adminUrl)];
  const administer = (text) =>
    runSql(adminUrl, text.replaceAll(":role", role).replaceAll(":database", url.pathname.slice(1)));
  await administer(`CREATE ROLE :role LOGIN PASSWORD 'made-up'; REVOKE CREATE ON SCHEMA public FROM PUBLIC; ${setup}`);
  Object.assign(url, { username: role, password: "made-up" });
  return { url: url.href, role, administer };
}

export const PGBOUNCER = [...process.env.PATH.split(delimiter), "/usr/sbin"]
  .map((folder) => join(folder, "pgbouncer"))
  .find((path) => existsSync(path));

/** The URL of a PgBouncer in transaction mode in front of `url`, for the length of the test. */
export async function behindPgBouncer(url) {
  const address = new URL(url);
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const folder = scratchFolder();
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "users"), `"${address.username}" "${address.password}"\n`);
  // Round robin gives each transaction another session, as a busy pooler would.
  const settings = `[databases]\n* = host=127.0.0.1 port=${address.port}\n[pgbouncer]
listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = scram-sha-256
auth_file = ${join(folder, "users")}\npool_mode = transaction\nserver_round_robin = 1\n`;
  writeFileSync(join(folder, "pgbouncer.ini"), settings);
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const child = spawn(PGBOUNCER, [join(folder, "pgbouncer.ini")], { ...user, stdio: ["ignore", "ignore", "pipe"] });
  const closed = once(child, "close");
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  onTestFinished(async () => {
    child.kill("SIGQUIT");
    await closed;
    rmSync(folder, { recursive: true });
  });
  await until(() => log.includes("process up") || child.exitCode !== null);
  if (child.exitCode !== null) throw new Error(log);
  address.port = port;
  return address.href;
}
