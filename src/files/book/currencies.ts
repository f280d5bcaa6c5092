// Brings a loan book's amounts into one currency, at the rates that the user gives.
import { checkCurrency, checkPositive, indexDistinct } from "../../common/checks.ts";
import { badInput, listSome, inQuotes, someOf } from "../../common/errors.ts";
import { caution, info, serious } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { remembered } from "../../common/remembered.ts";
import { cellAt, type Cell } from "../cells.ts";
import { isCurrencyCode, parseNumber } from "../numbers.ts";
import type { FileOptions } from "../source.ts";
import { captionOf } from "../table.ts";
import { readLabels } from "../values.ts";
import type { BookNumbers } from "./amounts.ts";
import { fieldsOfKind, type BookField, type Values } from "./layout.ts";
import type { OpenBook } from "./open.ts";

/** Signs that only one currency has. $, ¥ and kr are left as they are written. */
const SIGNS = new Map(
  Object.entries({ "€": "EUR", EURO: "EUR", "£": "GBP", US$: "USD", "₹": "INR", ZŁ: "PLN", KČ: "CZK", FT: "HUF" }),
);

function codeOf(written: string): string {
  const plain = written.normalize("NFKC").toUpperCase().replace(/\.$/, "");
  return SIGNS.get(plain) ?? plain;
}

const USUAL_CODE = /(?<![a-z])[kmt]?(eur|usd|gbp|chf|jpy|cny)[km]?(?![a-z])/i;

/** The currency in a header such as "EAD (EUR)". ALL and TOP are currencies too, but in a header they are words. */
function currencyInHeader(caption: string): string | undefined {
  const codes = caption.match(/(?<![A-Za-z])[A-Z]{3}(?![A-Za-z])/g) ?? [];
  const code = codes.find((word) => isCurrencyCode(word) && word !== "ALL" && word !== "TOP");
  const written = USUAL_CODE.exec(caption)?.[1] ?? /[€£]/.exec(caption)?.[0] ?? code;
  return written && codeOf(written);
}

