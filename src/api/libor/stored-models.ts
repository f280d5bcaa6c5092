import { Args, Ctx, FieldResolver, ID, Mutation, ObjectType, Query, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import * as stored from "../../services/libor/stored-models.ts";
import { connectionOf, pageRequest } from "../common/connection.ts";
import { MayHave, MayTake, Takes } from "../common/decorators.ts";
import { NumericsInput } from "../common/estimate.ts";
import {
  ExactVersionArgs,
  NEW_VERSION_KEY,
  VersionArgs,
  Versioned,
  VersionListArgs,
  VersionReferenceType,
} from "../common/versions.ts";
import { LiborModelDefinition, LiborModelInput } from "./inputs.ts";
import { LIBOR_NUMERICS, LiborPricerType } from "./pricer.ts";

@ObjectType("StoredLiborModel", { description: "Immutable. Saving under the same key makes the next version." })
class StoredLiborModelType extends Versioned {
  @MayHave(() => VersionReferenceType, "The calibration that it uses, pinned when the model was saved.")
  calibration?: VersionReferenceType;
}

const StoredLiborModelConnection = connectionOf("StoredLiborModel", StoredLiborModelType);

@Resolver(() => StoredLiborModelType)
export class LiborModelResolver {
  @Query(() => StoredLiborModelType, { nullable: true, description: "The latest version unless one is named." })
  liborModel(@Ctx() context: Context, @Args(() => VersionArgs) reference: VersionArgs) {
    return stored.findLiborModel(context, reference);
  }

  @Query(() => StoredLiborModelConnection, { description: "Stored Libor models by key, newest version first." })
  liborModels(@Ctx() context: Context, @Args(() => VersionListArgs) args: VersionListArgs) {
    return stored.listLiborModels(context, args, pageRequest(args, context.limits));
  }

  @Mutation(() => StoredLiborModelType, { description: "Checks and stores a Libor model." })
  saveLiborModel(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("model", () => LiborModelInput, "The model.") model: LiborModelInput,
  ) {
    return stored.saveLiborModel(context, key, model);
  }

  @Mutation(() => Boolean, { description: "Deletes one version." })
  deleteLiborModel(@Ctx() context: Context, @Args(() => ExactVersionArgs) reference: ExactVersionArgs) {
    return stored.deleteLiborModel(context, reference);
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
