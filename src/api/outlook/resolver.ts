import { Args, ArgsType, Ctx, FieldResolver, Float, ID, Int, ObjectType, Query, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Context } from "../../services/context.ts";
import { openOutlook, type OutlookRequest } from "../../services/outlook/open-outlook.ts";
import type { DefaultTimeTerms, HistoryTerms, Outlook } from "../../services/outlook/outlook.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { ModelInput, NameInput } from "../models/inputs.ts";
import { EvidenceInput, HiddenStateInput } from "./inputs.ts";
import { OutlookDefaultTime, OutlookPoint } from "./results.ts";

const FROM_TIME_0 = "Years from time 0.";

@ArgsType()
class OutlookArgs implements OutlookRequest {
  @Has(() => ModelInput, "The model.")
  model!: ModelInput;

  @Has(() => [NameInput], "As they were at time 0. A name without a rating takes its stored one at `asOf`.")
  names!: NameInput[];

  @MayHave(() => HiddenStateInput, "If omitted, every clock is as given.")
  hidden?: HiddenStateInput;

  @Has(() => EvidenceInput, "What is known.")
  evidence!: EvidenceInput;

  @MayHave(() => DateScalar, "The day of time 0. If omitted, stored ratings are today's and `history` has no dates.")
  asOf?: Day;
}

@ArgsType()
class DefaultTimeArgs implements DefaultTimeTerms {
  @Has(() => Int, "Which default, from 1.", 1)
  nth!: number;

  @Has(() => [Float], FROM_TIME_0)
  times!: number[];
}

@ArgsType()
class HistoryArgs implements HistoryTerms {
  @Has(() => Float, "The fixed horizon of every point, in years from time 0.")
  by!: number;

  @MayHave(() => ID, "Whose default probability to follow.")
  name?: string;

  @Has(() => Int, "Equal steps from 0 to `now`, besides the points at news.", 20)
  steps!: number;
}

@ObjectType("Outlook", { description: "The law of the names' defaults, given the evidence." })
export class OutlookType {}

@Resolver(() => OutlookType)
export class OutlookResolver {
  @Query(() => OutlookType, {
    description: "Default law given partial, late or advance information. The model may have contagion but no factors.",
  })
  outlook(@Ctx() context: Context, @Args(() => OutlookArgs) request: OutlookArgs) {
    return openOutlook(context, request);
  }

  @FieldResolver(() => Float, { description: "The time of the outlook, in years from time 0." })
  now(@Root() outlook: Outlook) {
    return outlook.now;
  }

  @FieldResolver(() => Float, { description: "`by` counts from time 0." })
  defaultProbability(
    @Root() outlook: Outlook,
    @Takes("name", () => ID, "Which name.") name: string,
    @Takes("by", () => Float, "It may be before `now`.") by: number,
  ) {
    return outlook.defaultProbability(name, by);
  }

  @FieldResolver(() => [Float], {
    description: "Entry k is the probability that exactly k names are in default at `by`.",
  })
  defaultCount(@Root() outlook: Outlook, @Takes("by", () => Float, FROM_TIME_0) by: number) {
    return outlook.defaultCount(by);
  }

  @FieldResolver(() => Float, {
    description:
      "Value at `now` of a zero-coupon bond with recovery of treasury value: the recovery seen, else the regime's mean, else the model's.",
  })
  zeroBond(
    @Root() outlook: Outlook,
    @Takes("name", () => ID, "The issuer.") name: string,
    @Takes("maturity", () => Float, "Years from time 0, and no sooner than `now`.") maturity: number,
  ) {
    return outlook.zeroBond(name, maturity);
  }

  @FieldResolver(() => Float, {
    description:
      "On the notionals, or a portfolio's positions, from all defaults up to `by`, seen or not. Undiscounted.",
  })
  expectedLoss(@Root() outlook: Outlook, @Takes("by", () => Float, FROM_TIME_0) by: number) {
    return outlook.expectedLoss(by);
  }

  @FieldResolver(() => [OutlookDefaultTime], { description: "The law of the time of the `nth` default after `now`." })
  nextDefault(@Root() outlook: Outlook, @Args(() => DefaultTimeArgs) terms: DefaultTimeArgs) {
    return outlook.nextDefault(terms);
  }

  @FieldResolver(() => [OutlookDefaultTime], {
    description: "The law of the time of the `nth` default of all, counting those up to `now`.",
  })
  nthDefault(@Root() outlook: Outlook, @Args(() => DefaultTimeArgs) terms: DefaultTimeArgs) {
    return outlook.nthDefault(terms);
  }

  @FieldResolver(() => [Float], { nullable: true, description: "In the order given. Null without regimes." })
  regimeProbabilities(@Root() outlook: Outlook) {
    return outlook.regimeProbabilities();
  }

  @FieldResolver(() => Float, {
    description: "The mean of the hidden scale. Above 1, times are worse than the model's.",
  })
  expectedClockScale(@Root() outlook: Outlook) {
    return outlook.expectedClockScale();
  }

  @FieldResolver(() => Float, {
    description: "ln of the evidence's probability, as a density in each exact time, recovery and signal.",
  })
  logLikelihood(@Root() outlook: Outlook) {
    return outlook.logLikelihood();
  }

  @FieldResolver(() => [OutlookPoint], { description: "The outlook from time 0 to `now`, with its jump at each news." })
  history(@Root() outlook: Outlook, @Args(() => HistoryArgs) terms: HistoryArgs) {
    return outlook.history(terms);
  }

  @FieldResolver(() => [String], { description: "What was assumed, set aside or approximated." })
  warnings(@Root() outlook: Outlook) {
    return outlook.warnings();
  }
}
