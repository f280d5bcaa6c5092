// Finds a loan book's table, and decides which of its columns are read.
import { indexDistinct } from "../../common/checks.ts";
import { badInput, ObligoError, inQuotes } from "../../common/errors.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { EAD_HEADERS, FIELD_ENTRIES } from "../../model/position-fields.ts";
import { cellAt, foldHeader, isNoValue, textOf, type Row } from "../cells.ts";
import {
  describeRenamed,
  findHeader,
  headerFinder,
  placeFields,
  requireColumn,
  type Layout,
  type Places,
} from "../columns.ts";
import { parseFormula, type Formula } from "../formula.ts";
import { readGrid, TOP_ROWS } from "../grid.ts";
import { FileReport } from "../report.ts";
import { BOOK_OPTIONS, type FileLimits, type FileOptions, type FileSource } from "../source.ts";
import { holdsTable, tableIn } from "../table.ts";
import { isValueOf } from "./codes.ts";
import { LAYOUT, NUMBER_FIELDS, type BookField, type BookTable } from "./layout.ts";
import { withoutTotals } from "./totals.ts";

export interface FieldFormula extends Formula {
  field: BookField;
  text: string;
  /** Of its inputs, among the file's columns. */
  places: number[];
}

export interface OpenBook extends BookTable {
  formulas: FieldFormula[];
}

const MATURITIES: BookField[] = ["maturity", "maturityYears", "maturityMonths"];

export function openBookFile(file: FileSource, limits: FileLimits, report: FileReport): OpenBook {
  const parsed = parseFormulas(file);
  const layout = withoutColumns(LAYOUT, [...parsed.map(({ field }) => field), ...outrankedMaturities(file)]);
  const plain = { ...file, ...Object.fromEntries(BOOK_OPTIONS.map((option) => [option, undefined])) };
  const grid = readGrid(plain, limits, report, (top) => holdsTable(top, layout, file));
  const headerRow = findHeader(grid.rows.slice(0, TOP_ROWS), layout, file)?.index ?? 0;
  const headers = (report.headers = grid.rows[headerRow].cells.map(textOf));
  report.fields = Object.keys(layout);
  const formulas = parsed.map((formula) => ({
    ...formula,
    places: formula.inputs.map((input) => requireColumn(headers, input, "file.formulas")),
  }));

  // Notes and totals are told by their amounts, so the first column of the exposure's formula stands in for it.
  const standIn = formulas.find(({ field }) => field === "exposure")?.places[0];
  const columns = [...(file.columns ?? [])];
  if (standIn !== undefined) columns.push({ field: "exposure", header: headers[standIn] });
  const options = { ...file, columns };
  const unread = misleadingColumns({ headers, body: grid.rows.slice(headerRow + 1), layout, options, formulas });
  const inputs = new Set(formulas.flatMap(({ places }) => places.map((place) => headers[place])));
  const kind = {
    layout: withoutColumns(layout, [...unread.keys()]),
    telltales: ["exposure" as const],
    alsoReads: (header: string) => inputs.has(header),
  };
  const table = tableIn<BookField>(grid, kind, options, limits, report);
  table.rows = withoutTotals(table);
  report.rowsRead = table.rows.length;
  report.warnings.push(...unread.values());
  if (standIn !== undefined) forgetStandIn(table);
  return { ...table, formulas };
}

const isField = (field: BookField) => (given: { field: string }) => foldHeader(given.field) === foldHeader(field);

/** Whether the user has said where the field comes from. */
export const isChosen = ({ columns = [], formulas = [] }: FileOptions, field: BookField) =>
  [...columns.filter(({ header }) => header !== ""), ...formulas].some(isField(field));

function parseFormulas({ formulas = [], columns = [] }: FileOptions): Omit<FieldFormula, "places">[] {
  indexDistinct(
    "file.formulas",
    formulas.map(({ field }) => foldHeader(field)),
  );
  return formulas.map((given, index) => {
    const path = `file.formulas[${index}]`;
    const refuse = (reason: string, message: string) =>
      badInput(message, { reason, path: `${path}.field`, values: { field: given.field } });
    const field = NUMBER_FIELDS.find((known) => isField(known)(given));
    if (!field) {
      const choices = NUMBER_FIELDS.join(", ");
      throw refuse("UNKNOWN_FIELD", `file.formulas names ${inQuotes(given.field)}. A formula can give ${choices}.`);
    }
    if (columns.some(isField(field))) {
      throw refuse("FIELD_GIVEN_TWICE", `The ${field} is in both file.columns and file.formulas. Give it in one.`);
    }
    const formula = parseFormula(given.formula, `${path}.formula`);
    if (field === "exposure" && formula.inputs.length === 0) {
      throw refuse("FORMULA_WITHOUT_COLUMN", "The formula for the exposure must use one of the file's columns.");
    }
    return { ...formula, field, text: given.formula };
  });
}

