import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join, resolve } from "node:path";
import type { Logger } from "pino";
import { chooseBuild } from "./builds.ts";
import { Cluster, majorVersionOf, SUPERUSER } from "./cluster.ts";
import { ProcessMark, exclusively } from "./processes.ts";

export interface EmbeddedPostgres {
  url: string;
  /** Stops Postgres, unless another Obligo process still uses the folder. */
  release(): Promise<void>;
}

const WATCH_INTERVAL_MS = 1000;

/**
 * Starts a Postgres on `dataDir`, or adopts the one that runs there, and starts it again if it dies. `named` is the
 * setting that says which build to use.
 */
export async function startEmbeddedPostgres(dataDir: string, log?: Logger, named?: string): Promise<EmbeddedPostgres> {
  const folder = resolve(dataDir);
  mkdirSync(folder, { recursive: true });
  const passwordFile = join(folder, "password");
  const user = new ProcessMark(join(folder, "users"));
  const locked = <Result>(action: () => Promise<Result>) => exclusively(join(folder, "lock"), action);

  const { cluster, port } = await locked(async () => {
    const data = join(folder, "postgres");
    const cluster = new Cluster(data, chooseBuild(named, { folder, major: majorVersionOf(data) }));
    if (!cluster.exists()) {
      const password = randomBytes(24).toString("hex");
      writeFileSync(passwordFile, password, { mode: 0o600 });
      await cluster.create(password);
    }
    // Other users of the folder hold the last port in their connection strings, so try to keep it.
    const port = cluster.runningPort() ?? (await freePort(cluster.lastPort()));
    await ensureRunning(cluster, port);
    user.take();
    return { cluster, port };
  });
  const { version, source, folder: programs } = cluster.build;
  log?.info({ version, source, programs, dataDir: folder }, "The embedded Postgres is running.");

  let restart: Promise<void> | undefined;
  const restartIfStopped = async () => {
    if (cluster.runningPort() !== undefined) return;
    log?.warn("The embedded Postgres has stopped. Starting it again.");
    await locked(() => ensureRunning(cluster, port));
  };
  const watch = setInterval(() => {
    restart ??= restartIfStopped()
      .catch((error: unknown) => log?.error({ err: error }, "The embedded Postgres did not start again."))
      .finally(() => (restart = undefined));
  }, WATCH_INTERVAL_MS).unref();

  return {
    url: `postgresql://${SUPERUSER}:${readFileSync(passwordFile, "utf8")}@127.0.0.1:${port}/postgres`,
    async release() {
      clearInterval(watch);
      await restart;
      await locked(async () => {
        user.release();
        if (!user.hasRivals()) await cluster.stop();
      });
    },
  };
}

async function ensureRunning(cluster: Cluster, port: number): Promise<void> {
  if (cluster.runningPort() === undefined) await cluster.start(port);
}

async function freePort(preferred = 0): Promise<number> {
  const probe = createServer().listen(preferred, "127.0.0.1");
  try {
    await once(probe, "listening");
  } catch (error) {
    if (preferred === 0) throw error;
    return freePort();
  }
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
