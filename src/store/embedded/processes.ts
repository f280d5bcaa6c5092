import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const HAS_PROC = existsSync("/proc/self/stat");

/** A live process's name and start time, both empty where the system has no /proc. Undefined if it has ended. */
export function describeProcess(pid: number): { name: string; startedAt: string } | undefined {
  try {
    if (!HAS_PROC) return process.kill(pid, 0) ? { name: "", startedAt: "" } : undefined;
    const [, name, rest] = /\((.*)\) (.*)/s.exec(readFileSync(`/proc/${pid}/stat`, "utf8")) ?? [];
    const fields = rest.split(" ");
    // In a container without an init, a killed process stays a zombie for ever.
    return fields[0] === "Z" ? undefined : { name, startedAt: fields[19] };
  } catch {
    return undefined;
  }
}

/** Where there is no /proc: the name of a process's program, "" if it has ended, or undefined if nothing can tell. */
export function nameFromSystem(pid: number): string | undefined {
  const options = { encoding: "utf8", windowsHide: true } as const;
  if (process.platform === "win32") {
    const { status, stdout } = spawnSync("tasklist", ["/FI", `PID eq ${pid}`, "/FO", "CSV", "/NH"], options);
    return status === 0 ? (/^"([^"]*?)(\.exe)?"/im.exec(stdout)?.[1] ?? "") : undefined;
  }
  const { error, stdout, stderr } = spawnSync("ps", ["-p", String(pid), "-o", "comm="], options);
  return error || stderr ? undefined : basename(stdout.trim());
}

let marksMade = 0;

/**
 * One process's mark in a folder of such marks. The mark of a process that has died counts for nothing, even if its
 * id has been given to another since.
 */
export class ProcessMark {
  private readonly name = `${process.pid}-${describeProcess(process.pid)?.startedAt}-${marksMade++}`;

  constructor(private readonly folder: string) {}

  take(): void {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, this.name), "");
  }

  release(): void {
    rmSync(join(this.folder, this.name), { force: true });
  }

  hasRivals(): boolean {
    return readdirSync(this.folder).some((name) => {
      const [pid, startedAt] = name.split("-");
      if (describeProcess(Number(pid))?.startedAt === startedAt) return name !== this.name;
      rmSync(join(this.folder, name), { force: true });
      return false;
    });
  }
}

/** Runs `action` while no other process runs one under the same folder. */
export async function exclusively<Result>(folder: string, action: () => Promise<Result>): Promise<Result> {
  const mark = new ProcessMark(folder);
  for (mark.take(); mark.hasRivals(); mark.take()) {
    mark.release();
    await sleep(20 + 100 * Math.random());
  }
  try {
    return await action();
  } finally {
    mark.release();
  }
}
