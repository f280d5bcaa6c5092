// The cycle's index, regressed on macroeconomic series. A posterior mean m with variance v is shrunk towards zero,
// which would flatten the slopes. So m / (1 − v) is regressed, with the weights 1 − v.
import betainc from "@stdlib/math-base-special-betainc";
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { badInput, listSome, inQuotes, someOf } from "../../../common/errors.ts";
import { range, sum } from "../../../common/lists.ts";
import { caution, serious, type Notice } from "../../../common/notices.ts";
import { toDigits } from "../../../common/numbers.ts";
import { dot, identity, rowTimes, solve, tabulate, type Matrix } from "../../../numerics/matrix.ts";
import { SIGNIFICANCE } from "../inference.ts";
import type { CorrelationFit } from "./asset-correlation.ts";
import { alignSeries, type MacroSeries } from "./macro-series.ts";

export interface RegressionTerm {
  name: string;
  coefficient: number;
  standardError: number;
  lower: number;
  upper: number;
}

/** A variable's values in the periods that were fitted. */
export interface MacroVariable {
  name: string;
  lowest: number;
  highest: number;
  /** With the regression's weights. */
  mean: number;
  values: number[];
}

export interface CycleRegression {
  /** The intercept, then the variables. */
  terms: RegressionTerm[];
  variables: MacroVariable[];
  /** The line's index for each period. */
  fitted: number[];
  rSquared: number;
  /** Of the F test that every slope is zero. */
  pValue: number;
  /** The variance of the common factor about the fitted line. */
  residualVariance: number;
  /** Student's quantile for the level of the intervals. */
  critical: number;
  /** The sum of the weights, and the inverse of the variables' weighted sums of products about their means. */
  totalWeight: number;
  inverseProducts: Matrix;
  warnings: Notice[];
}

const MOST_VARIABLES = 50;
/** Variance inflation factors: 1 / (1 − R²) of one variable on the others. */
const [NEARLY_COLLINEAR, COLLINEAR] = [10, 1e8];
const WEAK_R_SQUARED = 0.25;
const PERIODS_PER_VARIABLE = 5;

export function regressCycle(
  input: Pick<CorrelationFit, "periods" | "level"> & { series: MacroSeries },
): CycleRegression {
  const { periods, level, series } = input;
  const names = series.variables;
  const freedom = periods.length - names.length - 1;
  checkSizes(names.length, periods.length);
  const { columns, warnings } = alignSeries(
    periods.map(({ period }) => period),
    series,
  );
  const weights = periods.map(({ standardDeviation }) => Math.max(0, 1 - standardDeviation ** 2));
  const totalWeight = sum(weights);
  if (totalWeight < 1e-6) {
    throw badInput("The correlation is zero, so there is no cycle for the series to explain. Leave out regression.", {
      reason: "NO_CYCLE",
      path: "series",
    });
  }
  const meanOf = (values: number[]) => dot(weights, values) / totalWeight;
  const centred = (values: number[]) => {
    const mean = meanOf(values);
    return values.map((value, k) => Math.sqrt(weights[k]) * (value - mean));
  };
  const variables = columns.map((values, k) => {
    return { name: names[k], lowest: Math.min(...values), highest: Math.max(...values), mean: meanOf(values), values };
  });
  const indexes = periods.map(({ index }, k) => (weights[k] > 0 ? index / weights[k] : 0));
  const [x, y] = [columns.map(centred), centred(indexes)];
  const { inverseProducts, inflations } = invertProducts(x, variables);
  const slopes = rowTimes(
    x.map((column) => dot(column, y)),
    inverseProducts,
  );
  const residuals = rowTimes(slopes, x).map((explained, k) => y[k] - explained);
  const residualVariance = dot(residuals, residuals) / freedom;
  const unexplained = dot(y, y) > 0 ? Math.min(1, dot(residuals, residuals) / dot(y, y)) : 1;
  const critical = tQuantile((1 + level) / 2, freedom);
  const term = (name: string, coefficient: number, leverage: number) => {
    const standardError = Math.sqrt(residualVariance * leverage);
    const margin = critical * standardError;
    return { name, coefficient, standardError, lower: coefficient - margin, upper: coefficient + margin };
  };
  const design = { variables, totalWeight, inverseProducts };
  const means = variables.map(({ mean }) => mean);
  const intercept = meanOf(indexes) - dot(slopes, means);
  const regression = {
    ...design,
    terms: [
      term("intercept", intercept, leverageAt(design, range(names.length).fill(0))),
      ...names.map((name, k) => term(name, slopes[k], inverseProducts[k][k])),
    ],
    fitted: rowTimes(slopes, columns).map((part) => intercept + part),
    rSquared: 1 - unexplained,
    pValue: betainc(unexplained, freedom / 2, names.length / 2),
    residualVariance,
    critical,
  };
  return { ...regression, warnings: [...regressionWarnings(regression, inflations, periods.length), ...warnings] };
}

