import { Ctx, ID, Mutation, Resolver } from "type-graphql";
import type { Context } from "../../services/context.ts";
import { importQuotes } from "../../services/imports/quotes.ts";
import { Takes } from "../common/decorators.ts";
import { FileInput } from "../common/file-input.ts";
import { StoredModelType } from "../models/resolver.ts";

@Resolver()
export class QuoteResolver {
  @Mutation(() => StoredModelType, {
    description:
      "The next version of a stored model, with `quotes` from a file that has one row per quote, or one per name and a column per tenor.",
  })
  importQuotes(
    @Ctx() context: Context,
    @Takes("key", () => ID, "The stored model. Names that are not in the file keep their quotes.") key: string,
    @Takes("file", () => FileInput, "Columns: name, recovery, and either maturity and spread, or tenors such as 5Y.")
    file: FileInput,
  ) {
    return importQuotes(context, key, file);
  }
}