function currencyInCell(cell: Cell): string | undefined {
  if (typeof cell !== "string" || !/[^\d.,' -]/.test(cell)) return undefined;
  const written = (parseNumber(cell, "POINT") ?? parseNumber(cell, "COMMA"))?.currency;
  return written && codeOf(written);
}

/** Each row's currency for a field: the code in its cell, else in its header, else in a currency column. */
function currenciesOf(book: OpenBook, field: BookField, ofRows: Values<string>): Values<string> {
  const places = book.formulas.find((formula) => formula.field === field)?.places ?? [book.places[field]!];
  const inHeaders = [...new Set(places.flatMap((place) => currencyInHeader(captionOf(book, place)) ?? []))];
  // A formula over columns in several currencies can only be converting them itself.
  if (inHeaders.length > 1) return book.rows.map(() => book.options.currency?.toUpperCase());
  const ofField = OWN_CURRENCY[field] ? readCodes(book, OWN_CURRENCY[field]) : [];
  return book.rows.map((row, index) => {
    let inCell: string | undefined;
    for (const place of places) inCell ??= currencyInCell(cellAt(row, place));
    return inCell && isCurrencyCode(inCell) ? inCell : (inHeaders[0] ?? ofField[index] ?? ofRows[index] ?? inCell);
  });
}

/** Amounts that may have a currency column of their own, which comes before the row's. */
const OWN_CURRENCY: Partial<Record<BookField, BookField>> = {
  collateral: "collateralCurrency",
  guaranteedAmount: "guaranteeCurrency",
};

const readCodes = (book: OpenBook, field: BookField) =>
  readLabels(book, field).map(remembered((written?: string) => written && codeOf(written)));

/** Converts `numbers` in place, and gives the book's currency if that is known. */
export function convertCurrencies(book: OpenBook, numbers: BookNumbers): string | undefined {
  const { options, report } = book;
  const rates = checkRates(options);
  const ofRows = readCodes(book, "currency");
  const fields = fieldsOfKind("money").filter((field) => numbers[field]);
  const currencies = new Map(fields.map((field) => [field, currenciesOf(book, field, ofRows)]));
  const found = new Set<string>();
  for (const [field, ofField] of currencies) {
    ofField.forEach((currency, row) => currency && numbers[field]![row] && found.add(currency));
  }
  const given = options.currency === undefined ? undefined : checkCurrency("file.currency", options.currency);
  // A sign such as $ alone is taken to be that of the currency given.
  const isOnlySign = found.size === 1 && rates.size === 0 && !/^[A-Z]{3}$/.test([...found][0]);
  if (isOnlySign) return given;
  if (given === undefined && rates.size === 0) return withoutConversion(book, [...found]);

  const target = given ?? currencyWithoutRate(found, rates);
  const lacking = [...found].filter((currency) => currency !== target && !rates.has(currency));
  if (lacking.length > 0) {
    throw badInput(
      `The book is to be in ${target}, but has amounts in ${someOf(lacking)}. Add their rates to file.exchangeRates. ` +
        'If the amounts are converted already, set file.columns to {field: "currency", header: ""}.',
      { reason: "EXCHANGE_RATE_MISSING", path: "file.exchangeRates", values: { currencies: lacking, target } },
    );
  }
  if ((rates.get(target) ?? 1) !== 1) {
    const cause = { reason: "RATE_OF_OWN_CURRENCY", path: "file.exchangeRates", values: { currency: target } };
    throw badInput(`file.exchangeRates has a rate for ${target}, which is the book's own currency. Remove it.`, cause);
  }
  const isMixed = [...found].some((currency) => currency !== target);
  for (const [field, ofField] of isMixed ? currencies : []) {
    const converted = numbers[field]!.map((amount, row) => {
      const currency = ofField[row] ?? currencies.get("exposure")![row];
      if (!amount || currency === target) return amount;
      if (currency !== undefined) return toDigits(amount * rates.get(currency)!, 15);
      return void report.reject({ line: book.rows[row].line, message: `The ${field} has no currency. Fill it in.` });
    });
    numbers[field] = report.noteValues(field, converted);
  }
  describeRates(book, target, rates, found);
  return target;
}

function checkRates({ exchangeRates = [] }: FileOptions): Map<string, number> {
  const codes = exchangeRates.map(({ currency }) => codeOf(currency.trim()));
  indexDistinct("file.exchangeRates", codes);
  return new Map(
    exchangeRates.map(({ rate }, index) => [codes[index], checkPositive(`file.exchangeRates[${index}].rate`, rate)]),
  );
}

/** Amounts may well be converted already, beside a column of the currency in which each loan was made. */
function withoutConversion({ headers, places, report }: OpenBook, found: string[]): string | undefined {
  if (found.length <= 1) return found[0];
  const place = Object.values(OWN_CURRENCY).some((field) => places[field] !== undefined) ? undefined : places.currency;
  const source = place === undefined ? "The file" : `The column ${inQuotes(headers[place])}`;
  report.warnings.push(
    serious(
      `${source} has ${someOf(found)}, but all exposures are added as they stand. To convert them, set file.currency ` +
        "and file.exchangeRates. To keep one currency, use file.filter.",
      { reason: "SEVERAL_CURRENCIES", path: "file.exchangeRates", values: { currencies: found } },
    ),
  );
  return undefined;
}

function currencyWithoutRate(found: Set<string>, rates: Map<string, number>): string {
  const own = [...found].filter((currency) => (rates.get(currency) ?? 1) === 1);
  if (own.length === 1 && isCurrencyCode(own[0])) return own[0];
  const cause = { reason: "CURRENCY_MISSING", path: "file.currency" };
  throw badInput("file.exchangeRates needs file.currency, the currency that the rates convert into.", cause);
}

function describeRates({ report }: OpenBook, target: string, rates: Map<string, number>, found: Set<string>): void {
  const foreign = [...rates].filter(([currency]) => currency !== target);
  const used = foreign.filter(([currency]) => found.has(currency));
  const idle = foreign.flatMap(([currency]) => (found.has(currency) ? [] : [currency]));
  const path = "file.exchangeRates";
  if (used.length > 0) {
    const quotes = used.map(([currency, rate]) => `1 ${currency} = ${rate} ${target}`);
    const cause = { reason: "CURRENCIES_CONVERTED", path, values: { target, rates: used } };
    report.warnings.push(info(`Amounts were converted at ${listSome(quotes, 200)}.`, cause));
  }
  if (idle.length > 0) {
    const cause = { reason: "EXCHANGE_RATES_UNUSED", path, values: { currencies: idle } };
    const message = `No amount is in ${someOf(idle)}, so nothing was converted from there.`;
    report.warnings.push((used.length > 0 ? info : caution)(message, cause));
  }
}
