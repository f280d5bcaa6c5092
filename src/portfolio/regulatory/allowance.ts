// The allowance for expected credit losses of IFRS 9, weighted over scenarios.
import {
  checkBetween,
  checkFraction,
  checkInteger,
  checkLabel,
  indexDistinct,
  LONGEST_TIME,
} from "../../common/checks.ts";
import { badInput, ObligoError, inQuotes } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import type { Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { exposureAtDefault, lossAtDefault } from "../../model/exposure.ts";
import { MOST_RATINGS } from "../../model/generator.ts";
import { defaultRating } from "../../model/network.ts";
import { applyScenario, LARGEST_COMMON_FACTOR, nameShocks, shiftRecovery } from "../../model/scenario.ts";
import type { ModelSpec, Scenario } from "../../model/spec.ts";
import { bindBook, recoveryOf, type Book } from "../book.ts";
import type { BookInputs } from "../inputs.ts";
import { cycleNotices, sharedNotices } from "./assumptions.ts";
import { yearlyHazards } from "./default-curves.ts";
import { discountedLoss } from "./discounted-loss.ts";
import { stagesOf, type StagingRules } from "./stages.ts";

export interface WeightedScenario {
  name: string;
  weight: number;
  /** The common factor of the model's copula in each coming year. Later years are unconditional. */
  cycle?: number[];
  scenario?: Scenario;
}

export interface AllowanceSettings extends StagingRules {
  scenarios?: WeightedScenario[];
}

/** One entry for each live position, in the book's order. */
export interface AllowanceColumns {
  stage: Uint8Array;
  exposureAtDefault: Float64Array;
  /** Weighted over the scenarios. */
  allowance: Float64Array;
}

export interface Allowance {
  allowance: number;
  stages: { stage: number; positionCount: number; exposureAtDefault: number; allowance: number }[];
  scenarios: { name: string; weight: number; allowance: number }[];
  columns: AllowanceColumns;
  warnings: Notice[];
}

const ONE_SCENARIO: WeightedScenario[] = [{ name: "Base", weight: 1 }];
/** Thirds that are written to six places miss 1 by less. */
const ROUNDING_OF_WEIGHTS = 2e-6;

export function checkAllowanceSettings(
  { notches, scenarios = ONE_SCENARIO }: AllowanceSettings,
  model: ModelSpec,
): void {
  checkInteger("input.notches", notches, 1, MOST_RATINGS);
  scenarios.forEach(({ name, weight, cycle = [], scenario }, index) => {
    const path = `input.scenarios[${index}]`;
    checkLabel(`${path}.name`, name);
    checkFraction(`${path}.weight`, weight);
    if (cycle.length === 0) return;
    const refuse = (reason: string, fault: string) =>
      badInput(`${path}.cycle ${fault}`, { reason, path: `${path}.cycle` });
    if (cycle.length > LONGEST_TIME)
      throw refuse("TOO_LONG", `has more than ${LONGEST_TIME} years. Give one value a year.`);
    cycle.forEach((z, year) =>
      checkBetween(`${path}.cycle[${year}]`, z, -LARGEST_COMMON_FACTOR, LARGEST_COMMON_FACTOR),
    );
    if (!model.copula || model.copula.degreesOfFreedom !== undefined) {
      throw refuse("NEEDS_COPULA", "needs a Gaussian copula. Give model.copula, without degreesOfFreedom.");
    }
    if (scenario?.commonFactor !== undefined) {
      throw refuse(
        "CYCLE_WITH_COMMON_FACTOR",
        "and its scenario's commonFactor both fix the copula's factor. Give one.",
      );
    }
  });
  indexDistinct(
    "input.scenarios",
    scenarios.map(({ name }) => name),
  );
  const total = sum(scenarios.map(({ weight }) => weight));
  if (Math.abs(total - 1) <= ROUNDING_OF_WEIGHTS) return;
  throw badInput(`The weights of input.scenarios must sum to 1, but sum to ${toDigits(total, 12)}.`, {
    reason: "WEIGHTS_NOT_ONE",
    path: "input.scenarios",
    values: { total },
  });
}

/** The settings must have passed `checkAllowanceSettings`. */
export function expectedCreditLoss(task: AllowanceSettings & { inputs: BookInputs }): Allowance {
  const { inputs, scenarios = ONE_SCENARIO } = task;
  const book = bindBook(inputs);
  const { holdings } = book;
  const warnings: Notice[] = [];
  const stage = stagesOf(book, task, warnings);
  const horizons = Float64Array.from(holdings, ({ maturity = 1 }, row) =>
    stage[row] === 2 ? maturity : Math.min(1, maturity),
  );
  const years = Math.min(LONGEST_TIME, Math.ceil(horizons.reduce((most, horizon) => Math.max(most, horizon), 1)));
  const columns: AllowanceColumns = {
    stage,
    exposureAtDefault: Float64Array.from(holdings, ({ position }) => exposureAtDefault(position)),
    allowance: new Float64Array(holdings.length),
  };
  warnings.push(...sharedNotices(inputs.model, book, years));
  const totalWeight = sum(scenarios.map(({ weight }) => weight));
  const byScenario = scenarios.map(({ name, weight, cycle, scenario }, index) => {
    const stressed = scenario ? underScenario(book, scenario, name, index) : book;
    if (scenario) warnings.push(...sharedNotices(inputs.model, stressed, years, scenario));
    warnings.push(...cycleNotices(stressed, years, index, cycle));
    const allowances = allowancesIn(stressed, { stage, horizons, years, cycle });
    allowances.forEach((allowance, row) => (columns.allowance[row] += (weight / totalWeight) * allowance));
    return { name, weight, allowance: sum(allowances) };
  });
  return { allowance: sum(columns.allowance), stages: stageTotals(columns), scenarios: byScenario, columns, warnings };
}

/** A refusal says which of the scenarios it is about. */
function underScenario(book: Book, scenario: Scenario, name: string, index: number): Book {
  const { unstressed } = book;
  try {
    const shockOf = nameShocks(unstressed, scenario);
    const holdings = book.holdings.map((holding) => {
      const { recoveryShift } = shockOf(unstressed.names[holding.name]);
      if (holding.recovery === undefined || recoveryShift === 0) return holding;
      return { ...holding, recovery: shiftRecovery(holding.recovery, recoveryShift) };
    });
    return { ...book, network: applyScenario(unstressed, scenario), holdings };
  } catch (error) {
    if (!(error instanceof ObligoError)) throw error;
    const { code, message, reason, path, values } = error;
    const ownPath = path?.startsWith("scenario") ? `input.scenarios[${index}].${path}` : path;
    throw new ObligoError(code, `In the scenario ${inQuotes(name)}: ${message}`, { reason, path: ownPath, values });
  }
}

interface Periods {
  stage: Uint8Array;
  horizons: Float64Array;
  years: number;
  cycle?: number[];
}

function allowancesIn({ network, holdings }: Book, { stage, horizons, years, cycle }: Periods): Float64Array {
  // Most positions are in stage 1, and need one year only.
  const [oneYear, lifetime] = [1, years].map((length) => yearlyHazards(network, length, cycle));
  const isLive = (place: number) => network.names[place].rating !== defaultRating(network);
  return Float64Array.from(holdings, (holding, row) => {
    const { position, name, maturity } = holding;
    const recovery = recoveryOf(network, holding, network.names[name].lastLiveRating);
    const share = holding.share > 0 && isLive(holding.guarantor) ? holding.share : 0;
    if (stage[row] === 3 || !isLive(name)) return (1 - share) * lossAtDefault(position, recovery);
    const hazardsOf = stage[row] === 1 ? oneYear : lifetime;
    const guarantor = share > 0 ? hazardsOf(network.names[holding.guarantor]) : undefined;
    const debtor = hazardsOf(network.names[name]);
    return discountedLoss({ position, recovery, maturity, horizon: horizons[row], debtor, guarantor, share });
  });
}

function stageTotals({ stage, exposureAtDefault, allowance }: AllowanceColumns): Allowance["stages"] {
  const totals = [1, 2, 3].map((stage) => ({ stage, positionCount: 0, exposureAtDefault: 0, allowance: 0 }));
  stage.forEach((own, row) => {
    totals[own - 1].positionCount++;
    totals[own - 1].exposureAtDefault += exposureAtDefault[row];
    totals[own - 1].allowance += allowance[row];
  });
  return totals;
}