/** The variance of the fitted line at `values`, in units of the residual variance. */
export function leverageAt(
  design: Pick<CycleRegression, "variables" | "totalWeight" | "inverseProducts">,
  values: number[],
): number {
  const distances = design.variables.map(({ mean }, k) => values[k] - mean);
  return 1 / design.totalWeight + dot(rowTimes(distances, design.inverseProducts), distances);
}

function checkSizes(variables: number, periods: number): void {
  const most = Math.min(MOST_VARIABLES, periods - 2);
  if (variables >= 1 && variables <= most) return;
  throw badInput(`series has ${variables} variables, but ${periods} periods allow 1 to ${most}.`, {
    reason: "VARIABLE_COUNT",
    path: "series",
    values: { variables, periods, most },
  });
}

/** Through the correlation matrix, so that the variables' units do not matter. Refuses collinear variables. */
function invertProducts(columns: number[][], variables: MacroVariable[]) {
  const norms = columns.map((column) => Math.hypot(...column));
  const inverseOfFirst = (size: number) =>
    solve(
      tabulate(size, size, (i, j) => dot(columns[i], columns[j]) / (norms[i] * norms[j])),
      identity(size),
    );
  let inverse: Matrix = [];
  variables.forEach(({ name, lowest, highest }, k) => {
    inverse = inverseOfFirst(k + 1) ?? [];
    if (highest > lowest && Math.abs(inverse[k]?.[k]) < COLLINEAR) return;
    const others = someOf(variables.slice(0, k).map((other) => other.name));
    const fault = highest > lowest && k > 0 ? `is collinear with ${others}` : "is the same in every period";
    throw badInput(`The series ${inQuotes(name)} ${fault}, so it can have no effect of its own. Leave it out.`, {
      reason: "COLLINEAR_SERIES",
      path: "series",
      values: { variable: name },
    });
  });
  return {
    inverseProducts: inverse.map((row, i) => row.map((entry, j) => entry / (norms[i] * norms[j]))),
    inflations: inverse.map((row, k) => row[k]),
  };
}

function regressionWarnings(fit: Omit<CycleRegression, "warnings">, inflations: number[], periods: number): Notice[] {
  const { rSquared, pValue, variables } = fit;
  const warnings: Notice[] = [];
  if (pValue > SIGNIFICANCE || rSquared < WEAK_R_SQUARED) {
    const message =
      `The relation is weak: the series explain ${Math.round(100 * rSquared)}% of the cycle, with a p-value of ` +
      `${toDigits(pValue, 2)}. A year with given macro values may be far worse than its expected index.`;
    warnings.push(serious(message, { reason: "WEAK_RELATION", path: "series", values: { rSquared, pValue } }));
  }
  const tangled = variables.filter((_, k) => inflations[k] > NEARLY_COLLINEAR).map(({ name }) => name);
  if (tangled.length > 0) {
    const message = `These series nearly follow from the others, so their coefficients are unsure: ${listSome(tangled.map(inQuotes))}.`;
    warnings.push(caution(message, { reason: "NEARLY_COLLINEAR", path: "series", values: { variables: tangled } }));
  }
  if (periods < PERIODS_PER_VARIABLE * variables.length) {
    const message = `${periods} periods are few for ${variables.length} variables, so part of the fit is chance. Use fewer.`;
    const values = { periods, variables: variables.length };
    warnings.push(caution(message, { reason: "MANY_VARIABLES", path: "series", values }));
  }
  return warnings;
}
