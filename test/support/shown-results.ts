// The results that the manual shows: how an answer is rounded for reading, and how a page is compared with an answer.
import { readFileSync, writeFileSync } from "node:fs";
import { getNamedType, isObjectType, parse, print, TypeInfo, visit, visitWithTypeInfo } from "graphql";
import { format } from "prettier";
import { EXAMPLE_AND_RESULT } from "./examples.ts";

/** The field that holds the standard error of each simulated field. */
const ERROR_FIELDS = { value: "standardError", change: "changeStandardError" };
const ERROR_OF = "errorOf_";
const EXACT_DIGITS = 4;
const FEWEST_DIGITS = 3;
const NOISE = 1e-10;
/** Two simulations differ by √2 standard errors on average, so this is about three times that. */
const ERRORS_ALLOWED = 4;
/** A standard error is itself an estimate. */
const SHARE_OF_ERROR_ALLOWED = 0.3;

/** The request, asking also for the standard error of everything that has one. */
export function withErrors(schema, source) {
  const types = new TypeInfo(schema);
  const leave = (node) => {
    const type = getNamedType(types.getParentType());
    const added = Object.entries(ERROR_FIELDS)
      .filter(([, error]) => isObjectType(type) && error in type.getFields())
      .map(([field, error]) => parse(`{ ${ERROR_OF}${field}: ${error} }`).definitions[0].selectionSet.selections[0]);
    return { ...node, selections: [...node.selections, ...added] };
  };
  return print(visit(parse(source), visitWithTypeInfo(types, { SelectionSet: { leave } })));
}

const isRecord = (value) => typeof value === "object" && value !== null;
const askedKeys = (record) => Object.keys(record).filter((key) => !key.startsWith(ERROR_OF));
const isErrorField = (key) => Object.values(ERROR_FIELDS).includes(key);
const errorOf = (record, key) => (isErrorField(key) ? record[key] : record[ERROR_OF + key]) ?? 0;
const magnitude = (number) => Math.floor(Math.log10(Math.abs(number)));

/** A simulated number ends at its standard error's second digit. A whole number is given in full. */
export function forReading(answer, error = 0) {
  if (Array.isArray(answer)) return answer.map((item) => forReading(item));
  if (isRecord(answer)) {
    return Object.fromEntries(askedKeys(answer).map((key) => [key, forReading(answer[key], errorOf(answer, key))]));
  }
  if (typeof answer !== "number") return answer;
  if (Math.abs(answer) < NOISE) return 0;
  if (error < NOISE) return Number.isInteger(answer) ? answer : Number(answer.toPrecision(EXACT_DIGITS));
  return Number(answer.toPrecision(Math.max(1, magnitude(answer) - magnitude(error) + 2)));
}

function allowedMiss(shown, answer, key, error) {
  if (error >= NOISE) return (isErrorField(key) ? SHARE_OF_ERROR_ALLOWED : ERRORS_ALLOWED) * error;
  if (shown === 0 || Number.isInteger(answer)) return NOISE;
  const digits = Math.max(FEWEST_DIGITS, shown.toExponential().replace(/e.*|\D/g, "").length);
  return 0.5 * 10 ** (magnitude(shown) - digits + 1) + NOISE;
}

/** Where a page disagrees with the answer to `withErrors` of its request. */
export function disagreements(shown, answer, path = [], error = 0) {
  const disagreement = [`${path.join(".")} shows ${JSON.stringify(shown)}, but is ${JSON.stringify(answer)}`];
  if (isRecord(shown) && isRecord(answer)) {
    const keys = askedKeys(answer);
    if (Object.keys(shown).join() !== keys.join()) return disagreement;
    return keys.flatMap((key) => disagreements(shown[key], answer[key], [...path, key], errorOf(answer, key)));
  }
  const agrees =
    typeof shown === "number" && typeof answer === "number"
      ? Math.abs(shown - answer) <= allowedMiss(shown, answer, path.at(-1), error)
      : shown === answer;
  return agrees ? [] : disagreement;
}

/** What a program printed, without what depends on the examples that ran before it. */
export const steadyOutput = (text) => text.replace(/\bjob \d+/g, "job 1").replace(/ +$/gm, "");

export const answerAsShown = (answer) =>
  format(JSON.stringify(forReading(answer)), { parser: "json", printWidth: 110 });

/** Puts a block with the result after the page's example number `index`. */
export function showResult({ path, index }, result) {
  const fenced = (language, text) => `\`\`\`${language}\n${text}\`\`\`\n`;
  let at = 0;
  const page = readFileSync(path, "utf8").replace(EXAMPLE_AND_RESULT, (blocks, language, source) =>
    at++ === index
      ? `${fenced(language, source)}\n${fenced(language === "graphql" ? "json" : "text", result)}`
      : blocks,
  );
  writeFileSync(path, page);
}
