import { Args, ArgsType, Ctx, FieldResolver, Float, ID, InputType, Int, Mutation, Resolver, Root } from "type-graphql";
import { USUAL_SETTINGS as USUAL } from "../../calibration/dependence/joint/settings.ts";
import type { Context } from "../../services/context.ts";
import * as fits from "../../services/estimation/estimate-model.ts";
import type { Job } from "../../services/jobs/jobs.ts";
import type { StoredModel } from "../../services/models/models.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { NEW_VERSION_KEY } from "../common/versions.ts";
import { JobType } from "../jobs/types.ts";
import { StoredModelType } from "../models/resolver.ts";
import { ModelFitType } from "./fit-types.ts";
import { HistoryInput, VersionReferenceInput } from "./shared-types.ts";

@InputType({
  description: "Two different obligors that have records on the scale. For a guarantee, the debtor is the source.",
})
class PairInput {
  @Has(() => ID, "The obligor whose default acts.")
  source!: string;

  @Has(() => ID, "The obligor that it acts on.")
  target!: string;
}

@ArgsType()
class FitArgs implements fits.FitRequest {
  @Has(() => ID, NEW_VERSION_KEY)
  key!: string;

  @Has(() => HistoryInput, "What to fit.")
  history!: HistoryInput;

  @Has(() => Boolean, "Whether to look for a cycle. Without one, bad years pass for contagion.", USUAL.cycle)
  cycle!: boolean;

  @Has(
    () => Int,
    "The cycle is taken as constant within periods of 1, 3, 6 or 12 months, which step back from `to`.",
    USUAL.periodMonths,
  )
  periodMonths!: number;

  @MayHave(() => [PairInput], "Fits one multiplier for all of these.")
  links?: PairInput[];

  @MayHave(() => VersionReferenceInput, "A stored model, whose links join those in `links`.")
  linksOf?: VersionReferenceInput;

  @MayHave(() => VersionReferenceInput, "A stored portfolio. Fits one multiplier from its debtors to their guarantors.")
  guaranteesOf?: VersionReferenceInput;

  @Has(
    () => Float,
    "Years for which a source's default acts on its targets, and a debtor's on its guarantors.",
    USUAL.linkDuration,
  )
  linkDuration!: number;

  @MayHave(
    () => VersionReferenceInput,
    "A stored portfolio. Fits one multiplier, which does not compound, within its groups.",
  )
  groupsOf?: VersionReferenceInput;

  @Has(() => Float, "Years for which a default acts on the rest of its group.", USUAL.groupDuration)
  groupDuration!: number;

  @MayHave(
    () => Float,
    "If given, fits one multiplier, which does not compound, for this many years after a default in an obligor's sector.",
  )
  sectorDuration?: number;

  @Has(() => Float, "Coverage of the two-sided confidence intervals.", USUAL.level)
  level!: number;
}

@ArgsType()
class FitJobArgs extends FitArgs {
  @MayHave(() => String, "A name for the job.")
  name?: string;
}

@Resolver(() => StoredModelType)
export class ModelFitResolver {
  @Mutation(() => StoredModelType, {
    description:
      "Fits a generator, a credit cycle and contagion together, and stores them as the next version of model `key`.",
  })
  estimateModel(@Ctx() context: Context, @Args(() => FitArgs) request: FitArgs) {
    return fits.estimateModel(context, request);
  }

  @FieldResolver(() => ModelFitType, { nullable: true, description: "Null unless `estimateModel` made this version." })
  fit(@Ctx() context: Context, @Root() model: StoredModel) {
    return fits.fitOf(context, model);
  }
}

@Resolver(() => JobType)
export class ModelFitJobResolver {
  @Mutation(() => JobType, {
    description: "`estimateModel` as a job, with progress and cancel. It reads the histories when it runs.",
  })
  startModelFit(@Ctx() context: Context, @Args(() => FitJobArgs) { name, ...request }: FitJobArgs) {
    return fits.startModelFit(context, request, name);
  }

  @FieldResolver(() => StoredModelType, {
    nullable: true,
    description:
      "The model that a job of `startModelFit` stored. Null until it has succeeded, and once the model is deleted.",
  })
  fittedModel(@Ctx() context: Context, @Root() job: Job) {
    return fits.modelOfJob(context, job);
  }
}
