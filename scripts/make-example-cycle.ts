// Writes the made-up data of examples/data in which a cycle and contagion of known size can be found: a rating history,
// the book that connects its firms, its yearly default counts, and a growth rate that follows the cycle.
// The seed is fixed, so every run gives the same files.
import { readFileSync, writeFileSync } from "node:fs";
import { cohortsOfHistories } from "../src/calibration/dependence/cohorts.ts";
import { fitGenerator } from "../src/calibration/fits/fit-generator.ts";
import { historiesOfEvents } from "../src/calibration/histories/events.ts";
import { observeTable } from "../src/calibration/tables/observed-table.ts";
import { dayFromNumber, dayNumber, DAYS_PER_YEAR } from "../src/common/days.ts";
import { groupBy, range, sum } from "../src/common/lists.ts";
import { STANDARD_LIMITS } from "../src/compute/limits.ts";
import { readMatrixFile } from "../src/files/matrix/matrix.ts";
import { FileReport } from "../src/files/report.ts";
import { Random } from "../src/numerics/random.ts";

/** The truth. The cycle has a long-run standard deviation of 0.5, and durations are in days. */
const CYCLE = { meanReversion: 0.5, volatility: 0.5 };
const GUARANTEE = { multiplier: 3, days: 365 };
const GROUP = { multiplier: 2, days: 365 };
const SECTOR = { multiplier: 1.5, days: 183 };
/** Growth in percent: its mean, its fall for each unit of stress, and the deviation of the rest. */
const GROWTH = { mean: 2, slope: 3, noise: 0.7 };

const FIRMS = 1000;
const [FROM, TO] = ["2005-12-31", "2025-12-31"];
const [START, END] = [dayNumber(FROM), dayNumber(TO)];
const SECTORS = (
  "Agriculture, Airlines, Automotive, Chemicals, Construction, Energy, Food, Health care, Hotels, Manufacturing, " +
  "Media, Metals, Paper, Real estate, Retail, Shipping, Technology, Telecommunications, Textiles, Transport"
).split(", ");
const STARTING_SHARES = [0.02, 0.06, 0.17, 0.28, 0.26, 0.17, 0.04];

const random = new Random(1);
const table = readMatrixFile(
  { text: readFileSync("examples/data/sp_matrix.csv", "utf8") },
  1,
  STANDARD_LIMITS,
  new FileReport(),
);
const { ratings, rates } = fitGenerator(observeTable(table, { horizon: 1 }, []), "BEST_FIT");
const DEFAULT = ratings.length - 1;

const pick = (items) => items[Math.floor(items.length * random.uniform())];

function draw(weights) {
  let left = random.uniform() * sum(weights);
  return weights.findIndex((weight) => (left -= weight) <= 0);
}

const firms = range(FIRMS).map((place) => ({
  id: `example:FRM-${String(place + 1).padStart(4, "0")}`,
  sector: pick(SECTORS),
  group: place < FIRMS / 2 ? `Group ${1 + Math.floor(place / 5)}` : "",
  firstDay: random.uniform() < 0.7 ? START : START + Math.floor((END - START - 365) * random.uniform()),
  rating: draw(STARTING_SHARES),
  guarantor: undefined,
  defaultDay: undefined,
}));
for (const debtor of firms.filter(({ rating }) => rating >= ratings.indexOf("BB"))) {
  debtor.guarantor = pick(firms.filter((other) => other !== debtor));
}

/** What the defaults before `day` do to a firm's rates of falling. */
function contagion(firm, day, recent) {
  const acts = (other, { days }) => day - other.defaultDay <= days;
  const debtors = recent.filter((other) => acts(other, GUARANTEE) && other.guarantor === firm);
  const inGroup = recent.some((other) => acts(other, GROUP) && firm.group !== "" && other.group === firm.group);
  const inSector = recent.some((other) => acts(other, SECTOR) && other.sector === firm.sector);
  return GUARANTEE.multiplier ** debtors.length * (inGroup ? GROUP.multiplier : 1) * (inSector ? SECTOR.multiplier : 1);
}

const events = [];
const stresses = [];
const record = ({ id, sector, rating }, day) =>
  events.push({ obligor: id, sector, date: dayFromNumber(day), rating: ratings[rating] });
for (let day = START, stress = 1; day <= END; day++) {
  const recent = firms.filter(({ defaultDay }) => day - defaultDay <= GUARANTEE.days);
  for (const firm of firms) {
    if (day === firm.firstDay) record(firm, day);
    if (day <= firm.firstDay || firm.rating === DEFAULT) continue;
    const falling = stress * contagion(firm, day, recent);
    const moves = rates[firm.rating].map((rate, to) => (to > firm.rating ? rate * falling : Math.max(0, rate)));
    if (random.uniform() > sum(moves) / DAYS_PER_YEAR) continue;
    firm.rating = draw(moves);
    if (firm.rating === DEFAULT) firm.defaultDay = day;
    record(firm, day);
  }
  if (day > START) stresses.push({ year: dayFromNumber(day).slice(0, 4), stress });
  const shock = CYCLE.volatility * Math.sqrt(stress / DAYS_PER_YEAR) * random.normal();
  stress = Math.abs(stress + (CYCLE.meanReversion * (1 - stress)) / DAYS_PER_YEAR + shock);
}

/** A loan ends a month after a default of its debtor or its guarantor, so the book keeps the guarantees that were called. */
function loan(debtor, guarantor) {
  const ends = [debtor, guarantor].flatMap((firm) => (firm?.defaultDay ? [Math.min(END, firm.defaultDay + 30)] : []));
  const maturity = Math.min(END + 400 + Math.floor(2000 * random.uniform()), ...ends);
  const exposure = 1000 * Math.round(500 * Math.exp(0.8 * random.normal()));
  return [debtor.id, debtor.group, exposure, dayFromNumber(maturity), guarantor?.id ?? ""];
}

const write = (name, header, rows) => writeFileSync(`examples/data/${name}.csv`, `${[header, ...rows].join("\n")}\n`);
const byObligor = [...groupBy(events, ({ obligor }) => obligor)].sort(([a], [b]) => a.localeCompare(b));
write(
  "cycle_history",
  "obligor,sector,date,rating",
  byObligor.flatMap(([, own]) => own.map(Object.values)),
);
write(
  "cycle_book",
  "obligor,group,exposure,maturity,guarantor",
  firms.flatMap((firm) => [loan(firm), ...(firm.guarantor ? [loan(firm, firm.guarantor)] : [])]),
);

const { histories } = historiesOfEvents(ratings, events, TO);
const { periods, counts } = cohortsOfHistories({ ratings, histories, from: FROM, to: TO }, "DEFAULTS");
write(
  "default_counts",
  "period,rating,obligors,defaults",
  periods.flatMap((period, year) =>
    counts[year].map(([survivors, defaults], rating) => [period, ratings[rating], survivors + defaults, defaults]),
  ),
);
write(
  "macro_series",
  "period,gdp",
  Array.from(
    groupBy(stresses, ({ year }) => year),
    ([year, days]) => {
      const stress = sum(days.map((day) => day.stress)) / days.length;
      return [year, (GROWTH.mean - GROWTH.slope * (stress - 1) + GROWTH.noise * random.normal()).toFixed(1)];
    },
  ),
);
