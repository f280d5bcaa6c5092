import DataLoader from "dataloader";
import { Args, ArgsType, Ctx, Extensions, FieldResolver, ID, Mutation, Query, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import { perRequest, type Context } from "../../services/context.ts";
import * as events from "../../services/ratings/events.ts";
import * as obligors from "../../services/ratings/obligors.ts";
import { storedRatings } from "../../services/ratings/stored-ratings.ts";
import { connectionOf, PageArgs, pageRequest } from "../common/connection.ts";
import { Has, MayHave, MayTake, Takes } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { EventArgs, ObligorType, RatingEventType, RecordedRatingType, SectorType } from "./obligor-types.ts";

const ObligorConnection = connectionOf("Obligor", ObligorType);

@ArgsType()
class ObligorListArgs extends PageArgs implements obligors.ObligorFilter {
  @MayHave(() => String, "Text in the id or the name, in any case.")
  search?: string;

  @MayHave(() => String, "Only those in this sector.")
  sector?: string;

  @MayHave(() => ID, "Only those with a history on this scale.")
  scale?: string;

  @MayHave(() => String, "Only those that hold this rating on `scale` at `asOf`.")
  rating?: string;

  @MayHave(() => DateScalar, "The day for `rating`. Today if omitted.")
  asOf?: Day;
}

@ArgsType()
class ObligorEditArgs implements obligors.ObligorEdit {
  @Has(() => ID, "The id by which files and portfolios refer to it.")
  id!: string;

  @MayHave(() => String, "Stays as it is if omitted. Null clears it.")
  name?: string | null;

  @MayHave(() => String, "Stays as it is if omitted. Null clears it.")
  sector?: string | null;
}

const loaders = perRequest(() => new Map<string, DataLoader<string, unknown>>());

/** Loads one obligor's value in a batch with all others that ask for the same `field`, which names its arguments too. */
function batched(context: Context, field: string, id: string, load: (ids: readonly string[]) => Promise<unknown[]>) {
  const loader = loaders(context).get(field) ?? new DataLoader(load);
  loaders(context).set(field, loader);
  return loader.load(id);
}

@Resolver(() => ObligorType)
export class ObligorResolver {
  @Query(() => ObligorType, { nullable: true, description: "One obligor." })
  obligor(@Ctx() context: Context, @Takes("id", () => ID, "Its id.") id: string) {
    return obligors.findObligor(context, id);
  }

  @Query(() => ObligorConnection, { description: "Obligors by id." })
  obligors(@Ctx() context: Context, @Args(() => ObligorListArgs) args: ObligorListArgs) {
    return obligors.listObligors(context, args, pageRequest(args, context.limits));
  }

  @Query(() => [SectorType], { description: "The sectors of the stored obligors, by name." })
  sectors(@Ctx() context: Context) {
    return obligors.listSectors(context);
  }

  @Extensions({ keepNull: true })
  @Mutation(() => ObligorType, { description: "Creates an obligor, or edits its name and sector." })
  saveObligor(@Ctx() context: Context, @Args(() => ObligorEditArgs) edit: ObligorEditArgs) {
    return obligors.saveObligor(context, edit);
  }

  @Mutation(() => Boolean, { description: "Deletes an obligor and its histories, unless a portfolio refers to it." })
  deleteObligor(@Ctx() context: Context, @Takes("id", () => ID, "Its id.") id: string) {
    return obligors.deleteObligor(context, id);
  }

  @Mutation(() => RecordedRatingType, { description: "Records one rating, or corrects the one of that day." })
  recordRating(
    @Ctx() context: Context,
    @Args(() => EventArgs) reference: EventArgs,
    @Takes("rating", () => String, "A symbol as in a file: a rating, a default, or NR to withdraw.") symbol: string,
  ) {
    return events.recordRating(context, reference, symbol);
  }

  @Mutation(() => Boolean, { description: "Deletes an obligor's records of one day." })
  deleteRating(@Ctx() context: Context, @Args(() => EventArgs) reference: EventArgs) {
    return events.deleteRating(context, reference);
  }

  @FieldResolver(() => String, { nullable: true, description: "Null before the first rating and while withdrawn." })
  rating(
    @Ctx() context: Context,
    @Root() obligor: obligors.Obligor,
    @Takes("scale", () => ID, "The scale's key.") scale: string,
    @MayTake("asOf", () => DateScalar, "Today if omitted.") asOf: Day = context.today,
  ) {
    return batched(context, `rating ${asOf} ${scale}`, obligor.id, async (ids) => {
      const ratings = await storedRatings(context, ids, { scale, asOf });
      return ids.map((id) => ratings.get(id));
    });
  }

  @FieldResolver(() => [RatingEventType], { description: "Its rating events, oldest first." })
  history(
    @Ctx() context: Context,
    @Root() obligor: obligors.Obligor,
    @MayTake("scale", () => ID, "Only those on this scale.") scale?: string,
  ) {
    const field = `history ${JSON.stringify(scale)}`;
    return batched(context, field, obligor.id, (ids) => events.histories(context, ids, scale));
  }
}
