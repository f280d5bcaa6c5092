import type { Day } from "../common/days.ts";
import { rowOf } from "../common/lists.ts";
import { isLive } from "../model/exposure.ts";
import type { Position } from "../model/positions.ts";
import type { ModelSpec, Scenario } from "../model/spec.ts";
import * as allowance from "../portfolio/regulatory/allowance.ts";
import * as capital from "../portfolio/regulatory/capital.ts";
import * as large from "../portfolio/regulatory/large-exposures.ts";
import { BOOK_FIELDS, checkedBook, checkedOptions } from "./risk-inputs.ts";
import { MODEL, SCENARIO, type FieldsOf } from "./unknown-fields.ts";
import { warned } from "./warnings.ts";

export type { WeightedScenario } from "../portfolio/regulatory/allowance.ts";
export type { LargeExposure } from "../portfolio/regulatory/large-exposures.ts";

interface DatedBook {
  positions: Position[];
  /** YYYY-MM-DD. The positions' maturities count from it. */
  asOf: Day;
}

export interface CapitalOptions extends DatedBook {
  model: ModelSpec;
  scenario?: Scenario;
}

export interface CreditLossOptions extends DatedBook, Partial<allowance.AllowanceSettings> {
  model: ModelSpec;
}

export interface LargeExposureOptions extends DatedBook {
  tier1: number;
  /** A fraction of `tier1`. 0.1 if omitted. */
  threshold?: number;
  /** Needed only if a guarantor is in default under a rating other than the usual ones, such as D. */
  model?: ModelSpec;
}

const CAPITAL_FIELDS = { ...BOOK_FIELDS, model: MODEL, scenario: SCENARIO } satisfies FieldsOf<CapitalOptions>;
const ALLOWANCE_FIELDS = {
  ...BOOK_FIELDS,
  model: MODEL,
  notches: true,
  lowRiskRating: true,
  scenarios: { name: true, weight: true, cycle: true, scenario: SCENARIO },
} satisfies FieldsOf<CreditLossOptions>;

const liveRows = <Column extends string>({ positions, asOf }: DatedBook, columns: Record<Column, ArrayLike<number>>) =>
  positions
    .filter((position) => isLive(position, asOf))
    .map(({ id, obligor }, row) => ({ id, obligor, ...rowOf(columns, row) }));

/** Basel's internal-ratings formulas, in total and for each live position. */
export function irbCapital(options: CapitalOptions) {
  const { model, scenario } = options;
  const inputs = { ...checkedOptions(options, CAPITAL_FIELDS), model };
  const { columns, warnings, ...totals } = capital.irbCapital({ inputs, scenario });
  return { ...totals, positions: liveRows(options, columns), ...warned(warnings) };
}

/** The IFRS 9 allowance: in total, by stage, by scenario and for each live position. */
export function expectedCreditLoss(options: CreditLossOptions) {
  const { model, notches = 2, lowRiskRating, scenarios } = options;
  const task = { inputs: { ...checkedOptions(options, ALLOWANCE_FIELDS), model }, notches, lowRiskRating, scenarios };
  allowance.checkAllowanceSettings(task, model);
  const { columns, warnings, ...totals } = allowance.expectedCreditLoss(task);
  return { ...totals, positions: liveRows(options, columns), ...warned(warnings) };
}

/** The groups of connected clients that reach the threshold, largest first. */
export function largeExposures(options: LargeExposureOptions): large.LargeExposure[] {
  const limits = { tier1: options.tier1, threshold: options.threshold ?? 0.1 };
  large.checkExposureLimits(limits);
  return large.largeExposures({ inputs: { ...checkedBook(options), model: options.model ?? {} }, ...limits });
}
