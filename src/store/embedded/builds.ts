// Chooses the build of Postgres that runs a data folder: an installed one if there is any, else the copy from npm.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { findNpmPackage, NPM_PACKAGE, prepareNpmBuild } from "./npm-build.ts";
import { POSTGRES_USER } from "./programs.ts";

const OLDEST_MAJOR = 14;
const SETTING = "OBLIGO_POSTGRES_BIN";

export interface Build {
  /** Holds initdb, pg_ctl and postgres. */
  folder: string;
  version: string;
  major: number;
  source: "installed" | "npm";
}

/** A data folder. One that is new has no major version yet. */
interface Data {
  folder: string;
  major?: number;
}

/** `named` is a folder of programs, or "npm". Without it, the first of `places` that suits is taken. */
export function chooseBuild(named: string | undefined, data: Data, places = usualPlaces()): Build {
  const suits = (major: number) => (data.major === undefined ? major >= OLDEST_MAJOR : major === data.major);
  const unsuitable: string[] = [];
  for (const place of named === undefined ? places : named === "npm" ? [] : [resolve(named)]) {
    const build = buildIn(place);
    if (build && suits(build.major)) return build;
    if (build) unsuitable.push(`${build.version} in ${build.folder}`);
    else if (named !== undefined) throw new Error(notRunnable(place));
  }
  const npm = named === undefined || named === "npm" ? findNpmPackage() : undefined;
  if (npm) {
    const [version, major] = [npm.version.split(".", 2).join("."), parseInt(npm.version)];
    if (suits(major)) return { folder: prepareNpmBuild(npm), version, major, source: "npm" };
    unsuitable.push(`${version} in ${NPM_PACKAGE}`);
  }
  const found = `${named === undefined ? "Found" : `${SETTING} names`}: ${[...new Set(unsuitable)].join(", ") || "none"}.`;
  throw new Error(
    data.major === undefined
      ? `The embedded database needs Postgres ${OLDEST_MAJOR} or later. ${found} Install it, or set DATABASE_URL.`
      : `The data folder ${data.folder} needs Postgres ${data.major}. ${found} Install version ${data.major}, and set ` +
          `${SETTING} to its bin folder if it is not found. To change versions, run \`obligo backup\` with that one, ` +
          "then `obligo restore` into a new OBLIGO_DATA_DIR.",
  );
}

const notRunnable = (folder: string) =>
  `${SETTING} must name a folder with initdb, pg_ctl and postgres, but they cannot be run from ${folder}.` +
  (POSTGRES_USER ? " Root runs them as the user nobody, who must be able to reach them." : "");

function buildIn(place: string): Build | undefined {
  const program = (folder: string, name: string) => join(folder, process.platform === "win32" ? `${name}.exe` : name);
  if (!existsSync(program(place, "initdb"))) return undefined;
  // A folder on the path may hold only links to some of the programs.
  const folder = dirname(realpathSync(program(place, "initdb")));
  if (!existsSync(program(folder, "pg_ctl"))) return undefined;
  const options = { ...POSTGRES_USER, encoding: "utf8", windowsHide: true } as const;
  const { status, stdout } = spawnSync(program(folder, "postgres"), ["--version"], options);
  const version = status === 0 ? /\(PostgreSQL\) (\d\S*)/.exec(stdout)?.[1] : undefined;
  return version === undefined ? undefined : { folder, version, major: parseInt(version), source: "installed" };
}

/** The path, then where Debian, Red Hat, conda-forge, Homebrew and the Windows installer put Postgres. */
export function usualPlaces(environment = process.env): string[] {
  const { PATH = "", CONDA_PREFIX, HOMEBREW_PREFIX, ProgramFiles } = environment;
  const given = (...folders: (string | undefined)[]) => folders.filter((folder): folder is string => Boolean(folder));
  const conda = given(CONDA_PREFIX, join(homedir(), "miniforge3"), join(homedir(), "micromamba"), "/opt/conda");
  const homebrew = given(HOMEBREW_PREFIX, "/opt/homebrew", "/usr/local", "/home/linuxbrew/.linuxbrew");
  const installations = [
    ...newestFirst("/usr/lib/postgresql", ""),
    ...newestFirst("/usr", "pgsql-"),
    ...conda.flatMap((prefix) => [prefix, join(prefix, "Library")]),
    ...homebrew.flatMap((prefix) => newestFirst(join(prefix, "opt"), "postgresql")),
    ...given(ProgramFiles).flatMap((folder) => newestFirst(join(folder, "PostgreSQL"), "")),
  ];
  return [...given(...PATH.split(delimiter)), ...installations.map((folder) => join(folder, "bin"))];
}

function newestFirst(parent: string, prefix: string): string[] {
  try {
    return readdirSync(parent)
      .filter((name) => name.startsWith(prefix))
      .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
      .map((name) => join(parent, name));
  } catch {
    return [];
  }
}
