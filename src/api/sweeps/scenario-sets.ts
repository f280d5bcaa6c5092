import { Args, Ctx, ID, Mutation, ObjectType, Query, Resolver } from "type-graphql";
import type { Context } from "../../services/context.ts";
import * as sets from "../../services/sweeps/scenario-sets.ts";
import { connectionOf, pageRequest } from "../common/connection.ts";
import { Has, Takes } from "../common/decorators.ts";
import { ExactVersionArgs, NEW_VERSION_KEY, VersionArgs, Versioned, VersionListArgs } from "../common/versions.ts";
import { ScenarioInput } from "../models/scenario-input.ts";

@ObjectType("ScenarioSet", { description: "Scenarios for sweeps. Saving under the same key makes the next version." })
class ScenarioSetType extends Versioned {
  @Has(() => [ScenarioInput], "In the order given.")
  scenarios!: ScenarioInput[];
}

const ScenarioSetConnection = connectionOf("ScenarioSet", ScenarioSetType);

@Resolver()
export class ScenarioSetResolver {
  @Query(() => ScenarioSetType, { nullable: true, description: "The latest version unless one is named." })
  scenarioSet(@Ctx() context: Context, @Args(() => VersionArgs) reference: VersionArgs) {
    return sets.findScenarioSet(context, reference);
  }

  @Query(() => ScenarioSetConnection, { description: "Stored scenario sets by key, newest version first." })
  scenarioSets(@Ctx() context: Context, @Args(() => VersionListArgs) args: VersionListArgs) {
    return sets.listScenarioSets(context, args, pageRequest(args, context.limits));
  }

  @Mutation(() => ScenarioSetType, { description: "Stores scenarios, for use as `scenarioSet` in startSweep." })
  saveScenarioSet(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("scenarios", () => [ScenarioInput], "The names in them are checked when a sweep uses them.")
    scenarios: ScenarioInput[],
  ) {
    return sets.saveScenarioSet(context, key, scenarios);
  }

  @Mutation(() => Boolean, { description: "Deletes one version, unless a run uses it." })
  deleteScenarioSet(@Ctx() context: Context, @Args(() => ExactVersionArgs) reference: ExactVersionArgs) {
    return sets.deleteScenarioSet(context, reference);
  }
}
