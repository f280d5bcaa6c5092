import { Ctx, Float, ID, Mutation, Query, Resolver } from "type-graphql";
import type { MatrixUnit } from "../../calibration/tables/observed-table.ts";
import type { Day } from "../../common/days.ts";
import type { Context } from "../../services/context.ts";
import { importRatingHistory } from "../../services/imports/history.ts";
import { importLinks } from "../../services/imports/links.ts";
import { importPortfolio } from "../../services/imports/portfolio.ts";
import { previewFile, type FileKind } from "../../services/imports/preview.ts";
import { MatrixUnitEnum } from "../calibrations/types.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { FileInput } from "../common/file-input.ts";
import { DateScalar } from "../common/scalars.ts";
import { NEW_VERSION_KEY } from "../common/versions.ts";
import { StoredModelType } from "../models/resolver.ts";
import { PortfolioType, REPORTING_DATE } from "../portfolios/types.ts";
import { FileKindEnum, FilePreviewType, ImportReportType } from "./types.ts";

@Resolver()
export class ImportResolver {
  @Query(() => FilePreviewType, { description: "Reads a file as its import would, and stores nothing." })
  previewFile(
    @Ctx() context: Context,
    @Takes("kind", () => FileKindEnum, "What the file holds.") kind: FileKind,
    @Takes("file", () => FileInput, "With the options that the import would get.") file: FileInput,
    @MayTake("scale", () => ID, "For a history: the scale that its ratings must be on. If omitted, one is proposed.")
    scale?: string,
    @MayTake("model", () => ID, "For links: the stored model that is to get them.") model?: string,
    @MayTake("unit", () => MatrixUnitEnum, "For a matrix: as in calibrateFromMatrix.") unit?: MatrixUnit,
    @MayTake("horizon", () => Float, "For a matrix: the years that it spans. 1 if omitted.") horizon?: number,
    @MayTake("reportingDate", () => DateScalar, "For a portfolio: as in importPortfolio.") reportingDate?: Day,
  ) {
    return previewFile(context, { kind, file, scale, model, unit, horizon, reportingDate });
  }

  @Mutation(() => ImportReportType, {
    description: "All rows or none. Creates obligors it has not seen. Importing a file twice changes nothing.",
  })
  importRatingHistory(
    @Ctx() context: Context,
    @Takes("scale", () => ID, "The rating scale to store the ratings on. `file.ratingOrder` creates it if it is new.")
    scale: string,
    @Takes("file", () => FileInput, "Obligor, date and rating, and optionally name and sector.") file: FileInput,
    @Takes("dryRun", () => Boolean, "Reports what would be stored, and stores nothing.", false) dryRun: boolean,
  ) {
    return importRatingHistory(context, scale, file, { dryRun });
  }

  @Mutation(() => StoredModelType, {
    description: "Saves the next version of a stored model, with links between stored obligors from a file.",
  })
  importLinks(
    @Ctx() context: Context,
    @Takes("key", () => ID, "The stored model. Its latest version is the starting point.") key: string,
    @Takes("file", () => FileInput, "Columns: source, target, when, multiplier, addHazard, transfer.") file: FileInput,
    @Takes("replace", () => Boolean, "Drops the model's links instead of adding to them.", false) replace: boolean,
  ) {
    return importLinks(context, key, file, replace);
  }

  @Mutation(() => PortfolioType, { description: "Columns are the fields of PositionInput." })
  importPortfolio(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("file", () => FileInput, "One row for each position.") file: FileInput,
    @MayTake("reportingDate", () => DateScalar, `${REPORTING_DATE} If omitted, the file's own, if it has one.`)
    reportingDate?: Day,
  ) {
    return importPortfolio(context, key, file, reportingDate);
  }
}
