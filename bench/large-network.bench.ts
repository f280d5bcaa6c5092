// A made-up book of a million obligors with two million links, imported over HTTP and run as a sweep under the default
// limits, while another client reads. BENCH_OBLIGORS sets another size.
import { setTimeout as sleep } from "node:timers/promises";
import { range } from "../src/common/lists.ts";
import { report, timed, withServer } from "./support.ts";
import { whileReading } from "./while-reading.ts";

const OBLIGORS = Number(process.env.BENCH_OBLIGORS ?? 1e6);

const idOf = (at) => `OBL${String(at % OBLIGORS).padStart(7, "0")}`;
const csv = (header, count, row) => ({ text: [header, ...range(count).map(row)].join("\n") });
const book = csv("obligor,exposure,pd,sector", OBLIGORS, (at) => `${idOf(at)},${100 + (at % 900)},0.01,s${at % 20}`);
const links = csv(
  "source,target,multiplier",
  2 * OBLIGORS,
  (at) => `${idOf(at)},${idOf(at + (at < OBLIGORS ? 1 : 7919))},1.5`,
);

async function sweep(server) {
  const { startSweep } = await server.ask(`mutation {
    startSweep(portfolio: "book", risk: { model: { base: "web" }, numerics: { paths: 10000 } }, scenarios: [{}]) { id } }`);
  for (; ; await sleep(500)) {
    const { run } = await server.ask(`{ run(id: ${startSweep.id}) { status error } }`);
    if (run.status === "SUCCEEDED") return;
    if (run.status === "FAILED") throw new Error(run.error);
  }
}

await withServer(
  async (server) => {
    await server.ask(`mutation { saveModel(key: "web", model: { copula: { correlation: 0.2 } }) { key } }`);
    const importing = (call, file) => () => server.ask(`mutation ($file: FileInput!) { ${call} { key } }`, { file });
    const steps = {
      [`Importing ${OBLIGORS} obligors`]: importing(`importPortfolio(key: "book", file: $file)`, book),
      [`Importing ${2 * OBLIGORS} links`]: importing(`importLinks(key: "web", file: $file)`, links),
      "A sweep of 10000 paths": () => sweep(server),
    };
    for (const [name, step] of Object.entries(steps)) {
      const { result, slowestPercent, gigabytes } = await whileReading(server, () => timed(step));
      report(name, result, "s");
      report("  Another client's reads, 99th percentile", slowestPercent, "ms");
      report("  The server's memory", gigabytes, "GB", { atMost: 3 });
    }
  },
  { OBLIGO_LOG_LEVEL: "warn" },
);
