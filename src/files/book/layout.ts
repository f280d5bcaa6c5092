// The columns of a loan book: a position's fields, and others that are turned into them.
import { FIELD_ENTRIES, POSITION_IDS, type FieldKind, type PositionField } from "../../model/position-fields.ts";
import type { Layout } from "../columns.ts";
import type { Table } from "../table.ts";
import { COUNTRIES, LEGAL_IDS, NAME, OBLIGOR_IDS, OBLIGOR_NAMES, RATINGS, SECTORS } from "../usual-headers.ts";

/** A loan without an end. Systems that must have a date write zeros, or the first or last day of their calendar. */
const NO_MATURITY =
  /^(perp(etual)?|open(.ended)?|on demand|evergreen|revolving|[-./0]+|(1899|1900|9999)-?\d\d-?\d\d( .*)?|\d\d?\W\d\d?\W(1899|1900|9999)( .*)?)$/i;
const NO_RATING = /^(n\.?r\.?|wr|wd|not.?rated|un-?rated|no rating|(rating )?withdrawn)$/i;
const NO_GROUP = /^(no|nil|no group|not grouped|not in a group|ungrouped|stand.?alone|keine?|aucun)$/i;

type FieldSpec = Layout<string>[string];

/** Columns that a position does not keep as they are. */
const FURTHER_FIELDS = {
  name: { kind: "label", ...NAME },
  lgd: { kind: "share", headers: ["lgd, loss given default, verlustquote", "expected lgd"] },
  maturityYears: { kind: "term", headers: [], blanks: NO_MATURITY },
  maturityMonths: { kind: "term", headers: [], blanks: NO_MATURITY },
  guarantorName: { kind: "label", headers: ["guarantor name"] },
  guarantorRating: { kind: "rating", headers: ["guarantor rating"], blanks: NO_RATING },
  guarantorPd: { kind: "rate", headers: ["guarantor pd"] },
  guaranteedAmount: { kind: "money", headers: ["guaranteed amount, guarantee amount, amount guaranteed"] },
  currency: { kind: "label", headers: ["currency, ccy, currency code, ccy code, wahrung, devise"], firstWillDo: true },
  collateralCurrency: { kind: "label", headers: ["collateral currency, collateral ccy, collateral currency code"] },
  guaranteeCurrency: { kind: "label", headers: ["guarantee currency, guarantee ccy, guarantee currency code"] },
  reportingDate: {
    kind: "day",
    headers: ["reporting date, report date, snapshot date, stichtag", "as of, as of date"],
    firstWillDo: true,
  },
} satisfies Record<string, FieldSpec & { kind: ColumnKind }>;

export type ColumnKind = FieldKind | "term";
export type BookField = PositionField | keyof typeof FURTHER_FIELDS;
export type BookTable = Table<BookField>;

const PARTICULARS: Partial<Record<PositionField, Partial<FieldSpec>>> = {
  obligor: { headers: [OBLIGOR_IDS, "obligor", LEGAL_IDS, ...OBLIGOR_NAMES, "id", "number", COUNTRIES, POSITION_IDS] },
  rating: { headers: RATINGS, blanks: NO_RATING },
  originationRating: { blanks: NO_RATING },
  sector: { headers: SECTORS },
  group: { blanks: NO_GROUP },
  maturity: { blanks: NO_MATURITY },
  guaranteedShare: { dashIsZero: true },
  daysPastDue: { dashIsZero: true },
  netWorth: { dashIsZero: false, isAmount: false },
};

const amountRules = (kind: ColumnKind) => ({ dashIsZero: kind === "money", isAmount: kind === "money" });

export const LAYOUT = Object.fromEntries([
  ...FIELD_ENTRIES.map(([field, { type, headers, required }]) => [
    field,
    { kind: type.kind, headers, required, ...amountRules(type.kind), ...PARTICULARS[field] },
  ]),
  ...Object.entries(FURTHER_FIELDS).map(([field, spec]) => [field, { ...spec, ...amountRules(spec.kind) }]),
]) as Record<BookField, FieldSpec & { kind: ColumnKind }>;

export const BOOK_FIELDS = Object.keys(LAYOUT) as BookField[];

export const fieldsOfKind = (...kinds: ColumnKind[]) =>
  BOOK_FIELDS.filter((field) => kinds.includes(LAYOUT[field].kind));

export const NUMBER_FIELDS = fieldsOfKind("money", "millions", "share", "rate", "whole", "term");

/** A field's value in each row of the table. A field without a column has none. */
export type Values<Value> = (Value | undefined)[];
