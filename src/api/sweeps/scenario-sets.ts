import { Ctx, ID, Mutation, ObjectType, Resolver } from "type-graphql";
import type { Context } from "../../services/context.ts";
import * as sets from "../../services/sweeps/scenario-sets.ts";
import { Has, Takes } from "../common/decorators.ts";
import { NEW_VERSION_KEY, Versioned, versionsOf } from "../common/versions.ts";
import { ScenarioInput } from "../models/scenario-input.ts";

@ObjectType("ScenarioSet", { description: "Scenarios for sweeps. Saving under the same key makes the next version." })
class ScenarioSetType extends Versioned {
  @Has(() => [ScenarioInput], "In the order given.")
  scenarios!: ScenarioInput[];
}

export const ScenarioSetVersionResolver = versionsOf({
  type: ScenarioSetType,
  typeName: "ScenarioSet",
  field: "scenarioSet",
  plural: "scenario sets",
  usedByRuns: true,
  find: sets.findScenarioSet,
  list: sets.listScenarioSets,
  remove: sets.deleteScenarioSet,
});

@Resolver()
export class ScenarioSetResolver {
  @Mutation(() => ScenarioSetType, { description: "Stores scenarios, for use as `scenarioSet` in startSweep." })
  saveScenarioSet(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("scenarios", () => [ScenarioInput], "The names in them are checked when a sweep uses them.")
    scenarios: ScenarioInput[],
  ) {
    return sets.saveScenarioSet(context, key, scenarios);
  }
}
