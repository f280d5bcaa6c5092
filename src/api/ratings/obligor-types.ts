import { ArgsType, ID, Int, ObjectType, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import type { EventReference, RatingEvent } from "../../services/ratings/events.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";

@ObjectType("Obligor", { description: "A borrower, issuer or guarantor." })
export class ObligorType {
  @Has(() => ID, "The id by which files and portfolios refer to it.")
  id!: string;

  @MayHave(() => String, "For people to read.")
  name?: string;

  @MayHave(() => String, "Used wherever a request or a portfolio gives none.")
  sector?: string;
}

@ObjectType("Sector", { description: "A sector that stored obligors are in." })
export class SectorType {
  @Has(() => String, "As the obligors have it.")
  name!: string;

  @Has(() => Int, "How many are in it.")
  obligorCount!: number;
}

/** What names an event, in arguments and in results. */
@ArgsType()
@ObjectType()
export class EventArgs implements EventReference {
  @Has(() => ID, "The obligor's id.")
  obligor!: string;

  @Has(() => ID, "The scale's key.")
  scale!: string;

  @Has(() => DateScalar, "The day from which the rating holds.")
  date!: Day;
}

@ObjectType("RatingEvent", { description: "An obligor's records of one day on one scale." })
export class RatingEventType extends EventArgs {
  @Has(() => DateTimeScalar, "`date` as a timestamp.")
  time(@Root() event: RatingEvent) {
    return event.date;
  }

  @MayHave(() => String, "The scale's label for the record that counts. Null for a withdrawal.")
  rating?: string;

  @Has(() => String, "That record as it was written.")
  symbol!: string;

  @Has(() => [String], "The day's other records as they were written. They gave way to a default or a later row.")
  overruled!: string[];
}

@ObjectType("RecordedRating", { description: "What recording one rating did." })
export class RecordedRatingType {
  @Has(() => RatingEventType, "What that day holds now.")
  event!: RatingEvent;

  @MayHave(() => RatingEventType, "What it held before, if anything.")
  replaced?: RatingEvent;

  @Has(() => [String], "What was mapped or created on the way.")
  warnings!: Notice[];
}
