// Records what later releases must keep: a backup that a release wrote, and its answers.
//   npx tsx scripts/record-release.ts FOLDER
// FOLDER holds that release, built. test/releases/VERSION holds what to store, what to ask and a program to run.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ADMIN_KEY, operationsIn, outputOf } from "../test/releases/support.ts";
import { scratchFolder, serveProcess, startObligo } from "../test/support/process.ts";
import { until } from "../test/support/sweeps.ts";

const release = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(join(release, "package.json"), "utf8"));
const [main, records] = [join(release, "dist/cli/main.js"), resolve("test/releases", version)];
const settings = { OBLIGO_DATA_DIR: scratchFolder(), OBLIGO_ADMIN_KEY: ADMIN_KEY };
const { Data, Comparisons } = operationsIn(join(records, "store.graphql"));

// The worker starts late, so that a sweep can be cancelled before it has begun.
const server = await serveProcess(settings, ["--no-worker"], main);
let worker;
try {
  const { reader, former } = await server.ask(Data);
  worker = startObligo(["worker"], settings, main);
  await until(async () =>
    (await server.ask("{ runs { nodes { finishedAt } } }")).runs.nodes.every((run) => run.finishedAt),
  );
  await server.ask(Comparisons);
  const backup = await startObligo(["backup", join(records, "backup.gz")], settings, main).ended;
  if (backup.code !== 0) throw new Error(backup.stderr);

  const answers = { keys: { reader: reader.secret, former: former.secret } };
  for (const [name, query] of Object.entries(operationsIn(join(records, "questions.graphql")))) {
    answers[name] = await server.ask(query);
  }
  copyFileSync(join(records, "program.ts"), join(release, "program.ts"));
  answers.program = outputOf(join(release, "program.ts"));
  writeFileSync(join(records, "answers.json"), JSON.stringify(answers));
} finally {
  await worker?.stop();
  await server.stop();
  rmSync(settings.OBLIGO_DATA_DIR, { recursive: true });
}
