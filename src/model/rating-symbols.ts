import { info, type Notice } from "../common/notices.ts";

/** S&P and Fitch notation, best first. */
export const SP_NOTCHES = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C".split(" ");
/** Moody's notation, in step with `SP_NOTCHES`. */
const MOODYS_NOTCHES = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C".split(" ");

/** What a user says of a file's labels, where their spelling does not show it. */
export interface RatingRoles {
  /** The labels that mean default. */
  defaultRatings?: string[];
  /** Further labels that mean leaving without a default. */
  exitRatings?: string[];
  /** From best to default. */
  ratingOrder?: string[];
}

const anyOf = (...patterns: string[]) => new RegExp(`^(${patterns.join("|")})(\\(.*\\))?\\*?$`);

/** The agencies' withdrawals, and the ways in which a loan leaves a book without a default. */
const WITHDRAWN = anyOf(
  String.raw`N[./]?R\.?|WR|WD|WO|(NR|WR|WD)/(NR|WR|WD)|(RATINGS?)?WITHDRAWN(RATINGS?)?|WITHDRAWALS?|NOT_?RATED|UNRATED`,
  "PIF|(FULLY_?|RE|PRE-?)?PAID([-_]?(OFF|INFULL|EARLY))?|PAY-?OFF|(RE|PRE)PAYMENTS?|MATURED|REDEEMED|EXIT(S|ED)?|CLOSED|DERECOGNI[SZ]ED|DISCONTINUED",
);
const DEFAULTED = anyOf(
  String.raw`D|[SRL]D|DD|DDD|D/[SR]D|[SR]D/D|DEF\.?|(IN|SELECTIVE|RESTRICTED)?DEFAULT(S|ED)?`,
  "CHARGED?[-_]?OFFS?|(WRITE|WRITTEN)[-_]?OFFS?|BANKRUPT(CY)?|AUSFALL|AUSGEFALLEN|D[EÉ]FAUT",
);

const fold = (symbol: string) =>
  symbol
    .normalize("NFKC")
    .replace(/\s/g, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .toUpperCase();

/** A label without case, spaces or idle zeros: 02 and 2.0 are 2, and R01 is R1. */
export const plainSymbol = (symbol: string) =>
  fold(symbol)
    .replace(/^(\D*)0+(?=\d)/, "$1")
    .replace(/^(\d+)\.0+$/, "$1");

/** Whether `symbol` is among the labels that a user has named. */
export const isAmong = (symbol: string, labels: readonly string[] = []) =>
  labels.some((label) => plainSymbol(label) === plainSymbol(symbol));

const TO_SP = new Map([
  ...MOODYS_NOTCHES.map((symbol, index) => [fold(symbol), SP_NOTCHES[index]] as const),
  ["BAA", "BBB"],
  ["BA", "BB"],
  ["CAA", "CCC"],
  // The agencies' names for their pooled lowest grade.
  ...[
    "CCC/C",
    "CCC-C",
    "CCC/CC",
    "CCCTOC",
    "CCC-CC",
    "CCC/CC/C",
    "CCC&BELOW",
    "CCCANDBELOW",
    "CAA-C",
    "CAA_C",
    "CAA/C",
  ].map((pooled) => [pooled, "CCC"] as const),
  ...["CA-C", "CA_C", "CA/C", "CC/C", "CC-C"].map((pooled) => [pooled, "CC"] as const),
]);

const inSpNotation = (symbol: string) => TO_SP.get(fold(symbol)) ?? fold(symbol);

export const isWithdrawal = (symbol: string) => WITHDRAWN.test(fold(symbol));
export const isDefaultSymbol = (symbol: string) => DEFAULTED.test(fold(symbol));

/** A number that grows from the best of the agencies' live ratings to the worst. Other symbols have none. */
export function agencyRank(symbol: string): number | undefined {
  const [, letter, notch] = /^(A{1,3}|B{1,3}|C{1,3})([+-]?)$/.exec(inSpNotation(symbol)) ?? [];
  return letter ? 3 * SP_NOTCHES.indexOf(letter) + ["+", "", "-"].indexOf(notch) : undefined;
}

/**
 * The place in `ratings` that `symbol` stands for, if any. In order: the label itself; ignoring case, spaces and idle zeros;
 * Moody's for S&P notation or back; a default symbol; a notch's letter grade; CCC for CC and C.
 */
export function matchRating(symbol: string, ratings: readonly string[]): number | undefined {
  const find = (wanted: string, spell: (label: string) => string) => {
    const places = ratings.flatMap((label, place) => (spell(label) === wanted ? [place] : []));
    return places.length === 1 ? places[0] : undefined;
  };
  const notch = inSpNotation(symbol);
  const letter = SP_NOTCHES.includes(notch) || /^CC?[+-]$/.test(notch) ? notch.replace(/[+-]$/, "") : notch;
  return (
    find(symbol, (label) => label) ??
    find(fold(symbol), fold) ??
    find(plainSymbol(symbol), plainSymbol) ??
    find(notch, inSpNotation) ??
    (isDefaultSymbol(symbol) ? ratings.length - 1 : undefined) ??
    find(letter, inSpNotation) ??
    (letter === "C" ? find("CC", inSpNotation) : undefined) ??
    (letter === "CC" || letter === "C" ? find("CCC", inSpNotation) : undefined)
  );
}

/** Matches many symbols to one list of ratings, and remembers which of them it had to map. */
export class RatingMatcher {
  private readonly places = new Map<string, number | undefined>();

  constructor(readonly ratings: readonly string[]) {}

  match(symbol: string): number | undefined {
    if (!this.places.has(symbol)) this.places.set(symbol, matchRating(symbol, this.ratings));
    return this.places.get(symbol);
  }

  warnings(): Notice[] {
    const mapped = [...this.places].flatMap(([symbol, place]) =>
      place === undefined || symbol === this.ratings[place] ? [] : [`${symbol} as ${this.ratings[place]}`],
    );
    return mapped.length > 0
      ? [info(`Ratings were mapped: ${mapped.join(", ")}.`, { reason: "RATINGS_MAPPED", values: { mapped } })]
      : [];
  }
}
