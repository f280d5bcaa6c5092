// A position's fields, each described once. The type, the checks, the SQL and the reader of files follow from this table.
import {
  checkBetween,
  checkChoice,
  checkDay,
  checkFraction,
  checkInteger,
  checkLabel,
  checkRate,
} from "../common/checks.ts";
import { LARGEST_AMOUNT } from "./network.ts";

/** What a field holds. It decides the column's type in the database, and how a file's cells are read. */
export type FieldKind = "label" | "rating" | "day" | "money" | "millions" | "share" | "rate" | "whole" | "choice";

export interface FieldType<Value> {
  kind: FieldKind;
  check(field: string, value: Value): unknown;
  /** For a choice: how files write each value, as a list separated by commas. */
  spellings?: Record<string, string>;
}

export interface FieldEntry<Value = string | number> {
  type: FieldType<Value>;
  /** In the table `position`. */
  column: string;
  /** Lists separated by commas, of which an earlier one wins. Case, spaces, accents and punctuation do not matter. */
  headers: readonly string[];
  required?: true;
  /** It describes the obligor, so any one of its positions may give it, and they must agree. */
  ofObligor?: true;
  /** Files also use its headers for other things, so a column with no value of its type is left unread. */
  looseHeaders?: true;
}

const typeOf = <Value>(kind: FieldKind, check: FieldType<Value>["check"]): FieldType<Value> => ({ kind, check });

const checkAmount = (field: string, value: number) => checkBetween(field, value, 0, LARGEST_AMOUNT);

const LABEL = typeOf<string>("label", checkLabel);
const RATING = typeOf<string>("rating", checkLabel);
const MONEY = typeOf("money", checkAmount);
const SHARE = typeOf<number>("share", checkFraction);

const wholeNumber = (low: number, high: number) =>
  typeOf<number>("whole", (field, value) => checkInteger(field, value, low, high));

function choice<Value extends string>(spellings: Record<Value, string>): FieldType<Value> {
  const check = (path: string, value: Value) => checkChoice(path, value, Object.keys(spellings));
  return { kind: "choice", check, spellings };
}

/** Histories have these columns too, so their headers are in files/usual-headers.ts. */
const SHARED_HEADERS: string[] = [];

export const EAD_HEADERS = "ead, exposure at default, ead amount";
export const POSITION_IDS = ["position", "loan", "facility", "contract", "deal"]
  .flatMap((what) => ["id", "identifier", "number", "no", "nr", "code", "key"].map((word) => `${what} ${word}`))
  .join(", ");

