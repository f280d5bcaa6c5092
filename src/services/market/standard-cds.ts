import { limitExceeded } from "../../common/errors.ts";
import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import { periodsOf, valueStandardCds, type StandardCdsRequest } from "../../pricing/standard-cds/standard-cds.ts";
import type { Computing } from "../context.ts";

const MOST_ENTRIES = { quotes: 200, discountCurve: 20_000 };

const VALUE = threadTask("pricing/standard-cds/standard-cds", valueStandardCds);

export function standardCds(context: Computing, request: StandardCdsRequest) {
  for (const list of ["quotes", "discountCurve"] as const) {
    const [path, count, high] = [`market.${list}`, request.market[list].length, MOST_ENTRIES[list]];
    if (count <= high) continue;
    throw limitExceeded(`${path} has ${count} entries. Give at most ${high}.`, {
      reason: "TOO_MANY",
      path,
      values: { count, high },
    });
  }
  const work = WORK_PER.bootstrappedPeriod * periodsOf(request);
  return context.compute.runSmall(VALUE, request, work, `a CDS on ${request.market.quotes.length} quotes`);
}
