import { Ctx, Int, Mutation, ObjectType, Query, Resolver } from "type-graphql";
import type { Notice } from "../../common/notices.ts";
import type { Context } from "../../services/context.ts";
import { removeExamples, storedData, type ExampleRemoval, type StoredData } from "../../services/examples.ts";
import { Has, Takes } from "../common/decorators.ts";

@ObjectType("StoredCount", { description: "How many things of one kind are stored. Each version counts." })
class StoredCountType {
  @Has(() => String, "Such as `obligor`, `portfolio`, `calibration` or `rating_scale`.")
  kind!: string;

  @Has(() => Int, "At least 1.")
  count!: number;
}

@ObjectType("StoredData", { description: "What the database holds: the made-up examples, and users' own data." })
class StoredDataType implements StoredData {
  @Has(() => Boolean, "Whether any of the examples is stored.")
  hasExamples!: boolean;

  @Has(() => Boolean, "Whether anything else is stored, apart from API keys and the built-in scales.")
  hasOwnData!: boolean;

  @Has(() => [StoredCountType], "The examples, by kind.")
  examples!: StoredCountType[];

  @Has(() => [StoredCountType], "Everything else, by kind.")
  own!: StoredCountType[];
}

@ObjectType("ExampleRemoval", { description: "What `removeExamples` did." })
class ExampleRemovalType implements ExampleRemoval {
  @Has(() => [StoredCountType], "What was deleted.")
  removed!: StoredCountType[];

  @Has(() => [StoredCountType], "The examples that stay, because users' own data uses them.")
  kept!: StoredCountType[];

  @Has(() => [String], "Why some were kept, and what to do.")
  warnings!: Notice[];
}

@Resolver()
export class ExampleResolver {
  @Query(() => StoredDataType, { description: "Whether the examples are stored, and whether anything else is." })
  storedData(@Ctx() context: Context) {
    return storedData(context);
  }

  @Mutation(() => ExampleRemovalType, { description: "Deletes the made-up examples. They do not come back." })
  removeExamples(
    @Ctx() context: Context,
    @Takes("withDependents", () => Boolean, "Also deletes users' own models and runs that are built on them.", false)
    withDependents: boolean,
  ) {
    return removeExamples(context, withDependents);
  }
}