function outrankedMaturities(file: FileOptions): BookField[] {
  const chosen = MATURITIES.filter((field) => isChosen(file, field));
  if (chosen.length <= 1) return chosen.length === 0 ? [] : MATURITIES.filter((field) => field !== chosen[0]);
  const cause = { reason: "FIELD_GIVEN_TWICE", path: "file.columns", values: { fields: chosen } };
  throw badInput(`The maturity is given as ${chosen.join(" and ")}. Give one of them.`, cause);
}

function withoutColumns(layout: Layout<BookField>, fields: BookField[]): Layout<BookField> {
  return {
    ...layout,
    ...Object.fromEntries(fields.map((field) => [field, { ...layout[field], headers: [], required: false }])),
  };
}

function forgetStandIn({ places, report }: BookTable): void {
  delete places.exposure;
  report.columns = report.columns.filter(({ field }) => field !== "exposure");
  // The formulas' own notice says how the exposure was read.
  const renamed = report.columns.filter(({ field, header }) => foldHeader(field) !== foldHeader(header));
  report.warnings = report.warnings.filter(({ reason }) => reason !== "COLUMNS_READ").concat(describeRenamed(renamed));
}

interface Candidate {
  headers: string[];
  body: Row[];
  layout: Layout<BookField>;
  options: FileOptions;
  formulas: FieldFormula[];
}

/** The fields whose header is there, but whose column holds something else or would count twice, with the reason. */
function misleadingColumns(candidate: Candidate): Map<BookField, Notice> {
  const { headers, body, options, formulas } = candidate;
  const places = trialPlaces(candidate);
  const unread = new Map<BookField, Notice>();
  const leave = (field: BookField, reason: string, why: string) => {
    if (places[field] === undefined || isChosen(options, field)) return;
    const header = headers[places[field]];
    const message = `The column ${inQuotes(header)} was not read as ${field}, because ${why}. If it should be, name it in file.columns.`;
    unread.set(field, caution(message, { reason, path: "file.columns", values: { field, header } }));
  };
  for (const [field, { looseHeaders, type }] of FIELD_ENTRIES) {
    if (!looseHeaders || places[field] === undefined) continue;
    const cells = body.map((row) => cellAt(row, places[field])).filter((cell) => !isNoValue(cell));
    if (cells.length === 0 || cells.some(isValueOf(type))) continue;
    const expected = type.spellings ? `one of ${Object.keys(type.spellings).join(", ")}` : "a number";
    leave(field, "COLUMN_OF_OTHER_VALUES", `no value in it, such as ${inQuotes(textOf(cells[0]))}, is ${expected}`);
  }
  const inputsOf = (...fields: BookField[]) =>
    formulas.flatMap((formula) => (fields.includes(formula.field) ? formula.places : []));
  const exposureHeader = places.exposure === undefined ? "" : headers[places.exposure];
  if (headerFinder([exposureHeader])(EAD_HEADERS).length > 0 || addsUndrawn(inputsOf("exposure"), headers)) {
    for (const field of ["undrawn", "conversionFactor"] as const) {
      if (!isChosen(options, "undrawn"))
        leave(field, "COUNTED_IN_EXPOSURE", "the exposure already counts undrawn amounts");
    }
  }
  if (inputsOf("exposure", "lgd", "recovery").includes(places.collateral ?? -1)) {
    leave("collateral", "COUNTED_IN_FORMULA", "a formula already counts it");
  }
  return unread;
}

const LIMIT = /limit|commit|line|facility|undrawn|unused|unutili|unfunded|off.?bal|ccf|zusage/i;
const addsUndrawn = (places: number[], headers: string[]) => places.some((place) => LIMIT.test(headers[place]));

/** The columns that the headers suggest. None if they suggest a refusal, which the real reading then makes. */
function trialPlaces({ headers, body, layout, options }: Candidate): Places<BookField> {
  const isEmpty = (place: number) => body.every((row) => isNoValue(cellAt(row, place)));
  try {
    return placeFields(headers, layout, options, new FileReport(), { isEmpty });
  } catch (error) {
    if (error instanceof ObligoError) return {};
    throw error;
  }
}
