// From macroeconomic values to a common factor, and to the default probabilities that go with it.
import { badInput, inQuotes, someOf } from "../../../common/errors.ts";
import { caution, serious, type Notice } from "../../../common/notices.ts";
import { toDigits } from "../../../common/numbers.ts";
import { dot } from "../../../numerics/matrix.ts";
import type { FittedValue } from "../inference.ts";
import { defaultProbabilities, type DefaultLaw } from "./asset-correlation.ts";
import { leverageAt, type CycleRegression } from "./regression.ts";

export interface MacroScenario {
  values: number[];
  /** The expected common factor, with the confidence interval of that expectation. */
  commonFactor: Required<FittedValue>;
  /** For each rating, at the expected common factor and at the two ends of its interval. */
  defaultProbabilities: Required<FittedValue>[];
  warnings: Notice[];
}

/** `values` has one for each variable, in the units of its series. `path` names them in messages. */
export function macroScenario(
  law: DefaultLaw,
  regression: CycleRegression,
  values: number[],
  path = "values",
): MacroScenario {
  const { terms, variables, residualVariance, critical } = regression;
  const leverage = leverageAt(regression, values);
  if (values.length !== variables.length || !Number.isFinite(leverage)) {
    const names = variables.map(({ name }) => name);
    throw badInput(`${path} needs one finite number for each of ${someOf(names)}, but is [${values.join(", ")}].`, {
      reason: "MACRO_VALUES",
      path,
      values: { variables: names },
    });
  }
  const value = dot(
    terms.map(({ coefficient }) => coefficient),
    [1, ...values],
  );
  const margin = critical * Math.sqrt(residualVariance * leverage);
  const [expected, best, worst] = [0, margin, -margin].map((shift) => defaultProbabilities(law, value + shift));
  return {
    values,
    commonFactor: { value, lower: value - margin, upper: value + margin },
    defaultProbabilities: expected.map((value, rating) => ({ value, lower: best[rating], upper: worst[rating] })),
    warnings: [...extrapolationWarnings(regression, values, path), ...regression.warnings],
  };
}

function extrapolationWarnings(regression: CycleRegression, values: number[], path: string): Notice[] {
  const { variables } = regression;
  const outside = variables.flatMap(({ name, lowest, highest }, k) => {
    if (values[k] >= lowest && values[k] <= highest) return [];
    const message =
      `${inQuotes(name)} at ${values[k]} lies outside the ${toDigits(lowest, 6)} to ${toDigits(highest, 6)} that was ` +
      "seen, so the result extends a straight line beyond the data.";
    const quoted = { variable: name, value: values[k], lowest, highest };
    return [serious(message, { reason: "OUTSIDE_OBSERVED_RANGE", path: `${path}[${k}]`, values: quoted })];
  });
  if (outside.length > 0) return outside;
  const seen = variables[0].values.map((_, period) => variables.map((variable) => variable.values[period]));
  if (seen.some((row) => leverageAt(regression, row) * (1 + 1e-9) >= leverageAt(regression, values))) return [];
  const message = `Each of ${values.join(", ")} has been seen, but no period came near them together.`;
  return [caution(message, { reason: "UNSEEN_COMBINATION", path, values: { values } })];
}
