import { Ctx, FieldResolver, ID, Mutation, ObjectType, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import * as models from "../../services/models/models.ts";
import { storedFields } from "../../services/models/stored-fields.ts";
import { Takes } from "../common/decorators.ts";
import { NEW_VERSION_KEY, VersionedModel, versionsOf } from "../common/versions.ts";
import { ModelDefinition, ModelInput } from "./inputs.ts";

@ObjectType("StoredModel", { description: "Immutable. Saving under the same key makes the next version." })
export class StoredModelType extends VersionedModel {}

export const ModelVersionResolver = versionsOf({
  type: StoredModelType,
  typeName: "StoredModel",
  field: "model",
  plural: "models",
  usedByRuns: true,
  find: models.findModel,
  list: models.listModels,
  remove: models.deleteModel,
});

@Resolver(() => StoredModelType)
export class ModelResolver {
  @Mutation(() => StoredModelType, { description: "Checks and stores a model, for use as `base` in a ModelInput." })
  saveModel(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("model", () => ModelInput, "The model.") model: ModelInput,
  ) {
    return models.saveModel(context, key, model);
  }

  @FieldResolver(() => ModelDefinition, { description: "Its fields, with any base merged in." })
  definition(@Ctx() context: Context, @Root() model: models.StoredModel) {
    return storedFields(context, model.id);
  }
}
