// Writes two quarters of a made-up bank's corporate loans. The seed is fixed, so every run gives the same files.
import { writeFileSync } from "node:fs";
import { dayFromNumber, dayNumber } from "../src/common/days.ts";
import { range } from "../src/common/lists.ts";
import { clamp } from "../src/common/numbers.ts";
import { toCsv } from "../src/files/csv-export.ts";
import { Random } from "../src/numerics/random.ts";

const [THIRD_QUARTER, FOURTH_QUARTER] = ["2025-09-30", "2025-12-31"];
const [FIRMS, NEWCOMERS, GROUPS] = [300, 14, 16];
const RATINGS = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"];
const [BBB, BB, B, CCC, DEFAULT] = [3, 4, 5, 6, 7];
/** How many firms in fifty hold each live rating. */
const RATING_POOL = [1, 2, 7, 17, 15, 7, 1].flatMap((count, rating) => Array(count).fill(rating));
const TRADES = {
  Manufacturing: ["Foundry", "Plastics", "Tooling"],
  "Real estate": ["Estates", "Properties", "Offices"],
  Construction: ["Builders", "Roadworks"],
  Retail: ["Stores", "Grocers"],
  Energy: ["Power", "Fuels"],
  Transport: ["Freight", "Shipping"],
  Finance: ["Leasing"],
};
const WORDS = (
  "Alder Aspen Basalt Birch Cedar Cobalt Delta Elm Fjord Flint Granite Harbour Heron Juniper Kestrel Larch Linden " +
  "Maple Meadow Osprey Pine Quartz Ridge Slate Spruce Summit Tern Willow"
).split(" ");

const random = new Random(19);
const happens = (probability) => random.uniform() < probability;
const between = (low, high) => low + (high - low) * random.uniform();
const pick = (items) => items[Math.floor(between(0, items.length))];
const inThousands = (amount) => 1000 * Math.round(amount / 1000);

const unusedNames = Object.entries(TRADES).flatMap(([sector, trades]) =>
  trades.flatMap((trade) => WORDS.map((word) => ({ sector, name: `${word} ${trade}` }))),
);

function newFirm(number) {
  const [{ sector, name }] = unusedNames.splice(Math.floor(between(0, unusedNames.length)), 1);
  const rating = pick(RATING_POOL);
  const size = 2.2e6 * 0.75 ** (rating - BB) * Math.exp(0.75 * random.normal());
  return { id: `example:C${String(number + 1).padStart(3, "0")}`, name, sector, rating, size };
}

let loanCount = 0;

function newLoan(firm, share, day, isSeasoned) {
  const exposure = inThousands(firm.size * share * between(0.7, 1.3));
  const isLine = happens(0.3);
  const isSecured = happens(firm.sector === "Real estate" ? 0.9 : 0.3);
  return {
    id: `F${String(++loanCount).padStart(4, "0")}`,
    firm,
    exposure,
    undrawn: isLine ? inThousands(exposure * between(0.2, 0.8)) : 0,
    collateral: isSecured ? inThousands(exposure * between(0.2, 0.6)) : 0,
    maturity: dayFromNumber(dayNumber(day) + Math.floor(between(isSeasoned && firm.head !== firm ? 30 : 1000, 2600))),
    amortization: isLine ? "Bullet" : pick(["Bullet", "Linear", "Annuity"]),
    coupon: Number((0.03 + 0.004 * 1.6 ** firm.rating * between(0.7, 1.1)).toFixed(4)),
    origination: isSeasoned ? clamp(firm.rating - pick([-1, 0, 0, 0, 0, 0, 0, 1, 1, 2]), 0, CCC) : firm.rating,
    daysPastDue: isSeasoned && firm.rating >= B && happens(0.15) ? pick([12, 35, 62]) : 0,
  };
}

function write(file, day, loans) {
  const rows = loans.map(({ firm, ...loan }) => {
    const hasWorsened = loan.daysPastDue > 30 || (firm.rating - loan.origination >= 2 && firm.rating > BBB);
    return {
      "Reporting date": day,
      "Facility ID": loan.id,
      "Obligor ID": firm.id,
      "Obligor name": firm.name,
      "Group ID": firm.group,
      Sector: firm.sector,
      Rating: RATINGS[firm.rating],
      "Asset class": firm.sector === "Finance" ? "Financial" : "Corporate",
      Turnover: Math.ceil((8 * firm.size) / 1e6),
      "Net worth": inThousands(2 * firm.size),
      Currency: "EUR",
      Exposure: loan.exposure,
      Undrawn: loan.undrawn,
      CCF: 0.4,
      Collateral: loan.collateral,
      Recovery: firm.sector === "Finance" ? 0.55 : 0.6,
      Maturity: loan.maturity,
      Amortization: loan.amortization,
      Coupon: loan.coupon,
      "Origination rating": RATINGS[loan.origination],
      DPD: loan.daysPastDue,
      Stage: firm.rating === DEFAULT || loan.daysPastDue > 90 ? 3 : hasWorsened ? 2 : 1,
      Guarantor: loan.guarantor?.id,
      "Guaranteed share": loan.guarantor && loan.share,
    };
  });
  writeFileSync(`examples/data/${file}.csv`, toCsv(Object.keys(rows[0]), rows.map(Object.values)).replaceAll("\r", ""));
}

// The largest firms head the groups, and guarantee loans of the weaker members.
const firms = range(FIRMS).map(newFirm);
const heads = firms.toSorted((a, b) => b.size - a.size).slice(0, GROUPS);
for (const firm of firms) {
  firm.head = heads.includes(firm) ? firm : happens(0.2) ? pick(heads) : undefined;
  firm.group = firm.head && `${firm.head.name} Group`;
}
const before = firms.flatMap((firm) => {
  const count = pick([1, 1, 2, 3]);
  const backer = firm.head ?? (happens(0.05) ? pick(heads) : undefined);
  const guarantee = firm.rating >= BB &&
    backer?.rating < firm.rating && { guarantor: backer, share: pick([0.5, 0.8, 1]) };
  return range(count).map(() => ({ ...newLoan(firm, 1 / count, THIRD_QUARTER, true), ...guarantee }));
});
write("bank_2025_q3", THIRD_QUARTER, before);

// In the fourth quarter property weakens, two small firms default, loans are paid down, and new ones are made.
for (const firm of firms) {
  if (happens(firm.sector === "Real estate" ? 0.2 : 0.03)) firm.rating = Math.min(CCC, firm.rating + 1);
  else if (happens(0.02)) firm.rating = Math.max(0, firm.rating - 1);
}
for (const firm of firms.filter(({ rating, head }) => rating === CCC && !head).slice(0, 2)) firm.rating = DEFAULT;
const kept = before
  .filter(({ maturity, firm }) => maturity > FOURTH_QUARTER && (firm.head === firm || !happens(0.02)))
  .map((loan) => {
    const drawn = inThousands(loan.undrawn * between(0, 0.3));
    const repaid = loan.amortization === "Bullet" ? 0 : inThousands(0.04 * loan.exposure);
    const collateral = inThousands(loan.collateral * (loan.firm.sector === "Real estate" ? 0.92 : 1));
    const daysPastDue = loan.firm.rating === DEFAULT ? 95 : loan.daysPastDue;
    return {
      ...loan,
      exposure: loan.exposure + drawn - repaid,
      undrawn: loan.undrawn - drawn,
      collateral,
      daysPastDue,
    };
  });
const made = range(NEWCOMERS).map((number) => newLoan(newFirm(FIRMS + number), 1, FOURTH_QUARTER, false));
write("bank_2025_q4", FOURTH_QUARTER, [...kept, ...made]);
