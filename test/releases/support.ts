import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { parse, print, separateOperations } from "graphql";

export const ADMIN_KEY = "a-made-up-administrator-key";

/** The named operations of a GraphQL file, each with its fragments. */
export function operationsIn(file) {
  const operations = Object.entries(separateOperations(parse(readFileSync(file, "utf8"))));
  return Object.fromEntries(operations.map(([name, document]) => [name, print(document)]));
}

/** What a program prints. Its import of "obligo" finds the package that holds it. */
export const outputOf = (program) =>
  JSON.parse(execFileSync(process.execPath, ["--import", "tsx", program], { encoding: "utf8" }));

const STANDARD_ERRORS = 4.5;
const ROUNDING = 1e-7;

/** Where two answers differ by more than rounding, or than the standard errors of two independent simulations. */
export function disagreements(now, then, path = "") {
  const unless = (agrees) => (agrees ? [] : [`${path}: ${JSON.stringify(now)}, but was ${JSON.stringify(then)}`]);
  const near = (a, b, noise) => typeof a === "number" && Math.abs(a - b) <= noise + ROUNDING * (Math.abs(b) + 1e-3);
  if (typeof then === "number") return unless(near(now, then, 0));
  if (typeof then !== "object" || !then || !now) return unless(now === then);
  if ("standardError" in then) {
    // A far larger error would let any value pass.
    const error = Math.min(now.standardError, 2 * then.standardError || Infinity);
    return unless(near(now.value, then.value, STANDARD_ERRORS * Math.hypot(error, then.standardError)));
  }
  const parts = Object.keys(then).flatMap((key) => disagreements(now[key], then[key], `${path}.${key}`));
  return [...unless(now.length === then.length), ...parts];
}

/** Release 0.1.0 understated the error of an estimate that few paths decide. It may be larger now, with a warning. */
export function withoutWidening(now, then) {
  if (typeof now !== "object" || !now || !then) return now;
  if (Array.isArray(now)) return now.map((item, at) => withoutWidening(item, then[at]));
  const { warning, ...parts } = now;
  if (warning && now.standardError > then.standardError) parts.standardError = then.standardError;
  return Object.fromEntries(Object.entries(parts).map(([key, part]) => [key, withoutWidening(part, then[key])]));
}
