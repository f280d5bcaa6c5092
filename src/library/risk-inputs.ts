import { checkDay } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import { groupIdWarnings } from "../model/book-doubts.ts";
import { checkPositions, type Position } from "../model/positions.ts";
import type { RiskInputs } from "../portfolio/inputs.ts";
import { fullNumerics } from "./computing.ts";
import type { RiskOptions } from "./risk.ts";

/** `path` names the day in a refusal. */
export function checkedBook({ positions, asOf }: { positions: Position[]; asOf: Day }, path = "asOf") {
  checkDay(path, asOf);
  checkPositions(positions);
  return { asOf, positionsJson: JSON.stringify(positions), obligorsJson: "[]", notices: groupIdWarnings(positions) };
}

export function riskInputsOf(options: RiskOptions): RiskInputs {
  const { model, revaluation, copula, mode = "DEFAULT", horizon = 1 } = options;
  const { paths, seed } = fullNumerics(options.numerics);
  const dependence = copula && { ...copula, sectorCorrelation: copula.sectorCorrelation ?? 1 };
  return { ...checkedBook(options), model, revaluation, copula: dependence, mode, horizon, paths, seed };
}
