import { Ctx, FieldResolver, Float, ID, InputType, Int, Mutation, ObjectType, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import { WORK_PER } from "../../common/work.ts";
import type { PackSource } from "../../files/pack/contents.ts";
import type { PackRequest } from "../../services/committee/pack-request.ts";
import { packOf, startPack, workbookOf, type Pack } from "../../services/committee/pack.ts";
import type { Context } from "../../services/context.ts";
import type { Job } from "../../services/jobs/jobs.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { VersionReferenceType } from "../common/versions.ts";
import { JobType } from "../jobs/types.ts";
import { RiskInput } from "../risk/inputs.ts";
import { AllowanceRulesInput } from "./obligor-types.ts";

@InputType({ description: "What a pack is made from." })
class PackInput implements PackRequest {
  @Has(() => ID, "The portfolio's key.")
  portfolio!: string;

  @MayHave(() => Int, "The portfolio's version. The latest if omitted.")
  version?: number;

  @MayHave(
    () => Int,
    "The version to compare with. If omitted, that of the latest earlier reporting date, or else the one before.",
  )
  since?: number;

  @Has(() => RiskInput, "As for `Portfolio.risk`, but `asOf` is the book's reporting date if omitted.")
  risk!: RiskInput;

  @Has(() => Float, "The confidence level of the value at risk and the expected shortfall.", 0.99)
  level!: number;

  @Has(() => Float, "The confidence level of the economic capital. Basel's formulas use 0.999.", 0.999)
  capitalLevel!: number;

  @MayHave(() => AllowanceRulesInput, "The allowance's scenarios and staging rules.")
  allowance?: AllowanceRulesInput;

  @MayHave(() => Float, "Tier 1 capital, in the book's currency. Without it, large exposures are left out.")
  tier1?: number;

  @Has(() => Float, "The share of `tier1` from which an exposure is listed as large.", 0.1)
  threshold!: number;

  @MayHave(() => ID, "The stored set of stresses. Without it, they are left out.")
  scenarioSet?: string;

  @MayHave(() => Int, "The set's version. The latest if omitted.")
  scenarioSetVersion?: number;

  @MayHave(() => String, "The heading of the summary, and the job's name.")
  title?: string;
}

@ObjectType("PackSource", { description: "What a pack was made from. It stays as it is if any of that is deleted." })
class PackSourceType implements PackSource {
  @Has(() => VersionReferenceType, "The book.")
  portfolio!: VersionReferenceType;

  @MayHave(() => Int, "The earlier version of the book.")
  since?: number;

  @MayHave(() => VersionReferenceType, "The stored model, if there was one.")
  model?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The calibration, if there was one.")
  calibration?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The stresses, if there were any.")
  scenarioSet?: VersionReferenceType;

  @Has(() => DateScalar, "The day of the figures.")
  asOf!: Day;

  @Has(() => Int, "Of each simulation.")
  paths!: number;

  @Has(() => Int, "Of every simulation.")
  seed!: number;

  @Has(() => String, "The release of Obligo that made it.")
  programVersion!: string;
}

@ObjectType("PackOmission", { description: "A sheet of a pack that could not be worked out." })
class PackOmissionType {
  @Has(() => String, "The sheet's name.")
  section!: string;

  @Has(() => String, "Why not.")
  message!: string;
}

@ObjectType("Pack", { description: "An Excel workbook for a risk committee." })
class PackType implements Pack {
  @Has(() => String, "A name to save it under.")
  fileName!: string;

  @Has(() => PackSourceType, "The versions, seed and release that it used.")
  source!: PackSource;

  @Has(() => [PackOmissionType], "The sheets that say why they are empty.")
  omissions!: Pack["omissions"];
}

@Resolver(() => JobType)
export class PackJobResolver {
  @Mutation(() => JobType, {
    description: "Queues a job that makes an Excel workbook of a book's risk, for a committee.",
  })
  startPack(
    @Ctx() context: Context,
    @Takes("input", () => PackInput, "The book, the model and the rules.") input: PackInput,
  ) {
    return startPack(context, input);
  }

  @FieldResolver(() => PackType, {
    nullable: true,
    description: "What a job of `startPack` made. Null until it has succeeded.",
  })
  pack(@Ctx() context: Context, @Root() job: Job) {
    return packOf(context, job);
  }
}

@Resolver(() => PackType)
export class PackResolver {
  @FieldResolver(() => String, {
    description: "Where this server gives the workbook to a GET, with the same key as /graphql.",
  })
  downloadPath(@Root() { job }: { job: Job }) {
    return `/packs/${job.id}`;
  }

  @FieldResolver(() => String, { description: "The workbook itself." })
  async base64(@Ctx() context: Context, @Root() { job }: { job: Job }) {
    const { bytes } = await workbookOf(context, String(job.id));
    context.compute.charge(WORK_PER.fileByte * bytes.length, `a workbook of ${bytes.length} bytes`);
    return bytes.toString("base64");
  }
}
