import { checkChoice, checkDay } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import { groupIdWarnings } from "../model/book-doubts.ts";
import { checkPositions, type Position } from "../model/positions.ts";
import type { RiskInputs } from "../portfolio/inputs.ts";
import { fullNumerics } from "./computing.ts";
import type { RiskOptions } from "./risk.ts";
import {
  COPULA,
  MODEL,
  NUMERICS,
  POSITION,
  SCENARIO,
  unknownFieldNotices,
  type Fields,
  type FieldsOf,
} from "./unknown-fields.ts";

/** `path` names the day in a refusal. */
export function checkedBook({ positions, asOf }: { positions: Position[]; asOf: Day }, path = "asOf") {
  checkDay(path, asOf);
  checkPositions(positions);
  return { asOf, positionsJson: JSON.stringify(positions), obligorsJson: "[]", notices: groupIdWarnings(positions) };
}

/** The book, with a warning about whatever `options` has beyond `fields`. */
export function checkedOptions(options: { positions: Position[]; asOf: Day }, fields: Fields) {
  const book = checkedBook(options);
  return { ...book, notices: [...book.notices, ...unknownFieldNotices(options, fields)] };
}

export const BOOK_FIELDS = { positions: POSITION, asOf: true } as const;

export const RISK_FIELDS = {
  ...BOOK_FIELDS,
  model: MODEL,
  copula: COPULA,
  revaluation: MODEL,
  mode: true,
  horizon: true,
  scenario: SCENARIO,
  numerics: NUMERICS,
} satisfies FieldsOf<RiskOptions>;

export function riskInputsOf(options: RiskOptions, fields: Fields = RISK_FIELDS): RiskInputs {
  const { model, revaluation, copula, horizon = 1 } = options;
  const mode = checkChoice("mode", options.mode ?? "DEFAULT", ["DEFAULT", "MIGRATION"]);
  const { paths, seed } = fullNumerics(options.numerics);
  const dependence = copula && { ...copula, sectorCorrelation: copula.sectorCorrelation ?? 1 };
  return { ...checkedOptions(options, fields), model, revaluation, copula: dependence, mode, horizon, paths, seed };
}
