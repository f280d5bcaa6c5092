// The columns of a portfolio.
import type { Table } from "../table.ts";
import {
  COUNTRIES,
  ID_WORDS,
  joined,
  LEGAL_IDS,
  NAME,
  OBLIGOR_IDS,
  OBLIGOR_NAMES,
  RATINGS,
  SECTORS,
} from "../usual-headers.ts";

export const POSITION_IDS = joined(["position", "loan", "facility", "contract", "deal"], ID_WORDS);

/** A loan without an end. Systems that must have a date write zeros, or the first or last day of their calendar. */
const NO_MATURITY =
  /^(perp(etual)?|open(.ended)?|on demand|evergreen|revolving|[-./0]+|(1899|1900|9999)-?\d\d-?\d\d( .*)?|\d\d?\W\d\d?\W(1899|1900|9999)( .*)?)$/i;

export const LAYOUT = {
  obligor: {
    required: true,
    headers: [OBLIGOR_IDS, "obligor", LEGAL_IDS, ...OBLIGOR_NAMES, "id", "number", COUNTRIES, POSITION_IDS],
  },
  exposure: {
    required: true,
    headers: [
      "exposure, ead, exposure at default, exposure amount, exposure value, ead amount, exposition, exposicion",
      "notional, notional amount, nominal, nominal amount, par amount, par value, face value, face amount, balance, " +
        "current balance, principal balance, outstanding, outstanding balance, outstanding amount, " +
        "outstanding principal, drawn, drawn amount, gross carrying amount, saldo, encours",
      // Beside a balance, these are what was first lent.
      "amount, principal, loan amount, betrag",
      "carrying amount, book value, notional value, market value",
    ],
    dashIsZero: true,
    isAmount: true,
  },
  id: { headers: [`id, ${POSITION_IDS}`, "number"] },
  name: NAME,
  rating: { headers: RATINGS },
  pd: {
    headers: [
      "pd, default probability, probability of default, pd 1y, 1y pd, one year pd, pd 12m, 12m pd, 12 month pd, " +
        "ausfallwahrscheinlichkeit",
    ],
  },
  sector: { headers: SECTORS },
  recovery: { headers: ["recovery, recovery rate"] },
  lgd: { headers: ["lgd, loss given default, verlustquote"] },
  maturity: {
    headers: [
      "maturity date, maturity dt, mat date, final maturity",
      "maturity",
      "end date, due date, expiry date, falligkeit, laufzeitende, echeance, date d'echeance, vencimiento, scadenza",
    ],
    blanks: NO_MATURITY,
  },
  coupon: { headers: ["coupon, coupon rate, cpn", "interest rate, int rate, zinssatz"] },
  guarantor: {
    headers: [joined(["guarantor"], ID_WORDS), "guarantor, guaranteed by, burge, garant", "guarantor name"],
  },
  guarantorName: { headers: ["guarantor name"] },
  guarantorRating: { headers: ["guarantor rating"] },
  guarantorPd: { headers: ["guarantor pd"] },
  guaranteedShare: {
    headers: [
      joined(["guaranteed", "guarantee"], ["share", "pct", "percent", "percentage", "cover", "coverage", "ratio"]),
    ],
    dashIsZero: true,
  },
  guaranteedAmount: {
    headers: ["guaranteed amount, guarantee amount, amount guaranteed"],
    dashIsZero: true,
    isAmount: true,
  },
  reportingDate: {
    headers: ["reporting date, report date, snapshot date, stichtag", "as of, as of date"],
    firstWillDo: true,
  },
};

export type BookField = keyof typeof LAYOUT;
export type BookTable = Table<BookField>;
