import { checkFraction } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { badInput, quote } from "../../common/errors.ts";
import { groupBy, range } from "../../common/lists.ts";
import { unnamed, type Notice } from "../../common/notices.ts";
import { packPositions, type PackedPositions } from "../../model/positions.ts";
import { cellAt, textOf } from "../cells.ts";
import { plainDay } from "../dates.ts";
import { readNumbers } from "../quantities.ts";
import { readRatings } from "../ratings.ts";
import type { FileReport } from "../report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "../source.ts";
import { readTable } from "../table.ts";
import { latestTrait } from "../traits.ts";
import { readDates, readLabels, warnOfLookalikes } from "../values.ts";
import { refuseTerms, warnOfDoubts } from "./doubts.ts";
import { guarantorEntries, readGuarantors, shareOf, type Entry } from "./guarantees.ts";
import { LAYOUT, type BookField, type BookTable } from "./layout.ts";
import { withoutTotals } from "./totals.ts";

/** A checked book, ready to store. */
export interface PackedBook extends PackedPositions {
  /** If the file has names: `{id, name}` for each obligor and guarantor, as JSON. */
  obligors?: string;
  reportingDate?: Day;
}

const QUANTITIES = {
  exposure: "money",
  pd: "rate",
  recovery: "share",
  lgd: "share",
  coupon: "rate",
  guarantorPd: "rate",
  guaranteedShare: "share",
  guaranteedAmount: "money",
} as const;

/** A maturity of 31/12/79 is in 2079. */
const LATEST_SHORT_YEAR = 2079;
/** Recovery and LGD, each rounded to whole percent, may miss a sum of 1 by this much. */
const ROUNDING_OF_SHARES = 0.0101;

export function readPositionsFile(file: FileSource, limits: FileLimits, report: FileReport): PackedBook {
  const table = readTable<BookField>(file, { layout: LAYOUT, telltales: ["exposure"] }, limits, report);
  table.rows = withoutTotals(table);
  report.rowsRead = table.rows.length;
  const { maturity, reportingDate, rating, guarantorRating } = table.places;
  if ((maturity ?? reportingDate) === undefined) {
    warnUnusedOptions(file, ["dateOrder"], "a file without dates", report.warnings);
  }
  if ((rating ?? guarantorRating) === undefined) {
    warnUnusedOptions(file, ["stripRatings"], "a file without ratings", report.warnings);
  }
  refuseTerms(table);
  const parties = readParties(table);
  const own = readEntries(table, parties);
  if (own.length === 0) report.refuseBadRows();
  const entries = own.concat(guarantorEntries(own, report.warnings));
  const positions = entries.map(({ position }) => position);
  warnOfDoubts(table, positions);
  const packed = packPositions(positions, (index, message) => report.reject({ line: entries[index].line, message }));
  report.refuseBadRows();
  report.warnings.push(...packed.warnings);
  return { ...packed, obligors: packNames(parties, report.warnings), reportingDate: reportingDateOf(table) };
}

function readParties(table: BookTable) {
  const [obligors, names] = [readLabels(table, "obligor"), readLabels(table, "name")];
  const guarantors = readGuarantors(table, obligors, names);
  warnOfLookalikes("obligors", [...obligors, ...guarantors], table.report.warnings);
  return { obligors, names, guarantors, guarantorNames: readLabels(table, "guarantorName") };
}
type Parties = ReturnType<typeof readParties>;

/** The rows that could be read. */
function readEntries(table: BookTable, { obligors, guarantors }: Parties): Entry[] {
  const [ids, sectors] = [readLabels(table, "id"), readLabels(table, "sector")];
  const [ratings, guarantorRatings] = [readRatings(table, "rating"), readRatings(table, "guarantorRating")];
  warnOfLookalikes("sectors", sectors, table.report.warnings);
  const numbers = readNumbers(table, QUANTITIES);
  const maturities = readDates(table, "maturity", LATEST_SHORT_YEAR);
  const entries: Entry[] = [];
  table.rows.forEach(({ line }, row) =>
    table.report.checkRow(line, () => {
      const exposure = numbers.exposure?.[row] as number;
      const position = {
        id: ids[row],
        obligor: obligors[row] as string,
        exposure,
        rating: ratings[row],
        pd: numbers.pd?.[row],
        sector: sectors[row],
        recovery: recoveryOf(numbers.recovery?.[row], numbers.lgd?.[row]),
        maturity: maturities[row],
        coupon: numbers.coupon?.[row],
        guarantor: guarantors[row],
        guaranteedShare: shareOf(exposure, numbers.guaranteedShare?.[row], numbers.guaranteedAmount?.[row]),
      };
      const [rating, pd] = [guarantorRatings[row], numbers.guarantorPd?.[row]];
      entries.push({ line, position, guarantorTraits: (rating ?? pd) === undefined ? undefined : { rating, pd } });
    }),
  );
  return entries;
}

function recoveryOf(recovery: number | undefined, lgd: number | undefined): number | undefined {
  if (lgd === undefined) return recovery;
  // Rounded, so that an LGD of 0.55 gives 0.45 and not 0.44999999999999996.
  const implied = Number((1 - checkFraction("lgd", lgd)).toFixed(15));
  if (Math.abs(implied - (recovery ?? implied)) <= ROUNDING_OF_SHARES) return recovery ?? implied;
  throw badInput(`The recovery ${recovery} and the lgd ${lgd} do not add up to 1. Give one of them.`);
}

function packNames({ obligors, names, guarantors, guarantorNames }: Parties, warnings: Notice[]): string | undefined {
  if (!names.some(Boolean) && !guarantorNames.some(Boolean)) return undefined;
  // Guarantors first, so that the name on an obligor's own row counts.
  const ids = guarantors.concat(obligors);
  const given = guarantors.map((_, row) => guarantorNames[row]).concat(names);
  const rows = range(ids.length).filter((row) => ids[row] !== undefined);
  const groups = [...groupBy(rows, (row) => ids[row] as string)];
  const latest = latestTrait("name", groups, given, warnings);
  return JSON.stringify(groups.map(([id], index) => ({ id, name: latest[index] })));
}

/** No number depends on it, so a column that gives no one day is no reason to refuse the file. */
function reportingDateOf({ rows, headers, places, options, report }: BookTable): Day | undefined {
  const place = places.reportingDate;
  const written = [...new Set(rows.map((row) => textOf(cellAt(row, place))).filter(Boolean))];
  if (place === undefined || written.length !== 1) return undefined;
  const day = plainDay(written[0], options.dateOrder, LATEST_SHORT_YEAR);
  const where = `${quote(written[0])} in ${quote(headers[place])}`;
  if (!day) report.warnings.push(unnamed(`No reporting date was taken from ${where}. Write it as YYYY-MM-DD.`));
  report.noteValues(
    "reportingDate",
    rows.map(() => day),
  );
  return day;
}
