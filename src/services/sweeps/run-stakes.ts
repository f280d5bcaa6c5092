// A run's stakes are those of its book before any scenario. They are worked out once, and kept with the base's readings.
import { threadTask } from "../../compute/task.ts";
import type { Scenario } from "../../model/spec.ts";
import { shocksNames } from "../../portfolio/assumptions/idle-inputs.ts";
import { stakesOfInputs, type Stake, type Stakes } from "../../portfolio/measures/stakes.ts";
import { perRequestAndKey, type Context } from "../context.ts";
import { costOfBinding } from "../risk/binding-cost.ts";
import { loadPinnedInputs } from "./pinned-inputs.ts";
import { recall } from "./readings.ts";
import type { Run } from "./runs.ts";
import { changesNothing } from "./shocks.ts";

const FIND_STAKES = threadTask("portfolio/measures/stakes", stakesOfInputs);
const known = perRequestAndKey<number, Stakes>();

export const runStakes = (context: Context, run: Run) =>
  known(context, run.id, async () => {
    const [stakes] = await recall(
      context,
      { run: run.id, scenario: run.baseNumber, topic: "stakes" },
      [{}],
      async () => {
        const { inputs } = await loadPinnedInputs(context, run.id);
        return [await context.compute.charge(...costOfBinding(inputs)).plan(FIND_STAKES, inputs)];
      },
    );
    return stakes;
  });

/** Of a default that the scenario brings about or prevents. Undefined if it changes nobody's chance of default. */
export function stakeOfChange(stakes: Stakes, scenario: Scenario): Stake | undefined {
  const { contagionScale = 1, downgradeScale, commonFactor, defaulted, factorShocks } = scenario;
  const movesNames = shocksNames(scenario, "notches") || shocksNames(scenario, "clockScale");
  if (movesNames || !changesNothing({ downgradeScale, commonFactor, defaulted, factorShocks })) return stakes.loss;
  return contagionScale === 1 ? undefined : stakes.contagion;
}
