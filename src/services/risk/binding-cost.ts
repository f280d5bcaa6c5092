import { WORK_PER, type Cost } from "../../common/work.ts";
import type { BookInputs } from "../../portfolio/inputs.ts";

/** Of a usual position's JSON. */
const CHARACTERS_PER_POSITION = 100;

/** What any task on a book costs before its own work: to bind the positions and links to their names. */
export function costOfBinding({ positionsJson, model }: Pick<BookInputs, "positionsJson" | "model">): Cost {
  const rows = positionsJson.length / CHARACTERS_PER_POSITION + (model.links?.length ?? 0);
  return [WORK_PER.boundRow * rows, "laying out the book"];
}
