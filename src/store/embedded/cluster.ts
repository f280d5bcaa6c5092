import {
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Build } from "./builds.ts";
import { describeProcess, nameFromSystem } from "./processes.ts";
import { pathForPrograms, POSTGRES_USER, runProgram } from "./programs.ts";

export const SUPERUSER = "obligo";
const LOG = "postgres.log";
const START_ATTEMPTS = 20;
/** Compiling a query takes longer than any of ours saves by it. */
const SETTINGS = "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=200 -c jit=off";

/**
 * initdb's options for ordering text by code point and folding the case of any alphabet, in the order to try them.
 * Before version 17 that takes one of the system's locales, whose names differ between Linux, macOS and Windows.
 */
function localeOptions({ major }: Build): string[][] {
  if (major >= 17) return [["--locale-provider=builtin", "--builtin-locale=C.UTF-8"]];
  return ["C.UTF-8", "en_US.UTF-8", "en-US"].map((locale) => [`--lc-ctype=${locale}`]);
}

/** The major version of the Postgres that made a data folder, if one has. */
export function majorVersionOf(folder: string): number | undefined {
  const record = join(folder, "PG_VERSION");
  return existsSync(record) ? parseInt(readFileSync(record, "utf8")) : undefined;
}

/** One Postgres data folder, driven through initdb and pg_ctl. */
export class Cluster {
  /** The process last seen to be this folder's Postgres, so that the system need not be asked every second. */
  private knownPid?: number;

  constructor(
    private readonly folder: string,
    readonly build: Build,
  ) {}

  exists(): boolean {
    return majorVersionOf(this.folder) !== undefined;
  }

  /** Works in a draft folder, so that a crash halfway leaves nothing that looks like a database. */
  async create(password: string): Promise<void> {
    const draft = `${this.folder}.draft`;
    // Root's own temporary folder may be closed to the user that runs Postgres.
    const secrets = mkdtempSync(join(POSTGRES_USER ? "/tmp" : tmpdir(), "obligo-"));
    const passwordFile = join(secrets, "password");
    try {
      writeFileSync(passwordFile, password, { mode: 0o600 });
      rmSync(draft, { recursive: true, force: true });
      mkdirSync(draft, { mode: 0o700 });
      for (const path of [passwordFile, secrets, draft]) {
        if (POSTGRES_USER) chownSync(path, POSTGRES_USER.uid, POSTGRES_USER.gid);
      }
      await this.initialise(draft, ["--username", SUPERUSER, "--pwfile", passwordFile, "--auth=reject"]);
    } finally {
      rmSync(secrets, { recursive: true });
    }
    writeFileSync(join(draft, "pg_hba.conf"), "host all all 127.0.0.1/32 scram-sha-256\n");
    renameSync(draft, this.folder);
  }

  private async initialise(folder: string, options: string[], locales = localeOptions(this.build)): Promise<void> {
    try {
      await runProgram(
        this.build.folder,
        "initdb",
        [...options, "--encoding=UTF8", "--locale=C", ...locales[0]],
        folder,
      );
    } catch (error) {
      if (locales.length === 1 || !String(error).includes("invalid locale")) throw error;
      await this.initialise(folder, options, locales.slice(1));
    }
  }

  /** The port of the Postgres that runs on this folder, if one does. */
  runningPort(): number | undefined {
    const record = this.pidRecord();
    this.knownPid = record && this.isPostgres(record.pid) ? record.pid : undefined;
    return this.knownPid === undefined ? undefined : record?.port;
  }

  private pidRecord(): { pid: number; port: number } | undefined {
    try {
      const lines = readFileSync(join(this.folder, "postmaster.pid"), "utf8").split("\n");
      return { pid: Number(lines[0]), port: Number(lines[3]) };
    } catch {
      return undefined;
    }
  }

  /** After a crash, the id in postmaster.pid may have been given to any other program. */
  private isPostgres(pid: number): boolean {
    const live = pid > 0 ? describeProcess(pid) : undefined;
    if (!live) return false;
    const name = live.name || (pid === this.knownPid ? "postgres" : nameFromSystem(pid));
    if (name !== undefined) return name === "postgres";
    throw new Error(
      `The system does not say whether process ${pid} is the Postgres of ${this.folder}. ` +
        "If it is, stop it. If not, delete postmaster.pid in that folder.",
    );
  }

  /** The port of the latest start, if there has been one. */
  lastPort(): number | undefined {
    const record = join(this.folder, "postmaster.opts");
    const port = existsSync(record) ? /"-p" "(\d+)"/.exec(readFileSync(record, "utf8"))?.[1] : undefined;
    return port === undefined ? undefined : Number(port);
  }

  async start(port: number): Promise<void> {
    const logFile = pathForPrograms(this.folder, LOG);
    const options = ["--wait", "--timeout=600", "--log", logFile, "--options", `-p ${port} ${SETTINGS}`];
    for (let attempt = 1; ; attempt++) {
      // Postgres would take a zombie, or a stranger with the old id, for a running server.
      if (this.runningPort() === undefined) rmSync(join(this.folder, "postmaster.pid"), { force: true });
      try {
        await runProgram(this.build.folder, "pg_ctl", ["start", ...options], this.folder);
        this.knownPid = this.pidRecord()?.pid;
        return;
      } catch (cause) {
        const log = existsSync(join(this.folder, LOG)) ? readFileSync(join(this.folder, LOG), "utf8") : "";
        const lastLines = log.trim().split("\n").slice(-4).join("\n");
        // After a kill, the old server's children take a moment to notice and let go of its memory.
        if (attempt === START_ATTEMPTS || !lastLines.includes("still in use")) {
          throw new Error(`The embedded Postgres in ${this.folder} did not start.\n${lastLines || String(cause)}`, {
            cause,
          });
        }
        await sleep(500);
      }
    }
  }

  async stop(): Promise<void> {
    if (this.runningPort() === undefined) return;
    await runProgram(this.build.folder, "pg_ctl", ["stop", "--wait", "--mode=fast"], this.folder);
  }
}
