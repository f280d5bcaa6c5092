import { Args, ArgsType, Ctx, ID, Int, Mutation, ObjectType, Query, Resolver, type ClassType } from "type-graphql";
import type { Notice } from "../../common/notices.ts";
import type { Context } from "../../services/context.ts";
import type { Page, PageRequest } from "../../store/pages.ts";
import type { VersionFilter } from "../../store/version-lists.ts";
import type { VersionReference } from "../../store/versions.ts";
import { connectionOf, PageArgs, pageRequest } from "./connection.ts";
import { Has, MayHave } from "./decorators.ts";
import { DateTimeScalar } from "./scalars.ts";

@ObjectType("VersionReference", { description: "Names one stored version." })
export class VersionReferenceType {
  @Has(() => ID, "The key that it was saved under.")
  key!: string;

  @Has(() => Int, "From 1. A number is never given out twice under one key.")
  version!: number;
}

/** The fields of everything that is stored as immutable versions. */
@ObjectType()
export abstract class Versioned extends VersionReferenceType {
  @Has(() => DateTimeScalar, "When this version was saved.")
  createdAt!: Date;

  @Has(() => String, "Who saved it: the name of an API key, or `local`.")
  createdBy!: string;

  @Has(() => [String], "What was assumed, repaired or set aside when it was made.")
  warnings!: Notice[];
}

/** The fields of a stored model of any kind. */
@ObjectType()
export abstract class VersionedModel extends Versioned {
  @MayHave(() => VersionReferenceType, "The calibration that it uses, pinned when the model was saved.")
  calibration?: VersionReferenceType;
}

@ArgsType()
export class VersionArgs implements VersionReference {
  @Has(() => ID, "The key that it was saved under.")
  key!: string;

  @MayHave(() => Int, "The latest if omitted.")
  version?: number;
}

@ArgsType()
export class ExactVersionArgs implements Required<VersionReference> {
  @Has(() => ID, "The key that it was saved under.")
  key!: string;

  @Has(() => Int, "Which version.")
  version!: number;
}

@ArgsType()
export class VersionListArgs extends PageArgs implements VersionFilter {
  @MayHave(() => ID, "Only the versions of this key.")
  key?: string;

  @MayHave(() => String, "Only keys that contain this text, in any case.")
  search?: string;

  @Has(() => Boolean, "Only the latest version of each key.", false)
  latestOnly!: boolean;
}

export const NEW_VERSION_KEY = "The key to save under. Saving under a key in use makes its next version.";

interface VersionedKind {
  type: ClassType;
  typeName: string;
  /** In the singular, as in `scenarioSet`, `scenarioSets` and `deleteScenarioSet`. */
  field: string;
  /** For descriptions. */
  plural: string;
  usedByRuns: boolean;
  find: (context: Context, reference: VersionReference) => Promise<unknown>;
  list: (context: Context, filter: VersionFilter, page: PageRequest) => Promise<Page<unknown>>;
  remove: (context: Context, reference: Required<VersionReference>) => Promise<boolean>;
}

/** The resolver that looks up, lists and deletes the versions of one kind. */
export function versionsOf({
  type,
  typeName,
  field,
  plural,
  usedByRuns,
  find,
  list,
  remove,
}: VersionedKind): ClassType {
  const connection = connectionOf(typeName, type);

  @Resolver()
  class VersionResolver {
    @Query(() => type, { name: field, nullable: true, description: "The latest version unless one is named." })
    one(@Ctx() context: Context, @Args(() => VersionArgs) reference: VersionArgs) {
      return find(context, reference);
    }

    @Query(() => connection, { name: `${field}s`, description: `Stored ${plural} by key, newest version first.` })
    many(@Ctx() context: Context, @Args(() => VersionListArgs) args: VersionListArgs) {
      return list(context, args, pageRequest(args, context.limits));
    }

    @Mutation(() => Boolean, {
      name: `delete${field[0].toUpperCase()}${field.slice(1)}`,
      description: usedByRuns ? "Deletes one version, unless a run uses it." : "Deletes one version.",
    })
    delete(@Ctx() context: Context, @Args(() => ExactVersionArgs) reference: ExactVersionArgs) {
      return remove(context, reference);
    }
  }
  return VersionResolver;
}
