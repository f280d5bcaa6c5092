import { execFile } from "node:child_process";
import {
  chownSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { isOpenToAll, POSTGRES_USER, postgresBinaries } from "./binaries.ts";
import { describeProcess } from "./processes.ts";

export const SUPERUSER = "obligo";
const LOG = "postgres.log";
const START_ATTEMPTS = 20;

/** One Postgres data folder, driven through initdb and pg_ctl. */
export class Cluster {
  private readonly binaries = postgresBinaries();

  constructor(private readonly folder: string) {}

  exists(): boolean {
    return existsSync(join(this.folder, "PG_VERSION"));
  }

  /** Works in a draft folder, so that a crash halfway leaves nothing that looks like a database. */
  async create(password: string): Promise<void> {
    const draft = `${this.folder}.draft`;
    rmSync(draft, { recursive: true, force: true });
    mkdirSync(draft, { mode: 0o700 });
    if (POSTGRES_USER) chownSync(draft, POSTGRES_USER.uid, POSTGRES_USER.gid);
    const options = ["--username", SUPERUSER, "--encoding=UTF8", "--locale=C", "--auth=reject"];
    // The built-in provider orders text by code point and folds the case of any alphabet, the same on every system.
    await this.tool("initdb", [...options, "--locale-provider=builtin", "--builtin-locale=C.UTF-8"], draft);
    await this.tool("postgres", ["--single", "postgres"], draft, `ALTER ROLE ${SUPERUSER} PASSWORD '${password}';\n`);
    writeFileSync(join(draft, "pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
    renameSync(draft, this.folder);
  }

  /** The port of the Postgres that runs on this folder, if one does. */
  runningPort(): number | undefined {
    let lines: string[];
    try {
      lines = readFileSync(join(this.folder, "postmaster.pid"), "utf8").split("\n");
    } catch {
      return undefined;
    }
    const name = describeProcess(Number(lines[0]))?.name;
    return name === "postgres" || name === "" ? Number(lines[3]) : undefined;
  }

  /** The port of the latest start, if there has been one. */
  lastPort(): number | undefined {
    const record = join(this.folder, "postmaster.opts");
    const port = existsSync(record) ? /"-p" "(\d+)"/.exec(readFileSync(record, "utf8"))?.[1] : undefined;
    return port === undefined ? undefined : Number(port);
  }

  async start(port: number): Promise<void> {
    const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=200`;
    for (let attempt = 1; ; attempt++) {
      // Postgres would take a zombie, or a stranger with the old id, for a running server.
      if (this.runningPort() === undefined) rmSync(join(this.folder, "postmaster.pid"), { force: true });
      try {
        return await this.tool("pg_ctl", ["start", "--wait", "--timeout=600", "--log", LOG, "--options", settings]);
      } catch (cause) {
        const log = existsSync(join(this.folder, LOG)) ? readFileSync(join(this.folder, LOG), "utf8") : "";
        const lastLines = log.trim().split("\n").slice(-4).join("\n");
        // After a kill, the old server's children take a moment to notice and let go of its memory.
        if (attempt === START_ATTEMPTS || !lastLines.includes("still in use")) {
          throw new Error(`The embedded Postgres in ${this.folder} did not start.\n${lastLines}`, { cause });
        }
        await sleep(500);
      }
    }
  }

  async stop(): Promise<void> {
    if (this.runningPort() !== undefined) await this.tool("pg_ctl", ["stop", "--wait", "--mode=fast"]);
  }

  private async tool(name: string, args: string[], folder = this.folder, input = ""): Promise<void> {
    // Under a private folder such as root's home, `nobody` can reach its data only as its working directory.
    const hidden = POSTGRES_USER && process.platform === "linux" && !isOpenToAll(realpathSync(dirname(folder)));
    const { PATH, SystemRoot } = process.env;
    const env = { PATH, SystemRoot, LC_ALL: "C", PGDATA: hidden ? "/proc/self/cwd" : folder };
    const running = promisify(execFile)(join(this.binaries, name), args, { ...POSTGRES_USER, cwd: folder, env });
    running.child.stdin?.on("error", () => undefined).end(input);
    await running;
  }
}
