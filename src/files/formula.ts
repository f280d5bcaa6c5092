// Arithmetic over a row's columns. mathjs parses it, and works it out from a tree rebuilt of the allowed parts alone.
import { createRequire } from "node:module";
import type * as MathJs from "mathjs";
import { badInput, inQuotes } from "../common/errors.ts";

export interface Formula {
  /** The columns that it reads, as it names them. */
  inputs: string[];
  /** Whether it has the number 100 or 0.01, as one that converts a percentage does. */
  scalesByHundred: boolean;
  /** `values` are the inputs'. The result is undefined if it needs one that is blank. */
  evaluate(values: readonly (number | undefined)[]): number | undefined;
}

const LONGEST_FORMULA = 500;
const MOST_NODES = 100;
const OPERATORS = ["+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=", "and", "or", "not"];
/** With the fewest and the most arguments of each. */
const FUNCTIONS = new Map<string, [number, number]>([
  ["min", [2, MOST_NODES]],
  ["max", [2, MOST_NODES]],
  ["round", [1, 2]],
  ...["abs", "floor", "ceil", "sqrt", "exp", "log"].map((name): [string, [number, number]] => [name, [1, 1]]),
  ["column", [1, 1]],
  ["ifBlank", [2, 2]],
]);

/** It takes long to load, and few files have formulas. This build has plain numbers only: no matrices or units. */
const loadMath = () => createRequire(import.meta.url)("mathjs/number") as typeof MathJs;

/** `path` names the formula in refusals. */
export function parseFormula(text: string, path: string): Formula {
  const refuse = (reason: string, fault: string) =>
    badInput(`The formula ${inQuotes(text)} ${fault}`, { reason, path, values: { formula: text } });
  if (text.length > LONGEST_FORMULA) throw refuse("FORMULA_TOO_LONG", `has more than ${LONGEST_FORMULA} characters.`);
  const outsideQuotes = text.replace(/"[^"]*"|'[^']*'/g, "");
  if (outsideQuotes.includes("%")) {
    throw refuse("FORMULA_NOT_ALLOWED", "has %, which may mean percent or a remainder. Write 75% as 0.75.");
  }
  if (/[#;\n]|\d,\d/.test(outsideQuotes)) {
    const advice = "Write one expression, with a point in decimals and a space after each comma.";
    throw refuse("FORMULA_NOT_ALLOWED", `has #, a semicolon, a line break or a comma between digits. ${advice}`);
  }
  const math = loadMath();
  let written: MathJs.MathNode;
  try {
    written = math.parse(text.replace(/^\s*=/, ""));
  } catch (error) {
    throw refuse("FORMULA_SYNTAX", `cannot be read: ${(error as Error).message}.`);
  }
  const nodes = written.filter(() => true);
  if (nodes.length > MOST_NODES) throw refuse("FORMULA_TOO_LONG", `has more than ${MOST_NODES} parts.`);
  const inputs: string[] = [];
  const compiled = rebuild(math, written, inputs, (fault) => refuse("FORMULA_NOT_ALLOWED", fault)).compile();
  const scope = new RowScope(inputs.length);
  return {
    inputs,
    scalesByHundred: nodes.some((node) => math.isConstantNode(node) && [100, 0.01].includes(node.value)),
    evaluate(values) {
      scope.load(values);
      let result = NaN;
      try {
        result = Number(compiled.evaluate(scope));
      } catch {
        // Such as round(x, 0.5). Like a division by zero, it gives no number.
      }
      return scope.usedBlank ? undefined : result;
    },
  };
}

const valueSymbol = (input: number) => `value${input}`;
const blankSymbol = (input: number) => `blank${input}`;

/** The tree with symbols of our own for the columns, so that no header can name anything in mathjs. */
function rebuild(math: typeof MathJs, root: MathJs.MathNode, inputs: string[], refuse: (fault: string) => Error) {
  const headerIn = (node: MathJs.MathNode): string | undefined => {
    if (math.isSymbolNode(node)) return node.name;
    if (!math.isFunctionNode(node) || node.fn.name !== "column" || !math.isConstantNode(node.args[0])) return undefined;
    const header: unknown = node.args[0].value;
    return typeof header === "string" && node.args.length === 1 ? header : undefined;
  };
  const inputOf = (header: string) => (inputs.includes(header) ? inputs.indexOf(header) : inputs.push(header) - 1);

  const call = ({ fn, args }: MathJs.FunctionNode): MathJs.MathNode => {
    const name = [...FUNCTIONS.keys()].find((known) => known.toLowerCase() === fn.toString().toLowerCase());
    if (!name)
      throw refuse(`calls ${inQuotes(fn.toString())}. Its functions can be ${[...FUNCTIONS.keys()].join(", ")}.`);
    const [fewest, most] = FUNCTIONS.get(name)!;
    if (args.length < fewest || args.length > most) throw refuse(`gives ${name} the wrong number of arguments.`);
    if (name === "column") throw refuse('must give column a header in quotes, as in column("Drawn (EUR)").');
    if (name !== "ifBlank") return new math.FunctionNode(new math.SymbolNode(name), args.map(copy));
    const header = headerIn(args[0]);
    if (header === undefined) throw refuse("must give ifBlank a column first, as in ifBlank(limit, 0).");
    return new math.ConditionalNode(new math.SymbolNode(blankSymbol(inputOf(header))), copy(args[1]), copy(args[0]));
  };

  const copy = (node: MathJs.MathNode): MathJs.MathNode => {
    const header = headerIn(node);
    if (header !== undefined) return new math.SymbolNode(valueSymbol(inputOf(header)));
    if (math.isConstantNode(node) && Number.isFinite(node.value)) return node;
    if (math.isFunctionNode(node)) return call(node);
    if (math.isOperatorNode(node) && node.implicit) {
      throw refuse(
        `has no operator in ${inQuotes(node.toString())}. Write * to multiply, and _ for a space in a header.`,
      );
    }
    const isListed = math.isOperatorNode(node) && OPERATORS.includes(node.op);
    if (isListed || math.isParenthesisNode(node) || math.isConditionalNode(node)) return node.map(copy);
    const allowed = `numbers, columns, functions, a ? b : c and ${OPERATORS.join(" ")}`;
    throw refuse(`has ${inQuotes(node.toString())}. It can have only ${allowed}.`);
  };
  return copy(root);
}

/** One row's values. It notes whether a blank was read, which a branch that is not taken does not do. */
class RowScope extends Map<string, number | boolean> {
  usedBlank = false;
  private readonly symbols: [value: string, blank: string][];

  constructor(inputs: number) {
    super();
    this.symbols = Array.from({ length: inputs }, (_, input) => [valueSymbol(input), blankSymbol(input)]);
  }

  load(values: readonly (number | undefined)[]): void {
    this.usedBlank = false;
    this.symbols.forEach(([value, blank], input) => {
      this.set(value, values[input] ?? NaN).set(blank, values[input] === undefined);
    });
  }

  override get(symbol: string) {
    const value = super.get(symbol);
    this.usedBlank ||= Number.isNaN(value);
    return value;
  }
}
