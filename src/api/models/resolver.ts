import { Args, Ctx, FieldResolver, ID, Mutation, ObjectType, Query, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import * as models from "../../services/models/models.ts";
import { storedFields } from "../../services/models/stored-fields.ts";
import { connectionOf, pageRequest } from "../common/connection.ts";
import { MayHave, Takes } from "../common/decorators.ts";
import {
  ExactVersionArgs,
  NEW_VERSION_KEY,
  VersionArgs,
  Versioned,
  VersionListArgs,
  VersionReferenceType,
} from "../common/versions.ts";
import { ModelDefinition, ModelInput } from "./inputs.ts";

@ObjectType("StoredModel", { description: "Immutable. Saving under the same key makes the next version." })
export class StoredModelType extends Versioned {
  @MayHave(() => VersionReferenceType, "The calibration that it uses, pinned when the model was saved.")
  calibration?: VersionReferenceType;
}

const StoredModelConnection = connectionOf("StoredModel", StoredModelType);

@Resolver(() => StoredModelType)
export class ModelResolver {
  @Query(() => StoredModelType, { nullable: true, description: "The latest version unless one is named." })
  model(@Ctx() context: Context, @Args(() => VersionArgs) reference: VersionArgs) {
    return models.findModel(context, reference);
  }

  @Query(() => StoredModelConnection, { description: "Stored models by key, newest version first." })
  models(@Ctx() context: Context, @Args(() => VersionListArgs) args: VersionListArgs) {
    return models.listModels(context, args, pageRequest(args, context.limits));
  }

  @Mutation(() => StoredModelType, { description: "Checks and stores a model, for use as `base` in a ModelInput." })
  saveModel(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("model", () => ModelInput, "The model.") model: ModelInput,
  ) {
    return models.saveModel(context, key, model);
  }

  @Mutation(() => Boolean, { description: "Deletes one version, unless a run uses it." })
  deleteModel(@Ctx() context: Context, @Args(() => ExactVersionArgs) reference: ExactVersionArgs) {
    return models.deleteModel(context, reference);
  }

  @FieldResolver(() => ModelDefinition, { description: "Its fields, with any base merged in." })
  definition(@Ctx() context: Context, @Root() model: models.StoredModel) {
    return storedFields(context, model.id);
  }
}
