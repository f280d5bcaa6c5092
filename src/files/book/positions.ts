import { checkFraction } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { groupBy, range } from "../../common/lists.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { exposureAtDefault } from "../../model/exposure.ts";
import { FIELD_ENTRIES, type FieldEntry, type Position, type PositionField } from "../../model/position-fields.ts";
import { checkBook, type BookTotals } from "../../model/positions.ts";
import { readRatings } from "../ratings.ts";
import type { FileReport } from "../report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "../source.ts";
import { latestTrait } from "../traits.ts";
import { readDates, readLabels, warnOfLookalikes } from "../values.ts";
import { readBookNumbers, type BookNumbers } from "./amounts.ts";
import { readChoices } from "./codes.ts";
import { convertCurrencies } from "./currencies.ts";
import { warnOfDoubts } from "./doubts.ts";
import { readGroups } from "./groups.ts";
import { guarantorEntries, readGuarantors, shareOf, type Entry } from "./guarantees.ts";
import { fieldsOfKind, type BookTable, type Values } from "./layout.ts";
import { LATEST_SHORT_YEAR, readMaturities, readReportingDate } from "./maturities.ts";
import { openBookFile } from "./open.ts";

/** A checked book. */
export interface LoanBook extends BookTotals {
  positions: Position[];
  /** The obligors' and guarantors' names, by id. */
  names?: Map<string, string | undefined>;
  reportingDate?: Day;
  currency?: string;
}

type Columns = Partial<Record<PositionField, Values<string | number>>>;

/** Recovery and LGD, each rounded to whole percent, may miss a sum of 1 by this much. */
const ROUNDING_OF_SHARES = 0.0101;

/** `givenDate` overrules the file's own reporting date. */
export function readPositionsFile(file: FileSource, limits: FileLimits, report: FileReport, givenDate?: Day): LoanBook {
  const table = openBookFile(file, limits, report);
  const lacks = (kind: "day" | "rating") => fieldsOfKind(kind).every((field) => table.places[field] === undefined);
  if (lacks("day")) warnUnusedOptions(file, ["dateOrder"], "a file without dates", report.warnings);
  if (lacks("rating")) warnUnusedOptions(file, ["stripRatings"], "a file without ratings", report.warnings);
  const parties = readParties(table);
  const ids = readLabels(table, "id");
  const numbers = readBookNumbers(table);
  const currency = convertCurrencies(table, numbers);
  const written = readReportingDate(table, ids.some(Boolean) ? ids : parties.obligors);
  const reportingDate = overrule(written, givenDate, report.warnings);
  const own = readEntries(table, numbers, {
    id: ids,
    obligor: parties.obligors,
    guarantor: parties.guarantors,
    group: readGroups(table, parties.obligors),
    maturity: readMaturities(table, numbers, reportingDate),
  });
  if (own.length === 0) report.refuseBadRows();
  const entries = own.concat(guarantorEntries(own, report.warnings));
  const positions = entries.map(({ position }) => position);
  warnOfDoubts(table, positions);
  const { warnings, ...totals } = checkBook(positions, reportingDate, (index, message) =>
    report.reject({ line: entries[index].line, message }),
  );
  report.refuseBadRows();
  report.warnings.push(...warnings);
  return { ...totals, positions, names: namesOf(parties, report.warnings), reportingDate, currency };
}

function overrule(written: Day | undefined, reportingDate: Day | undefined, warnings: Notice[]): Day | undefined {
  if (reportingDate && written && reportingDate !== written) {
    const cause = { reason: "REPORTING_DATE_OVERRULED", path: "reportingDate", values: { reportingDate, written } };
    warnings.push(caution(`The reporting date ${reportingDate} was stored, though the file has ${written}.`, cause));
  }
  return reportingDate ?? written;
}

function readParties(table: BookTable) {
  const [obligors, names] = [readLabels(table, "obligor"), readLabels(table, "name")];
  const guarantors = readGuarantors(table, obligors, names);
  warnOfLookalikes("obligors", [...obligors, ...guarantors], table.report.warnings);
  return { obligors, names, guarantors, guarantorNames: readLabels(table, "guarantorName") };
}
type Parties = ReturnType<typeof readParties>;

/** A field that needs no more than its kind to be read. */
function readColumn(table: BookTable, field: PositionField, { type }: FieldEntry, numbers: BookNumbers) {
  if (type.spellings) return readChoices(table, field, type.spellings);
  if (type.kind === "rating") return readRatings(table, field);
  if (type.kind === "day") return readDates(table, field, LATEST_SHORT_YEAR);
  return type.kind === "label" ? readLabels(table, field) : (numbers[field] ?? []);
}

/** The rows that could be read. `known` has the fields that were read already. */
function readEntries(table: BookTable, numbers: BookNumbers, known: Columns): Entry[] {
  const columns = FIELD_ENTRIES.map(([field, entry]) => ({
    field,
    values: known[field] ?? readColumn(table, field, entry, numbers),
  })).filter(({ values }) => values.length > 0);
  const guarantorRatings = readRatings(table, "guarantorRating");
  const entries: Entry[] = [];
  table.rows.forEach(({ line }, row) =>
    table.report.checkRow(line, () => {
      const fields: Partial<Record<PositionField, unknown>> = {};
      for (const { field, values } of columns) fields[field] = values[row];
      const position = fields as Position;
      const [lgd, amount] = [numbers.lgd?.[row], numbers.guaranteedAmount?.[row]];
      if (lgd !== undefined) position.recovery = recoveryOf(position.recovery, lgd);
      if (amount !== undefined) {
        position.guaranteedShare = shareOf(exposureAtDefault(position), position.guaranteedShare, amount);
      }
      const [rating, pd] = [guarantorRatings[row], numbers.guarantorPd?.[row]];
      entries.push({ line, position, guarantorTraits: (rating ?? pd) === undefined ? undefined : { rating, pd } });
    }),
  );
  const sectors = entries.map(({ position }) => position.sector);
  warnOfLookalikes("sectors", sectors, table.report.warnings);
  return entries;
}

function recoveryOf(recovery: number | undefined, lgd: number): number {
  // Rounded, so that an LGD of 0.55 gives 0.45 and not 0.44999999999999996.
  const implied = Math.round((1 - checkFraction("lgd", lgd)) * 1e15) / 1e15;
  if (Math.abs(implied - (recovery ?? implied)) <= ROUNDING_OF_SHARES) return recovery ?? implied;
  throw badInput(`The recovery ${recovery} and the lgd ${lgd} do not add up to 1. Give one of them.`, {
    reason: "RECOVERY_AGAINST_LGD",
    values: { recovery, lgd },
  });
}

function namesOf({ obligors, names, guarantors, guarantorNames }: Parties, warnings: Notice[]): LoanBook["names"] {
  if (!names.some(Boolean) && !guarantorNames.some(Boolean)) return undefined;
  // Guarantors first, so that the name on an obligor's own row counts.
  const ids = guarantors.concat(obligors);
  const given = guarantors.map((_, row) => guarantorNames[row]).concat(names);
  const rows = range(ids.length).filter((row) => ids[row] !== undefined);
  const groups = [...groupBy(rows, (row) => ids[row] as string)];
  const latest = latestTrait("name", groups, given, warnings);
  return new Map(groups.map(([id], index) => [id, latest[index]]));
}
