// How often the estimators' 95% intervals cover the truth, on histories that the product simulates.
import { range } from "../src/common/lists.ts";
import { assetCorrelation, estimateModel } from "../dist/index.js";
import { covers, madeUpCounts, madeUpHistory } from "../test/support/estimation.ts";
import { report } from "./support.ts";

const SEEDS = range(Number(process.env.REPLICATIONS ?? 100)).map((k) => k + 1);
const SIZE = { names: 1000, years: 20 };

const percentOf = (results, holds) => (100 * results.filter(holds).length) / results.length;

async function fitsOf(truth) {
  const fits = [];
  for (const seed of SEEDS)
    fits.push((await estimateModel({ ...madeUpHistory({ ...SIZE, seed, ...truth }), sectorDuration: 0.5 })).fit);
  return fits;
}

function reportCoverage(label, intervals, truth) {
  // A missing interval counts as a miss.
  report(
    `Intervals that cover ${label} of ${truth}`,
    percentOf(intervals, (interval) => interval && covers(interval, truth)),
    "%",
    { atLeast: 88 },
  );
}

const correlations = SEEDS.map(
  (seed) => assetCorrelation({ counts: madeUpCounts({ ...SIZE, seed, correlation: 0.12 }) }).correlation,
);
reportCoverage("an asset correlation", correlations, 0.12);

const contagious = await fitsOf({ volatility: 0.5, link: 3, sector: 1.5 });
reportCoverage(
  "a link's multiplier",
  contagious.map(({ links }) => links.multiplier),
  3,
);
reportCoverage(
  "a sector's multiplier",
  contagious.map(({ sectors }) => sectors.multiplier),
  1.5,
);
for (const name of ["standardDeviation", "volatility", "meanReversion"]) {
  reportCoverage(
    `the cycle's ${name}`,
    contagious.map(({ cycle }) => cycle?.[name]),
    0.5,
  );
}

const cycleAlone = await fitsOf({ volatility: 0.5, link: 1, sector: 1 });
for (const channel of ["links", "sectors"]) {
  report(
    `Contagion found in ${channel} that have none`,
    percentOf(cycleAlone, (fit) => fit[channel].test.pValue < 0.05),
    "%",
    { atMost: 10 },
  );
}
