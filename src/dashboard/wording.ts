// The server words its messages for users of the API. On the screen they name the dashboard's own fields.
import { inWords } from "./format.ts";

const ABBREVIATIONS = ["id", "pd", "lgd"];

/** guarantorPd gives "guarantor PD". */
const fieldInWords = (field: string) =>
  field
    .split(/(?=[A-Z])/)
    .map((word) => (ABBREVIATIONS.includes(word.toLowerCase()) ? word.toUpperCase() : word.toLowerCase()))
    .join(" ");

export const labelOf = (field: string) => fieldInWords(field).replace(/^./, (first) => first.toUpperCase());

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const COLUMNS = "“Which column holds what”";

type Rewording = [RegExp, (...parts: string[]) => string];

/** Advice that the dashboard offers in another way, or not at all. */
const ADVICE: Rewording[] = [
  [/Name it in file\.columns, as \{field: "(\w+)"[^}]*\}/g, (field) => `Choose it under “${labelOf(field)}”`],
  [/set file\.columns to \{field: "(\w+)", header: ""\}/g, (field) => `set “${labelOf(field)}” to (none)`],
  [
    new RegExp(String.raw`file\.units to \{header: (${QUOTED}), unit: PERCENT\}( or FRACTION)?`, "g"),
    (header, either) => `“Unit of ${header.slice(1, -1)}”${either ? "" : " to Percent"}`,
  ],
  [new RegExp(String.raw`, as \{header: ${QUOTED}, equals: ${QUOTED}\}`, "g"), () => ""],
  [/set file\.stripRatings/g, () => "set “Outlooks and watches” to Leave out"],
  [/\bin file\.columns/g, () => `under ${COLUMNS}`],
  [/give unit: COUNTS/g, () => "set “Its cells are” to Counts"],
  [/give unit\b/g, () => "set “Its cells are”"],
  [/^unit is (\w+), (.*)Leave unit out/g, (unit, why) => `“Its cells are” says ${unit}, ${why}Set it to Detect`],
  [/, or under a copula set copula\.importanceLevel/g, () => ""],
  [/ To simulate others, ask for a longer list or name them\./g, () => ""],
  [/Ask for [^.]*, or queue portfolio risk with startSweep/g, () => "Use fewer paths, or run it as a sweep"],
  [/Give model\.calibration or model\.generator/g, () => "Choose a calibration under “Model”"],
  [/Leave out the copula/g, () => "Set “Dependence” to the model’s own"],
  [/^level must lie strictly between 0 and 1.*/g, () => "“Confidence (%)” must be above 0 and below 100."],
  [
    /^scenario\.defaulted\[0\] is (.*), which is not among.*/g,
    (id) => `The portfolio has no obligor with the id ${id}.`,
  ],
  [/^scenarios is empty.*/g, () => "Choose something to vary, or stored scenarios."],
  [/^grid(\[\d\])?/g, (axis) => (axis ? "“Sizes”" : "The sweep")],
  [/^from \((.*)\) must be before to /g, (day) => `“From” (${day}) must be before “To” `],
  [/\bby asOf, /g, () => "by "],
];

/** Those that the screen calls something else than their names in words. */
const TERMS: Record<string, string> = {
  "file.columns": COLUMNS,
  "file.filter": "“Filter by”",
  "file.units": "its unit",
  "file.dateOrder": "“Dates”",
  "file.decimalMark": "“Decimal mark”",
  "file.sheet": "“Sheet”",
  "file.encoding": "“Encoding”",
  "file.stripRatings": "“Outlooks and watches”",
  "copula.sectorCorrelation": "“Between sectors”",
  "terms.maturity": "maturity",
  nth: "“Names needed”",
  pd: "PD",
  lgd: "LGD",
  POOLED_COHORT: "“Yearly cohorts”",
  COHORT: "“One cohort”",
  EXPECTATION_MAXIMIZATION: "“Maximum likelihood”",
};

const INPUT_PATH = String.raw`(?:file|copula|numerics|scenario|terms)(?:\.\w+|\[\d+\])+`;
const CHOICE =
  "(?:DAY|MONTH)_FIRST|POINT|COMMA|FRACTIONS|PERCENT(?:AGES)?|BASIS_POINTS|COUNTS|DURATION|(?:POOLED_)?COHORT|" +
  "BEST_FIT|(?:DIAGONAL|WEIGHTED)_ADJUSTMENT|QUASI_OPTIMIZATION|EXPECTATION_MAXIMIZATION";
const FIELD = "pd|lgd|nth|guaranteedShare|addHazard|reportingDate|guarantor(?:Name|Rating|Pd)|rating(?:Type|Subtype)";
/** What stands in quotes is the user's own, and is matched only to be left as it is. */
const TERM = new RegExp(String.raw`${QUOTED}|“[^”]*”|\b(?:(${INPUT_PATH}|(?:${FIELD})\b)|(${CHOICE})\b)`, "g");

function termOnScreen(term: string, path?: string, choice?: string): string {
  if (Object.hasOwn(TERMS, term)) return TERMS[term];
  if (choice) return `“${inWords(choice)}”`;
  return path ? fieldInWords(path.slice(path.lastIndexOf(".") + 1)) : term;
}

export function inScreenTerms(message: string): string {
  const advised = ADVICE.reduce(
    (text, [pattern, reword]) => text.replace(pattern, (_, ...parts: string[]) => reword(...parts)),
    message,
  );
  return advised.replace(TERM, termOnScreen);
}
