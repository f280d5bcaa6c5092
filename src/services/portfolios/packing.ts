// A checked book in short pieces of JSON, made on a thread. A million positions then never hold up the event loop.
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import { packList, type Pieces } from "../../compute/long-lists.ts";
import type { LoanBook } from "../../files/book/positions.ts";
import { readPositions, type FileTask, type FileResult } from "../../files/tasks.ts";
import { warnOfLookalikes } from "../../files/values.ts";
import { checkBook } from "../../model/positions.ts";

export interface PackedBook extends Omit<LoanBook, "positions" | "names"> {
  positions: Pieces;
  /** `{id, name}` for each obligor and guarantor, in order of id. */
  obligors: Pieces;
  hasNames: boolean;
}

function packBook({ positions, names, ...rest }: LoanBook): PackedBook {
  const ids = new Set<string>();
  for (const { obligor, guarantor = obligor } of positions) ids.add(obligor).add(guarantor);
  const obligors = [...ids].sort().map((id) => ({ id, name: names?.get(id) }));
  return { ...rest, positions: packList(positions), obligors: packList(obligors), hasNames: names !== undefined };
}

export function packGivenPositions({ positions, reportingDate }: Pick<LoanBook, "positions" | "reportingDate">): {
  book: PackedBook;
  warnings: Notice[];
} {
  const { warnings, ...totals } = checkBook(positions, reportingDate);
  for (const field of ["sector", "group"] as const) {
    warnOfLookalikes(
      `${field}s`,
      positions.map((position) => position[field]),
      warnings,
      "positions",
    );
  }
  return { book: packBook({ ...totals, positions }), warnings };
}

export function readPackedBook(task: FileTask & { reportingDate?: Day }): FileResult<PackedBook> {
  const reading = readPositions(task);
  return reading.problem === undefined ? { report: reading.report, content: packBook(reading.content) } : reading;
}

/** For a preview, which needs the report alone. */
export function checkBookFile(task: FileTask & { reportingDate?: Day }): FileResult<null> {
  const reading = readPositions(task);
  return reading.problem === undefined ? { report: reading.report, content: null } : reading;
}
