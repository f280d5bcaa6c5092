// Writes the made-up loan book of examples/data and its supply links. The seed is fixed, so every run gives the same files.
import { writeFileSync } from "node:fs";
import { dayFromNumber, dayNumber } from "../src/common/days.ts";
import { Random } from "../src/numerics/random.ts";

const OBLIGORS = 2000;
const AS_OF = dayNumber("2026-01-01");
const random = new Random(7);

/** Share of obligors, loan rate, and loan size against that of a BB borrower. */
const GRADES = [
  { rating: "AAA", share: 0.01, coupon: 0.032, size: 3 },
  { rating: "AA", share: 0.04, coupon: 0.034, size: 2.6 },
  { rating: "A", share: 0.15, coupon: 0.038, size: 2 },
  { rating: "BBB", share: 0.32, coupon: 0.045, size: 1.5 },
  { rating: "BB", share: 0.28, coupon: 0.058, size: 1 },
  { rating: "B", share: 0.17, coupon: 0.075, size: 0.7 },
  { rating: "CCC", share: 0.03, coupon: 0.11, size: 0.45 },
];
const SECTORS = [
  { sector: "Manufacturing", code: "MFG", share: 0.22, recovery: 0.42 },
  { sector: "Real estate", code: "RES", share: 0.17, recovery: 0.58 },
  { sector: "Retail", code: "RTL", share: 0.15, recovery: 0.35 },
  { sector: "Construction", code: "CON", share: 0.12, recovery: 0.36 },
  { sector: "Energy", code: "ENE", share: 0.09, recovery: 0.5 },
  { sector: "Transport", code: "TRA", share: 0.09, recovery: 0.45 },
  { sector: "Technology", code: "TEC", share: 0.08, recovery: 0.3 },
  { sector: "Health care", code: "HLT", share: 0.08, recovery: 0.44 },
];

const anyOf = (items) => items[Math.floor(random.uniform() * items.length)];

function byShare(items) {
  let left = random.uniform();
  return items.find(({ share }) => (left -= share) <= 0) ?? items.at(-1);
}

const obligors = Array.from({ length: OBLIGORS }, (_, index) => {
  const [grade, sector] = [byShare(GRADES), byShare(SECTORS)];
  const size = 600_000 * grade.size * Math.exp(1.1 * random.normal());
  return { ...grade, ...sector, size, id: `example:${sector.code}-${String(index + 1).padStart(4, "0")}` };
});

/** The six largest BBB and BB firms of each sector guarantee weaker firms, and have suppliers that depend on them. */
const anchorsOf = new Map(
  SECTORS.map(({ sector }) => {
    const members = obligors.filter((firm) => firm.sector === sector && ["BBB", "BB"].includes(firm.rating));
    return [sector, members.sort((a, b) => b.size - a.size).slice(0, 6)];
  }),
);

const loans = ["id,obligor,sector,rating,exposure,recovery,maturity,coupon,guarantor,guaranteed share"];
const links = ["source,target,multiplier,add hazard,duration"];
for (const firm of obligors) {
  const anchors = anchorsOf.get(firm.sector).filter((anchor) => anchor !== firm);
  const guarantor = ["B", "CCC"].includes(firm.rating) && random.uniform() < 0.3 ? anyOf(anchors).id : "";
  const loanCount = random.uniform() < 0.8 ? 1 : anyOf([2, 2, 3]);
  for (let loan = 0; loan < loanCount; loan++) {
    const exposure = 1000 * Math.ceil((firm.size * (0.5 + random.uniform())) / loanCount / 1000);
    const recovery = (firm.recovery + 0.3 * (random.uniform() - 0.5)).toFixed(2);
    const maturity = dayFromNumber(AS_OF + 120 + Math.floor(2800 * random.uniform()));
    const coupon = (firm.coupon + 0.01 * (random.uniform() - 0.5)).toFixed(4);
    const share = guarantor && anyOf([0.5, 0.8, 1]);
    const id = `L${String(loans.length).padStart(5, "0")}`;
    loans.push([id, firm.id, firm.sector, firm.rating, exposure, recovery, maturity, coupon, guarantor, share].join());
  }
  if (random.uniform() < 0.25)
    links.push([anyOf(anchors).id, firm.id, anyOf([2, 3, 5]), anyOf([0.02, 0.05, 0.1]), 1].join());
}
writeFileSync("examples/data/loan_book.csv", `${loans.join("\n")}\n`);
writeFileSync("examples/data/supply_links.csv", `${links.join("\n")}\n`);
