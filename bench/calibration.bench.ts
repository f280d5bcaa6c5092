// Aalen-Johansen beside R's etm (Debian's r-cran-etm), and the fits of a generator. Ours are timed through the API.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dayFromNumber, dayNumber } from "../src/common/days.ts";
import { Random } from "../src/numerics/random.ts";
import { medianSeconds, report, withServer } from "./support.ts";

const EVENTS = 100_000;
const RATINGS = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"];
const [FROM, TO] = ["2005-01-01", "2025-01-01"];

/** Made-up histories, as our file of events and as etm's table of stays. */
function makeHistories() {
  const random = new Random(1);
  const [start, end] = [dayNumber(FROM), dayNumber(TO)];
  const events = ["obligor,date,rating"];
  const stays = ["id,entry,exit,from,to"];
  for (let id = 1; events.length <= EVENTS; id++) {
    let day = start + Math.floor(1500 * random.uniform());
    let rating = Math.floor(7 * random.uniform());
    events.push(`${id},${dayFromNumber(day)},${RATINGS[rating]}`);
    while (rating !== undefined && rating < 7) {
      const exit = Math.min(end, day + Math.ceil(1200 * random.exponential()));
      const step = (random.uniform() < 0.2 ? 2 : 1) * (rating > 1 && random.uniform() < 0.45 ? -1 : 1);
      const next = exit === end || random.uniform() < 0.1 ? undefined : Math.min(7, rating + step);
      if (exit < end) events.push(`${id},${dayFromNumber(exit)},${RATINGS[next] ?? "NR"}`);
      stays.push([id, day - start, exit - start, RATINGS[rating], RATINGS[next] ?? "NR"].join());
      [day, rating] = [exit, next];
    }
  }
  return { events: events.join("\n"), stays: stays.join("\n") };
}

/** etm alone is timed, on stays that are in memory and without its variances, which ours always include. */
function runEtm(stays) {
  const script = `
    stays <- read.csv(file("stdin"))
    ratings <- c(${RATINGS.map((rating) => `"${rating}"`)})
    allowed <- table(factor(stays$from, ratings), factor(stays$to, ratings)) > 0
    fit <- function() etm::etm(stays, ratings, allowed, "NR", s = 0, covariance = FALSE)
    estimate <- fit()$est
    seconds <- median(replicate(3, system.time(fit())[["elapsed"]]))
    cat(sprintf("%.17g", c(seconds, t(estimate[, , dim(estimate)[3]]))))`;
  const [seconds, ...cells] = execFileSync("Rscript", ["-e", script], { input: stays, encoding: "utf8" }).split(" ");
  return { seconds: Number(seconds), cells: cells.map(Number) };
}

/** Made-up counts of about 6,500 obligors on 8 grades, in the proportions of the example matrix. */
function makeCounts() {
  const [, header, ...rows] = readFileSync("examples/data/sp_matrix.csv", "utf8").trim().split("\n");
  const obligors = [230, 850, 1630, 1670, 1020, 950, 110];
  const counted = rows.map((row, from) =>
    row.split(",").map((cell, place) => (place === 0 ? cell : Math.round((obligors[from] * Number(cell)) / 100))),
  );
  return [header, ...counted].join("\n");
}

await withServer(async ({ ask }) => {
  const { events, stays } = makeHistories();
  await ask(`mutation ($file: FileInput!) { importRatingHistory(scale: "sp-letter", file: $file) { rowsStored } }`, {
    file: { text: events },
  });
  const estimate = () =>
    ask(`{ empiricalMatrix(scale: "sp-letter", from: "${FROM}", to: "${TO}", estimator: AALEN_JOHANSEN) }`);
  const seconds = await medianSeconds(estimate, { warmUps: 4 });
  const etm = runEtm(stays);
  const gaps = (await estimate()).empiricalMatrix.flat().map((cell, place) => Math.abs(cell - etm.cells[place]));
  report(`Aalen-Johansen on ${EVENTS} stored events`, 1000 * seconds, "ms");
  report("R's etm on the same", 1000 * etm.seconds, "ms");
  report("Aalen-Johansen against etm", etm.seconds / seconds, "times as fast", { atLeast: 10 });
  report("Largest gap between the two matrices", Math.max(...gaps), "", { atMost: 1e-10 });

  const file = { text: makeCounts() };
  for (const method of ["EXPECTATION_MAXIMIZATION", "BEST_FIT"]) {
    const fit = `mutation ($file: FileInput!) { calibrateFromMatrix(key: "fit", file: $file, method: ${method}) { version } }`;
    const seconds = await medianSeconds(() => ask(fit, { file }), { warmUps: 4 });
    report(`${method} on 8-grade counts, read and stored`, 1000 * seconds, "ms", { atMost: 90 });
  }
});
