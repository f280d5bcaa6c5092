import { evenCuts, range } from "../../common/lists.ts";
import { WORK_SIZE } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import type { Network } from "../../model/network.ts";
import { fitToQuotes, fitWork } from "../../pricing/quotes/fit.ts";
import type { Computing } from "../context.ts";

const FIT = threadTask("pricing/quotes/fit", fitToQuotes);

/** `fitToQuotes`, shared among the threads. */
export async function fitOnThreads(context: Computing, network: Network): Promise<Network> {
  const quoted = network.names.filter(({ quotes }) => quotes);
  if (quoted.length === 0) return network;
  const work = fitWork(network);
  const charged = context.compute.charge(work, `a fit to the quotes of ${quoted.length} names`);
  const cuts = evenCuts(quoted.length, Math.min(quoted.length, Math.ceil(work / WORK_SIZE.task)));
  const parts = await Promise.all(
    range(cuts.length - 1).map((part) =>
      charged.plan(FIT, { ...network, links: [], names: quoted.slice(cuts[part], cuts[part + 1]) }),
    ),
  );
  const fitted = parts.flatMap(({ names }) => names);
  let next = 0;
  const names = network.names.map((name) => {
    if (!name.quotes) return name;
    const { quotes, clockSteps } = fitted[next++];
    return { ...name, quotes, clockSteps };
  });
  return { ...network, names };
}
