// Headers that more than one kind of file uses. Case, spaces, accents and punctuation do not matter.
const PARTIES = [
  "obligor",
  "issuer",
  "customer",
  "counterparty",
  "company",
  "borrower",
  "client",
  "entity",
  "debtor",
  "firm",
];

const partiesWith = (...endings: string[]) =>
  PARTIES.flatMap((party) => endings.map((ending) => `${party} ${ending}`)).join(", ");

export const OBLIGOR_IDS = `${partiesWith("id", "identifier", "number", "no", "code", "key")}, kundennummer`;
export const LEGAL_IDS = "lei, legal entity identifier, gvkey";
export const OBLIGOR_NAMES = [
  `${partiesWith("")}, schuldner, emittent, kunde, emetteur, contrepartie`,
  `${partiesWith("name")}, legal name`,
  "name",
];
export const COUNTRIES = "country, country name, sovereign";
export const SECTORS = ["sector, sector name, branche, sektor, secteur", "industry, industry name", "business"];
export const RATINGS = [
  "rating, credit rating, current rating, new rating, rating symbol, issuer rating, long term rating, lt rating, " +
    "internal rating, external rating, sp rating, moodys rating, fitch rating",
  "grade, rating grade, rating class, notation",
];
