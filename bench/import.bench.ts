// A million made-up rating events through `obligo import`, into a database that already has a few obligors.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dayFromNumber } from "../src/common/days.ts";
import { range } from "../src/common/lists.ts";
import { SP_NOTCHES } from "../src/model/rating-symbols.ts";
import { startObligo } from "../test/support/process.ts";
import { report, timed, withServer } from "./support.ts";

const OBLIGORS = 100_000;
const EVENTS_EACH = 10;

/** Year by year, as an export has it, so that each obligor's rows are far apart. */
function history(obligors: number, prefix: string) {
  const rows = range(EVENTS_EACH).flatMap((year) =>
    range(obligors).map((obligor) => {
      const day = dayFromNumber(14_000 + 365 * year + ((obligor * 31 + year * 17) % 365));
      const rating = SP_NOTCHES[(obligor * 7 + year * (obligor % 3)) % SP_NOTCHES.length];
      return `${prefix}-${obligor},Company ${obligor} Ltd,Sector ${obligor % 20},${day},${rating}\n`;
    }),
  );
  return `obligor,name,sector,date,rating\n${rows.join("")}`;
}

await withServer(async (_, environment) => {
  const path = join(environment.OBLIGO_DATA_DIR, "events.csv");
  const peakPath = join(environment.OBLIGO_DATA_DIR, "peak");
  const recordPeak = `import fs from "node:fs";
    process.on("exit", () => fs.writeFileSync(${JSON.stringify(peakPath)}, String(process.resourceUsage().maxRSS)));`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(recordPeak)}`;
  const load = async (expected: string) => {
    const command = ["import", "history", path, "--scale", "sp-notch"];
    const { stdout, stderr } = await startObligo(command, { ...environment, NODE_OPTIONS }).ended;
    if (!stdout.includes(expected)) throw new Error(`The import went wrong: ${stdout}${stderr}`);
  };

  writeFileSync(path, history(100, "EARLIER"));
  await load("stored 1000.");
  writeFileSync(path, history(OBLIGORS, "OBLIGOR"));
  report("A million events", await timed(() => load("stored 1000000.")), "s", { atMost: 60 });
  report("Peak memory of the command", Number(readFileSync(peakPath, "utf8")) * 1.024e-3, "MB", { atMost: 1000 });
  report("The same file again", await timed(() => load("stored 0.")), "s", { atMost: 60 });
});
