import { checkFraction } from "../common/checks.ts";
import { badInput, listSome, quote } from "../common/errors.ts";
import { packPositions, type PackedPositions, type Position } from "../model/positions.ts";
import { cellAt, textOf } from "./cells.ts";
import { headerFinder } from "./columns.ts";
import { readNumbers } from "./quantities.ts";
import type { FileReport } from "./report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "./source.ts";
import { readTable, type Table } from "./table.ts";
import { findTotals } from "./totals.ts";
import { COUNTRIES, LEGAL_IDS, OBLIGOR_IDS, OBLIGOR_NAMES, RATINGS, SECTORS } from "./usual-headers.ts";
import { readDates, readLabels, warnOfLookalikes } from "./values.ts";

const LAYOUT = {
  obligor: {
    required: true,
    headers: [OBLIGOR_IDS, "obligor", LEGAL_IDS, ...OBLIGOR_NAMES, "id", "number", COUNTRIES],
  },
  exposure: {
    required: true,
    headers: [
      "exposure, ead, exposure at default, exposure amount",
      "notional, notional amount, nominal, amount, balance, outstanding, outstanding balance, principal, betrag",
    ],
  },
  id: { headers: ["id, position id, loan id, facility id, contract id, deal id, loan number, loan no", "number"] },
  rating: { headers: RATINGS },
  pd: { headers: ["pd, default probability, probability of default, pd 1y, 1y pd, one year pd"] },
  sector: { headers: SECTORS },
  recovery: { headers: ["recovery, recovery rate"] },
  lgd: { headers: ["lgd, loss given default"] },
  maturity: { headers: ["maturity date", "maturity", "end date, due date, expiry date, falligkeit"] },
  coupon: { headers: ["coupon, coupon rate", "interest rate"] },
  guarantor: { headers: ["guarantor id", "guarantor, guarantor name, guaranteed by"] },
  guaranteedShare: { headers: ["guaranteed share, guarantee share"] },
};
type Field = keyof typeof LAYOUT;

const MIXTURES = [
  "currency, ccy, currency code, wahrung, devise",
  "as of, as of date, reporting date, report date, snapshot date, stichtag",
];

const QUANTITIES = {
  exposure: "amount",
  pd: "rate",
  recovery: "share",
  lgd: "share",
  coupon: "rate",
  guaranteedShare: "share",
} as const;

/** A maturity of 31/12/79 is in 2079. */
const LATEST_SHORT_YEAR = 2079;
/** Recovery and LGD, each rounded to whole percent, may miss a sum of 1 by this much. */
const ROUNDING_OF_SHARES = 0.0101;

/** A checked book, ready to store. */
export function readPositionsFile(file: FileSource, limits: FileLimits, report: FileReport): PackedPositions {
  const table = readTable<Field>(file, { layout: LAYOUT, telltales: ["exposure"] }, limits, report);
  const totals = findTotals(table);
  table.rows = table.rows.filter((row) => !totals.has(row));
  report.rowsRead = table.rows.length;
  if (table.places.maturity === undefined) {
    warnUnusedOptions(file, ["dateOrder"], "a file without dates", report.warnings);
  }
  warnOfMixtures(table);
  const { positions, lines } = positionsIn(table);
  const packed = packPositions(positions, (index, message) => report.reject({ line: lines[index], message }));
  report.refuseBadRows();
  return packed;
}

/** The positions of the rows that could be read. */
function positionsIn(table: Table<Field>): { positions: Position[]; lines: number[] } {
  const textFields = ["id", "obligor", "rating", "sector", "guarantor"] as const;
  const [ids, obligors, ratings, sectors, guarantors] = textFields.map((field) => readLabels(table, field));
  warnOfLookalikes("obligors", [...obligors, ...guarantors], table.report.warnings);
  warnOfLookalikes("sectors", sectors, table.report.warnings);
  const numbers = readNumbers(table, QUANTITIES);
  const maturities = readDates(table, "maturity", LATEST_SHORT_YEAR);
  const [positions, lines]: [Position[], number[]] = [[], []];
  table.rows.forEach(({ line }, index) =>
    table.report.checkRow(line, () => {
      positions.push({
        id: ids[index],
        obligor: obligors[index] as string,
        exposure: numbers.exposure?.[index] as number,
        rating: ratings[index],
        pd: numbers.pd?.[index],
        sector: sectors[index],
        recovery: recoveryOf(numbers.recovery?.[index], numbers.lgd?.[index]),
        maturity: maturities[index],
        coupon: numbers.coupon?.[index],
        guarantor: guarantors[index],
        guaranteedShare: numbers.guaranteedShare?.[index],
      });
      lines.push(line);
    }),
  );
  if (positions.length === 0) table.report.refuseBadRows();
  return { positions, lines };
}

function recoveryOf(recovery: number | undefined, lgd: number | undefined): number | undefined {
  if (lgd === undefined) return recovery;
  // Rounded, so that an LGD of 0.55 gives 0.45 and not 0.44999999999999996.
  const implied = Number((1 - checkFraction("lgd", lgd)).toFixed(15));
  if (Math.abs(implied - (recovery ?? implied)) <= ROUNDING_OF_SHARES) return recovery ?? implied;
  throw badInput(`The recovery ${recovery} and the lgd ${lgd} do not add up to 1. Give one of them.`);
}

/** Exposures in several currencies, or at several dates, must not be added up. The file does not say that they are. */
function warnOfMixtures({ headers, rows, report }: Table<Field>): void {
  for (const [place] of MIXTURES.map((list) => headerFinder(headers)(list))) {
    const values = new Set(rows.map((row) => textOf(cellAt(row, place)).toUpperCase()).filter(Boolean));
    if (values.size < 2) continue;
    report.warnings.push(
      `The column ${quote(headers[place])} has ${listSome([...values].map(quote), 5)}, but all exposures are added ` +
        "as they stand. If they should not be, choose one value with file.filter.",
    );
  }
}
