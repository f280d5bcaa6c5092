// Headers that more than one kind of file uses. Case, spaces, accents and punctuation do not matter.
const PARTIES =
  "obligor issuer customer cust counterparty cpty company corporation borrower client entity debtor firm".split(" ");

export const ID_WORDS = ["id", "identifier", "number", "no", "nr", "code", "key"];

/** Each of `starts` before each of `endings`, as one list of headers. */
export const joined = (starts: string[], endings: string[]) =>
  starts.flatMap((start) => endings.map((ending) => `${start} ${ending}`)).join(", ");

export const OBLIGOR_IDS = `${joined(PARTIES, ID_WORDS)}, kundennummer, kundennr`;
export const LEGAL_IDS = "lei, legal entity identifier, gvkey";

const PARTY = `${PARTIES.join(", ")}, schuldner, kreditnehmer, emittent, kunde, emetteur, contrepartie, cliente`;
const PARTY_NAME = `${joined(PARTIES, ["name"])}, legal name, kundenname, raison sociale`;
/** Where no column has an id, one of these tells the obligors apart. */
export const OBLIGOR_NAMES = [
  PARTY,
  PARTY_NAME,
  "name",
  "organisation, organization, institution, rated entity, unternehmen, firma",
];
/** The obligor's name beside its id. No number depends on it, so a file is not refused for having two. */
export const NAME = { headers: [PARTY_NAME, "name", PARTY], firstWillDo: true };

export const COUNTRIES = "country, country name, sovereign";
export const SECTORS = [
  "sector, sector name, branche, sektor, secteur, settore",
  "industry, industry name",
  "industry sector, gics sector, bics sector",
  "business",
];
export const RATINGS = [
  "rating, credit rating, current rating, new rating, to rating, curr rtg, rating symbol, issuer rating, " +
    "obligor rating, long term rating, lt rating, internal rating, external rating, sp rating, moodys rating, fitch rating",
  "grade, rating grade, rating class, risk rating, risk grade, ratingklasse, notation, calificacion",
  "sp, moodys, fitch",
];
export const DEFAULT_FLAGS = "default flag, default indicator, is default, is defaulted, in default, defaulted";
