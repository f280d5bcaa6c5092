import { Ctx, ID, Mutation, Resolver } from "type-graphql";
import type { Context } from "../../services/context.ts";
import { importPortfolio } from "../../services/imports/portfolio.ts";
import { Takes } from "../common/decorators.ts";
import { FileInput } from "../common/file-input.ts";
import { NEW_VERSION_KEY } from "../common/versions.ts";
import { PortfolioType } from "../portfolios/types.ts";

@Resolver()
export class ImportResolver {
  @Mutation(() => PortfolioType, { description: "Columns are the fields of PositionInput." })
  importPortfolio(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("file", () => FileInput, "One row for each position.") file: FileInput,
  ) {
    return importPortfolio(context, key, file);
  }
}
