import { checkChoice } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import { badInput } from "../common/errors.ts";
import type { Position } from "../model/positions.ts";
import type { LoanTerms } from "../portfolio/changes/loan-price.ts";
import { packAdded } from "../portfolio/changes/proposal.ts";
import { checkLevel, checkRiskSettings } from "../portfolio/inputs.ts";
import { checkMeasure, type Measure } from "../portfolio/measures/measures.ts";
import { explainChange } from "../services/committee/change-steps.ts";
import { valueGuarantees } from "../services/committee/guarantee-simulation.ts";
import { compareProposal } from "../services/committee/proposal.ts";
import { inProcess } from "./computing.ts";
import { BOOK_FIELDS, checkedBook, RISK_FIELDS, riskInputsOf } from "./risk-inputs.ts";
import type { RiskOptions } from "./risk.ts";
import { POSITION, type Fields } from "./unknown-fields.ts";
import { warned, warnedLater } from "./warnings.ts";

export interface ChangeOptions extends Omit<RiskOptions, "scenario"> {
  earlier: { positions: Position[]; asOf: Day };
  /** Of the expected shortfall. */
  level: number;
}

export interface WhatIfOptions extends Omit<RiskOptions, "scenario"> {
  add?: Position[];
  /** Ids of positions. */
  remove?: string[];
}

const UNSTRESSED_FIELDS = Object.fromEntries(Object.entries(RISK_FIELDS).filter(([field]) => field !== "scenario"));
const CHANGE_FIELDS: Fields = { ...UNSTRESSED_FIELDS, earlier: BOOK_FIELDS, level: true };
const WHAT_IF_FIELDS: Fields = { ...UNSTRESSED_FIELDS, add: POSITION, remove: true };

function checkedInputs(options: RiskOptions, fields?: Fields) {
  const inputs = riskInputsOf(options, fields);
  checkRiskSettings(inputs);
  return inputs;
}

/** Why the risk has changed since an earlier book, one cause at a time. */
export async function changeSince(options: ChangeOptions) {
  const { asOf, positionsJson, obligorsJson } = checkedBook(options.earlier, "earlier.asOf");
  const versions = { inputs: checkedInputs(options, CHANGE_FIELDS), earlier: { asOf, positionsJson, obligorsJson } };
  if (versions.earlier.asOf > options.asOf) {
    throw badInput("earlier.asOf is after asOf. Swap the two books.", {
      reason: "VERSION_NOT_EARLIER",
      path: "earlier.asOf",
    });
  }
  const { report } = await explainChange(inProcess().compute, versions, checkLevel("level", options.level));
  return { ...report, ...warned(report.warnings) };
}

/** The book with positions added and removed as the subject, against the book as it is. */
export async function whatIf(options: WhatIfOptions) {
  const { add = [], remove = [] } = options;
  const proposal = {
    inputs: checkedInputs(options, WHAT_IF_FIELDS),
    addedJson: packAdded(add),
    addedObligorsJson: "[]",
    remove,
  };
  const comparison = await compareProposal(inProcess().compute, proposal);
  const measure = async (wanted: Measure) => comparison.measure(checkMeasure(wanted));
  return {
    expectedLoss: () => measure({ kind: "expectedLoss" }),
    valueAtRisk: (level: number) => measure({ kind: "valueAtRisk", level }),
    expectedShortfall: (level: number) => measure({ kind: "expectedShortfall", level }),
    economicCapital: (level: number) => measure({ kind: "economicCapital", level }),
    loanPrice: (hurdleRate: number, level: number, capital: LoanTerms["capital"] = "EXPECTED_SHORTFALL") =>
      comparison.loanPrice({
        hurdleRate,
        level,
        capital: checkChoice("capital", capital, ["EXPECTED_SHORTFALL", "VALUE_AT_RISK"]),
      }),
    ...warnedLater(() => comparison.warnings()),
  };
}

/** What each guarantee saves and adds, the largest net saving first. */
export async function guaranteeValues(options: RiskOptions) {
  const order = { sortBy: "NET_SAVING", descending: true, offset: 0 } as const;
  const { rows, warnings } = await valueGuarantees(
    inProcess().compute,
    checkedInputs(options),
    options.scenario,
    order,
  );
  return { rows, ...warned(warnings) };
}
