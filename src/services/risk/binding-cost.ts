import { WORK_PER, type Cost } from "../../common/work.ts";
import type { ModelSpec } from "../../model/spec.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";

/** Of a usual position's JSON. */
const CHARACTERS_PER_POSITION = 100;

/** What any task on a book costs before its own work: to bind the positions and links to their names, and fit those. */
export function costOfBinding({
  positionsJson,
  model,
  revaluation,
}: Pick<RiskInputs, "positionsJson" | "model" | "revaluation">): Cost {
  const rows = positionsJson.length / CHARACTERS_PER_POSITION + (model.links?.length ?? 0);
  return [WORK_PER.boundRow * rows + fitWork(model) + fitWork(revaluation), "laying out the book"];
}

/** Rough, since the names' clocks are not known yet. */
function fitWork({ quotes = [], generator, factors = [] }: ModelSpec = {}): number {
  const perQuote = generator || factors.length > 0 ? WORK_PER.fittedQuote : WORK_PER.boundRow;
  return quotes.length * perQuote * (generator ? 1 + 50 * factors.length : 1);
}
