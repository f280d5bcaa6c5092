import { unnamed, type Notice } from "../common/notices.ts";

/** S&P and Fitch notation, best first. */
export const SP_NOTCHES = "AAA AA+ AA AA- A+ A A- BBB+ BBB BBB- BB+ BB BB- B+ B B- CCC+ CCC CCC- CC C".split(" ");
/** Moody's notation, in step with `SP_NOTCHES`. */
const MOODYS_NOTCHES = "Aaa Aa1 Aa2 Aa3 A1 A2 A3 Baa1 Baa2 Baa3 Ba1 Ba2 Ba3 B1 B2 B3 Caa1 Caa2 Caa3 Ca C".split(" ");

const WITHDRAWN = /^(N[./]?R\.?|WR|WD|WO|WITHDRAWN(RATINGS?)?|WITHDRAWALS?|NOTRATED|UNRATED)$/;
const DEFAULTED = /^(D|SD|RD|DD|DDD|D\/[SR]D|[SR]D\/D|DEF\.?|DEFAULT(S|ED)?)$/;

const fold = (symbol: string) =>
  symbol
    .replace(/\s/g, "")
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .toUpperCase();

const TO_SP = new Map([
  ...MOODYS_NOTCHES.map((symbol, index) => [fold(symbol), SP_NOTCHES[index]] as const),
  ["BAA", "BBB"],
  ["BA", "BB"],
  ["CAA", "CCC"],
  // The agencies' names for their pooled lowest grade.
  ...["CCC/C", "CCC-C", "CCC/CC", "CCCTOC", "CAA-C", "CAA/C"].map((pooled) => [pooled, "CCC"] as const),
  ["CA-C", "CC"],
]);

const inSpNotation = (symbol: string) => TO_SP.get(fold(symbol)) ?? fold(symbol);

export const isWithdrawal = (symbol: string) => WITHDRAWN.test(fold(symbol));
export const isDefaultSymbol = (symbol: string) => DEFAULTED.test(fold(symbol));

/**
 * The place in `ratings` that `symbol` stands for, if any. In order: the label itself; ignoring case and spaces;
 * Moody's for S&P notation or back; a default symbol; a notch's letter grade; CCC for CC and C.
 */
export function matchRating(symbol: string, ratings: readonly string[]): number | undefined {
  const find = (wanted: string, spell: (label: string) => string) => {
    const places = ratings.flatMap((label, place) => (spell(label) === wanted ? [place] : []));
    return places.length === 1 ? places[0] : undefined;
  };
  const notch = inSpNotation(symbol);
  const letter = SP_NOTCHES.includes(notch) ? notch.replace(/[+-]$/, "") : notch;
  return (
    find(symbol, (label) => label) ??
    find(fold(symbol), fold) ??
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
    return mapped.length > 0 ? [unnamed(`Ratings were mapped: ${mapped.join(", ")}.`)] : [];
  }
}
