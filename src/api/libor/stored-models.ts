import { Ctx, FieldResolver, ID, Mutation, ObjectType, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import * as stored from "../../services/libor/stored-models.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { NumericsInput } from "../common/estimate.ts";
import { NEW_VERSION_KEY, VersionedModel, versionsOf } from "../common/versions.ts";
import { LiborModelDefinition, LiborModelInput } from "./inputs.ts";
import { LIBOR_NUMERICS, LiborPricerType } from "./pricer.ts";

@ObjectType("StoredLiborModel", { description: "Immutable. Saving under the same key makes the next version." })
class StoredLiborModelType extends VersionedModel {}

export const LiborModelVersionResolver = versionsOf({
  type: StoredLiborModelType,
  typeName: "StoredLiborModel",
  field: "liborModel",
  plural: "Libor models",
  usedByRuns: false,
  find: stored.findLiborModel,
  list: stored.listLiborModels,
  remove: stored.deleteLiborModel,
});

@Resolver(() => StoredLiborModelType)
export class LiborModelResolver {
  @Mutation(() => StoredLiborModelType, { description: "Checks and stores a Libor model." })
  saveLiborModel(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("model", () => LiborModelInput, "The model.") model: LiborModelInput,
  ) {
    return stored.saveLiborModel(context, key, model);
  }

  @FieldResolver(() => LiborModelDefinition, { description: "Its fields, as they were given." })
  definition(@Root() model: stored.StoredLiborModel) {
    return stored.definitionOf(model);
  }

  @FieldResolver(() => LiborPricerType, { description: "Prices contracts in this model." })
  pricer(
    @Ctx() context: Context,
    @Root() model: stored.StoredLiborModel,
    @MayTake("numerics", () => NumericsInput, LIBOR_NUMERICS) numerics?: NumericsInput,
  ) {
    return stored.openStoredLiborPricer(context, model, numerics);
  }
}
