import { range } from "../../common/lists.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Swap } from "../../pricing/contracts/swaps.ts";
import type { Results } from "../../pricing/valuer.ts";
import type { Computing } from "../context.ts";
import { chargeRows, required } from "../pricing/batching.ts";
import { askPricer, idOf, type Pricer } from "../pricing/pricer.ts";

/** Changes in a swap's value to the buyer. */
export interface NameSensitivity {
  name: string;
  /** When all of the name's quotes rise by one basis point. Null if it has none. */
  cs01: Estimate | null;
  /** When the name defaults now, with its effects. */
  jumpToDefault: Estimate;
}

/** Each task values the unchanged swap again, and then two changed ones for each of its names. */
const NAMES_PER_TASK = 4;

export async function sensitivities(
  context: Computing,
  pricer: Pricer,
  field: string,
  swap: Swap,
): Promise<NameSensitivity[]> {
  const { members } = swap;
  chargeRows(context, 2 * members.length, "sensitivities");
  const results = await pricer.watch.over(field, changesOf(context, beforeScenarios(pricer), swap));
  return members.map((place, member) => ({
    name: idOf(pricer, place),
    cs01: pricer.setting.network.names[place].quotes ? required(results[2 * member]) : null,
    jumpToDefault: required(results[2 * member + 1]),
  }));
}

/** The same pricer, with even its first scenario left for the threads to apply. */
function beforeScenarios(pricer: Pricer): Pricer {
  const { setting, unstressed, given } = pricer;
  return {
    ...pricer,
    setting: { ...setting, network: unstressed, scenarios: [given.scenario ?? {}, ...setting.scenarios] },
  };
}

async function changesOf(context: Computing, pricer: Pricer, swap: Swap): Promise<Results> {
  const atOnce = await askPricer(context, pricer, { kind: "poolSensitivities", swap });
  if (atOnce.length > 0) return atOnce;
  const parts = range(Math.ceil(swap.members.length / NAMES_PER_TASK)).map((part) => {
    const places = swap.members.slice(part * NAMES_PER_TASK, (part + 1) * NAMES_PER_TASK);
    return askPricer(context, pricer, { kind: "sensitivities", swap, places });
  });
  return (await Promise.all(parts)).flat();
}
