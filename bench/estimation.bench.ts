// Asset correlation beside R's lme4 (Debian's r-cran-lme4), and the joint fit through the API at two sizes.
// DEFAULT_COUNTS names the table for the first. Without it, the made-up example counts are used.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { asCsv, madeUpHistory, storeHistory } from "../test/support/estimation.ts";
import { medianSeconds, report, withServer } from "./support.ts";

const COUNTS = process.env.DEFAULT_COUNTS ?? "examples/data/default_counts.csv";
const EVENTS = Number(process.env.EVENTS ?? 100_000);
/** About what twenty years bring under the made-up model. */
const EVENTS_PER_NAME = 3.6;

/** The same model by adaptive quadrature, with the profile interval of its one variance. Starting R is not timed. */
function runLme4(text) {
  const script = `
    counts <- read.csv(file("stdin"))
    counts <- counts[ave(counts$defaults, counts$rating) > 0, ]
    suppressMessages(library(lme4))
    fit <- function() {
      model <- glmer(cbind(defaults, obligors - defaults) ~ 0 + rating + (1 | period), counts, binomial("probit"), nAGQ = 25)
      c(getME(model, "theta"), suppressMessages(confint(model, parm = "theta_")))
    }
    loadings <- fit()
    seconds <- median(replicate(3, system.time(fit())[["elapsed"]]))
    cat(sprintf("%.17g", c(seconds, loadings^2 / (1 + loadings^2))))`;
  const [seconds, ...interval] = execFileSync("Rscript", ["-e", script], { input: text, encoding: "utf8" }).split(" ");
  return { seconds: Number(seconds), interval: interval.map(Number) };
}

async function timeCorrelation({ ask }) {
  const text = readFileSync(COUNTS, "utf8");
  const estimate = () =>
    ask(`query ($text: String!) { assetCorrelation(counts: { text: $text }) { correlation { value lower upper } } }`, {
      text,
    });
  const seconds = await medianSeconds(estimate, { warmUps: 6 });
  const ours = Object.values((await estimate()).assetCorrelation.correlation);
  const lme4 = runLme4(text);
  report(`Asset correlation with its interval, from ${COUNTS}`, 1000 * seconds, "ms");
  report("R's lme4 on the same", 1000 * lme4.seconds, "ms");
  report("Asset correlation against lme4", lme4.seconds / seconds, "times as fast", { atLeast: 20 });
  report("Largest gap between the two", Math.max(...ours.map((value, k) => Math.abs(value - lme4.interval[k]))), "", {
    atMost: 5e-4,
  });
}

/** Sectors keep their size, and every name has a link. The links are stored first, so the request is small. */
async function timeJointFit(server, label, events, truth, rounds) {
  const names = 2 * Math.ceil(events / EVENTS_PER_NAME / 2);
  const made = madeUpHistory({ names, years: 20, seed: 1, prefix: `${label}-`, ...truth });
  const history = await storeHistory(server, label, made.history);
  await server.ask(
    `mutation ($key: ID!, $file: FileInput!) { saveModel(key: $key, model: {}) { key } importLinks(key: $key, file: $file) { key } }`,
    { key: `${label} links`, file: asCsv(made.links.map((pair) => ({ ...pair, multiplier: 1 }))) },
  );
  const fit = `mutation ($history: HistoryInput!) {
    estimateModel(key: "${label}", history: $history, linksOf: { key: "${label} links" }, sectorDuration: 0.5) { version } }`;
  const seconds = await medianSeconds(() => server.ask(fit, { history }), { rounds });
  return { seconds, what: `Joint fit to ${made.history.events.length} events` };
}

await withServer(
  async (server) => {
    await timeCorrelation(server);
    const usual = await timeJointFit(server, "usual", EVENTS, {}, 3);
    report(usual.what, usual.seconds, "s", { atMost: 5 });
    const calm = await timeJointFit(server, "calm", EVENTS, { volatility: 0 }, 3);
    report(`${calm.what} with no cycle in them`, calm.seconds, "s", { atMost: 5 });
    const large = await timeJointFit(server, "large", 10 * EVENTS, {}, 1);
    report(large.what, large.seconds / usual.seconds, "times as long", { atMost: 12 });
  },
  { OBLIGO_MAX_ROWS: "2000000" },
);
