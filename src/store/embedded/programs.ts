// Runs Postgres' own programs, as a user that they accept.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** Postgres refuses to run as root, so root runs it as `nobody`. */
export const POSTGRES_USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

/** Whether any user may pass through every folder down to `path`. */
export function isOpenToAll(path: string): boolean {
  return (statSync(path).mode & 0o001) !== 0 && (dirname(path) === path || isOpenToAll(dirname(path)));
}

/** Under a private folder such as root's home, `nobody` can reach its data only through a descriptor that it inherits. */
const isHidden = (dataFolder: string) =>
  POSTGRES_USER !== undefined && process.platform === "linux" && !isOpenToAll(realpathSync(dirname(dataFolder)));
const INHERITED_FOLDER = "/proc/self/fd/3";

/** The path by which the programs reach a file of the data folder. */
export const pathForPrograms = (dataFolder: string, file: string) =>
  isHidden(dataFolder) ? join(INHERITED_FOLDER, file) : file;

export async function runProgram(programs: string, name: string, args: string[], dataFolder: string): Promise<void> {
  const inherited = isHidden(dataFolder) ? [openSync(dataFolder, "r")] : [];
  const [cwd, PGDATA] = inherited.length > 0 ? [programs, INHERITED_FOLDER] : [dataFolder, dataFolder];
  const { PATH, SystemRoot } = process.env;
  const options = { ...POSTGRES_USER, cwd, env: { PATH, SystemRoot, LC_ALL: "C", PGDATA }, windowsHide: true };
  // On Windows the server inherits the pipes of `pg_ctl start`, and would hold them open as long as it runs.
  const stderr = args[0] === "start" ? "ignore" : "pipe";
  const child = spawn(join(programs, name), args, { ...options, stdio: ["ignore", "ignore", stderr, ...inherited] });
  for (const descriptor of inherited) closeSync(descriptor);
  let complaint = "";
  child.stderr?.on("data", (chunk: Buffer) => (complaint += chunk.toString()));
  const [code] = (await once(child, "close")) as [number | null];
  if (code !== 0) throw new Error(`${join(programs, name)} failed. ${complaint}`.trim());
}
