import { ArgsType, ID, Int, ObjectType } from "type-graphql";
import type { VersionFilter } from "../../services/versions.ts";
import type { VersionReference } from "../../store/versions.ts";
import { PageArgs } from "./connection.ts";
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
  warnings!: string[];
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
