// Writes the made-up rating history of examples/data. The seed is fixed, so every run gives the same file.
import { readFileSync, writeFileSync } from "node:fs";
import { fitGenerator } from "../src/calibration/fits/fit-generator.ts";
import { observeTable } from "../src/calibration/tables/observed-table.ts";
import { dayFromNumber, dayNumber, DAYS_PER_YEAR } from "../src/common/days.ts";
import { sum } from "../src/common/lists.ts";
import { STANDARD_LIMITS } from "../src/compute/limits.ts";
import { readMatrixFile } from "../src/files/matrix/matrix.ts";
import { FileReport } from "../src/files/report.ts";
import { scaleDowngrades } from "../src/model/generator.ts";
import { Random } from "../src/numerics/random.ts";

const OBLIGORS = 1200;
const [START, END] = [dayNumber("2010-01-01"), dayNumber("2025-12-31")];
const SECTORS = ["Manufacturing", "Real estate", "Retail", "Energy", "Technology"];
const STARTING_SHARES = [0.03, 0.08, 0.2, 0.28, 0.21, 0.16, 0.04];
/** Per year. */
const [WITHDRAWAL, AFFIRMATION, RETURN, DEFAULT_UNSEEN, CURE] = [0.05, 0.08, 0.06, 0.01, 0.03];

const random = new Random(11);
const file = { text: readFileSync("examples/data/sp_matrix.csv", "utf8") };
const table = readMatrixFile(file, 1, STANDARD_LIMITS, new FileReport());
const { ratings, rates: calm } = fitGenerator(observeTable(table, { horizon: 1 }, []), "BEST_FIT");
const stressed = scaleDowngrades(calm, 2.5);
const DEFAULT = ratings.length - 1;

/** Everybody has a bad 2020, and energy firms a bad 2015 and 2016 as well. */
function ratesOn(day, sector) {
  const year = dayFromNumber(day).slice(0, 4);
  return year === "2020" || (sector === "Energy" && ["2015", "2016"].includes(year)) ? stressed : calm;
}

function draw(weights) {
  let left = random.uniform() * sum(weights);
  return weights.findIndex((weight) => (left -= weight) <= 0);
}

/** The rate per year of each record that can come next. */
function nextRecords(symbol, lastLive, rates) {
  if (symbol === "NR") return { [lastLive]: RETURN, [ratings[DEFAULT]]: DEFAULT_UNSEEN };
  if (symbol === ratings[DEFAULT]) return { B: CURE };
  const moves = rates[ratings.indexOf(symbol)].map((rate, to) => [ratings[to], rate]);
  return { ...Object.fromEntries(moves), [symbol]: AFFIRMATION, NR: WITHDRAWAL };
}

const rows = ["obligor,sector,date,rating"];
for (let number = 1; number <= OBLIGORS; number++) {
  const [id, sector] = [`example:ISS-${String(number).padStart(4, "0")}`, SECTORS[draw(SECTORS.map(() => 1))]];
  const first = random.uniform() < 0.55 ? START : START + Math.floor((END - START) * random.uniform());
  let symbol = ratings[draw(STARTING_SHARES)];
  let lastLive = symbol;
  rows.push([id, sector, dayFromNumber(first), symbol].join());
  for (let day = first + 1; day <= END; day++) {
    const next = nextRecords(symbol, lastLive, ratesOn(day, sector));
    if (random.uniform() > sum(Object.values(next)) / DAYS_PER_YEAR) continue;
    symbol = Object.keys(next)[draw(Object.values(next))];
    if (symbol !== "NR" && symbol !== ratings[DEFAULT]) lastLive = symbol;
    rows.push([id, sector, dayFromNumber(day), symbol].join());
  }
}
writeFileSync("examples/data/rating_history.csv", `${rows.join("\n")}\n`);