/** Where two fields want one column of a file, the earlier field gets it. */
export const POSITION_FIELDS = {
  obligor: { type: LABEL, column: "obligor_id", required: true, headers: SHARED_HEADERS },
  /** The drawn amount. */
  exposure: {
    type: MONEY,
    column: "exposure",
    required: true,
    headers: [
      `exposure, ${EAD_HEADERS}, exposure amount, exposure value, exposition, exposicion`,
      "notional, notional amount, nominal, nominal amount, par, par amount, par value, face value, face amount, balance, " +
        "current balance, principal balance, outstanding, outstanding balance, outstanding amount, " +
        "outstanding principal, drawn, drawn amount, drawn balance, gross carrying amount, saldo, encours",
      // Beside a balance, these are what was first lent.
      "amount, principal, loan amount, betrag",
      "carrying amount, book value, notional value, market value",
    ],
  },
  id: { type: LABEL, column: "id", headers: [`id, ${POSITION_IDS}`, "number"] },
  rating: { type: RATING, column: "rating", ofObligor: true, headers: SHARED_HEADERS },
  /** One-year default probability. 1 means already in default. */
  pd: {
    type: typeOf<number>("rate", checkFraction),
    column: "pd",
    ofObligor: true,
    headers: [
      "pd, default probability, probability of default, pd 1y, 1y pd, one year pd, pd 12m, 12m pd, 12 month pd, " +
        "ausfallwahrscheinlichkeit",
    ],
  },
  sector: { type: LABEL, column: "sector", ofObligor: true, headers: SHARED_HEADERS },
  /** Of the exposure at default that exceeds the collateral. */
  recovery: {
    type: SHARE,
    column: "recovery",
    headers: [
      "recovery, recovery rate",
      "expected recovery, expected recovery rate, assumed recovery, assumed recovery rate",
    ],
  },
  /** YYYY-MM-DD. */
  maturity: {
    type: typeOf("day", checkDay),
    column: "maturity",
    headers: [
      "maturity date, maturity dt, mat date, final maturity",
      "maturity",
      "end date, due date, expiry date, falligkeit, laufzeitende, echeance, date d'echeance, vencimiento, scadenza",
      // These hold terms from the reporting date.
      ["maturity", "residual maturity", "remaining maturity", "remaining term", "residual term", "restlaufzeit"]
        .flatMap((term) =>
          ["", "years", "in years", "yrs", "months", "in months", "mths", "days"].map((unit) => `${term} ${unit}`),
        )
        .join(", "),
      "years to maturity, months to maturity, days to maturity, time to maturity, remaining years, remaining months",
    ],
  },
  /** A fraction a year, paid twice a year. */
  coupon: {
    type: typeOf<number>("rate", checkRate),
    column: "coupon",
    headers: ["coupon, coupon rate, cpn", "interest rate, int rate, zinssatz", "eir, effective interest rate"],
  },
  guarantor: {
    type: LABEL,
    column: "guarantor_id",
    headers: [
      "guarantor id, guarantor identifier, guarantor number, guarantor no, guarantor nr, guarantor code, guarantor key",
      "guarantor, guaranteed by, burge, garant",
      "guarantor name",
    ],
  },
  /** 1 if omitted. */
  guaranteedShare: {
    type: SHARE,
    column: "guaranteed_share",
    headers: [
      ["share", "pct", "percent", "percentage", "cover", "coverage", "ratio"]
        .map((word) => `guaranteed ${word}, guarantee ${word}`)
        .join(", "),
    ],
  },
  /** Committed, and not yet drawn. */
  undrawn: {
    type: MONEY,
    column: "undrawn",
    looseHeaders: true,
    headers: [
      "undrawn, undrawn amount, undrawn balance, undrawn commitment, undrawn commitments, undrawn limit, undrawn line, " +
        "undrawn exposure, unused commitment, unused limit, unused amount, unutilised, unutilized, unutilised amount, " +
        "unutilized amount, unutilised limit, unutilized limit, unfunded, unfunded amount, unfunded commitment, " +
        "offene zusage, freie linie, non tire",
      "off balance, off balance amount, off balance sheet, off balance sheet amount, off balance sheet exposure",
    ],
  },
  /** The share of `undrawn` that is drawn by the time of a default. 1 if omitted. */
  conversionFactor: {
    type: SHARE,
    column: "conversion_factor",
    headers: [
      "ccf, conversion factor, credit conversion factor, leq, loan equivalent factor, ugd, usage given default",
    ],
  },
  /** What the collateral would fetch, after haircuts. */
  collateral: {
    type: MONEY,
    column: "collateral",
    looseHeaders: true,
    headers: [
      "collateral after haircut, collateral after haircuts, collateral value after haircut, " +
        "collateral value after haircuts, net collateral, net collateral value, eligible collateral, adjusted collateral",
      "collateral value, collateral amount, sicherheitenwert",
      "collateral, sicherheiten",
    ],
  },
  /** The obligor's group of connected clients. */
  group: {
    type: LABEL,
    column: "group_id",
    ofObligor: true,
    headers: [
      "group id, group code, group no, group number, gcc, gcc id, connected group id, ultimate parent id, gvk",
      "group, connected group, group of connected clients, connected clients, borrower group, customer group id, " +
        "obligor group, economic group, konzern, kreditnehmereinheit, groupe",
      "group name",
      "ultimate parent",
    ],
  },
  /** The obligor's own funds. */
  netWorth: {
    type: MONEY,
    column: "net_worth",
    ofObligor: true,
    looseHeaders: true,
    headers: ["net worth, own funds, eigenkapital, fonds propres", "tangible net worth", "total equity, book equity"],
  },
  /** The IFRS 9 stage, 1 to 3. Overrides the staging rules. */
  stage: {
    type: wholeNumber(1, 3),
    column: "stage",
    looseHeaders: true,
    headers: ["ifrs 9 stage, ifrs stage, ecl stage, impairment stage, current stage", "stage, staging, stufe"],
  },
  /** The rating when the loan was made. */
  originationRating: {
    type: RATING,
    column: "origination_rating",
    headers: [
      "origination rating, rating at origination, original rating, orig rating, initial rating, rating origination, " +
        "rating orig, rating initial, rating at inception, rating at initial recognition",
      "origination grade, grade at origination, original grade, initial grade",
    ],
  },
  daysPastDue: {
    type: wholeNumber(0, 100_000),
    column: "days_past_due",
    looseHeaders: true,
    headers: [
      "dpd, days past due, past due days, days overdue, overdue days, days in arrears, arrears days, days delinquent, " +
        "verzugstage",
    ],
  },
  /** How the drawn amount is repaid, for the allowance. BULLET if omitted. */
  amortization: {
    type: choice({
      BULLET: "interest only, io, at maturity, non amortising, non amortizing, endfallig, in fine",
      LINEAR: "straight line, equal principal, constant principal, constant amortisation, ratentilgung, lineaire",
      ANNUITY: "level payment, equal instalments, equal installments, french, annuitat, annuitatisch, annuite",
    }),
    column: "amortization",
    looseHeaders: true,
    headers: [
      "amortization type, amortisation type, amortization profile, amortisation profile, amort type, tilgungsart",
      "amortization, amortisation",
      "repayment type, repayment profile, repayment method, repayment",
    ],
  },
  /** For Basel capital. CORPORATE if omitted. */
  assetClass: {
    type: choice({
      CORPORATE:
        "corporates, corp, large corporate, corporate other, corporates other, sme, corporate sme, corporates sme, " +
        "sme corporate, unternehmen",
      SOVEREIGN: "sovereigns, sov, government, central government, central governments and central banks, central bank",
      FINANCIAL:
        "financials, financial institution, financial institutions, fi, bank, banks, institution, institutions",
      MORTGAGE: "mortgages, residential mortgage, residential mortgages, retail mortgage, retail mortgages, rre",
      REVOLVING_RETAIL: "qrre, qrr, qualifying revolving, qualifying revolving retail, retail revolving, credit card",
      OTHER_RETAIL: "retail, retail other, retail sme, sme retail, consumer, consumer loan",
    }),
    column: "asset_class",
    looseHeaders: true,
    headers: ["basel asset class, irb asset class, basel class, exposure class, forderungsklasse", "asset class"],
  },
  /** Annual sales in millions of euros, for Basel's small-firm adjustment. */
  sales: {
    type: typeOf("millions", checkAmount),
    column: "sales",
    looseHeaders: true,
    headers: [
      "sales, annual sales, turnover, annual turnover, umsatz, jahresumsatz, chiffre d'affaires",
      "annual revenue, annual revenues",
    ],
  },
} as const satisfies Record<string, FieldEntry>;

type Fields = typeof POSITION_FIELDS;
export type PositionField = keyof Fields;
type ValueOf<Entry> = Entry extends { type: FieldType<infer Value> } ? Value : never;
type Having<Mark> = {
  -readonly [Field in keyof Fields as Fields[Field] extends Mark ? Field : never]: ValueOf<Fields[Field]>;
};

/** A loan or bond. */
export interface Position extends Having<{ required: true }>, Partial<Omit<Having<unknown>, "obligor" | "exposure">> {}
export type ObligorTraits = Partial<Having<{ ofObligor: true }>>;
export type AssetClass = NonNullable<Position["assetClass"]>;
export type Amortization = NonNullable<Position["amortization"]>;

export const FIELD_ENTRIES = Object.entries(POSITION_FIELDS) as [PositionField, FieldEntry][];

export const OBLIGOR_FIELDS = FIELD_ENTRIES.flatMap(([field, { ofObligor }]) =>
  ofObligor ? [field as keyof ObligorTraits] : [],
);
