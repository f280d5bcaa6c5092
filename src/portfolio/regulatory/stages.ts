// The stages of IFRS 9, from the book as it is.
import { LONGEST_TIME } from "../../common/checks.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { exposureAtDefault } from "../../model/exposure.ts";
import { defaultRating } from "../../model/network.ts";
import { DAYS_TO_DEFAULT } from "../../model/positions.ts";
import { RatingMatcher } from "../../model/rating-symbols.ts";
import { noticeFor } from "../assumptions/conventions.ts";
import { portionOf } from "../assumptions/positions.ts";
import type { Book, Holding } from "../book.ts";
import { describePosition } from "./assumptions.ts";

export interface StagingRules {
  /** A fall of this many ratings since origination is a significant increase in risk. */
  notches: number;
  /** No fall counts while the rating is this one or better. */
  lowRiskRating?: string;
}

/** More days past due than this is a significant increase in risk. */
const DAYS_TO_STAGE_2 = 30;
/** Discounting at a lower rate would overflow. */
const LOWEST_COUPON = -0.5;

export function stagesOf(book: Book, { notches, lowRiskRating }: StagingRules, warnings: Notice[]): Uint8Array {
  const { network, holdings } = book;
  const matcher = new RatingMatcher(network.ratings);
  const placeOf = (rating: string, subject: () => string, path: string) => {
    const place = network.rated ? matcher.match(rating) : undefined;
    if (place !== undefined) return place;
    const fault = network.rated
      ? `is none of the model's ratings: ${network.ratings.join(", ")}`
      : "needs a model with ratings";
    const reason = network.rated ? "UNKNOWN_RATING" : "NEEDS_RATINGS";
    throw badInput(`${subject()} ${inQuotes(rating)}, which ${fault}.`, { reason, path, values: { rating } });
  };
  const lowRisk =
    lowRiskRating === undefined ? -1 : placeOf(lowRiskRating, () => "lowRiskRating is", "input.lowRiskRating");
  const stageOf = ({ position, name }: Holding) => {
    const { stage, daysPastDue = 0, originationRating } = position;
    const { rating } = network.names[name];
    if (stage !== undefined) return stage;
    if (rating === defaultRating(network) || daysPastDue > DAYS_TO_DEFAULT) return 3;
    if (daysPastDue > DAYS_TO_STAGE_2) return 2;
    if (originationRating === undefined || !network.rated) return 1;
    const subject = () => `${describePosition(position)} has the originationRating`;
    return rating - placeOf(originationRating, subject, "positions.originationRating") >= notches && rating > lowRisk
      ? 2
      : 1;
  };
  const stages = Uint8Array.from(holdings, stageOf);
  holdings.forEach((holding, row) => checkTerms(holding, stages[row]));
  warnings.push(...matcher.warnings(), ...stagingNotices(book, stageOf));
  return stages;
}

function checkTerms({ position, maturity }: Holding, stage: number): void {
  const { id, obligor, amortization = "BULLET", coupon = 0 } = position;
  const refuse = (reason: string, field: string, fault: string) =>
    badInput(`${describePosition(position)} ${fault}`, { reason, path: `positions.${field}`, values: { id, obligor } });
  if (amortization !== "BULLET" && maturity === undefined) {
    throw refuse(
      "AMORTIZATION_WITHOUT_MATURITY",
      "maturity",
      `has the amortization ${amortization}, which needs a maturity.`,
    );
  }
  if (stage === 2 && exposureAtDefault(position) > 0 && (maturity ?? Infinity) > LONGEST_TIME) {
    const fault = `is in stage 2, so its lifetime loss needs a maturity within ${LONGEST_TIME} years. Give its expected end.`;
    throw refuse("LIFETIME_WITHOUT_MATURITY", "maturity", fault);
  }
  if (coupon < LOWEST_COUPON)
    throw refuse("OUT_OF_RANGE", "coupon", `has the coupon ${coupon}, too low to discount at.`);
}

function stagingNotices(book: Book, stageOf: (holding: Holding) => number): Notice[] {
  const { network } = book;
  const notices: Notice[] = [];
  const untested = portionOf(book, (holding) => {
    const { stage, originationRating } = holding.position;
    return stage === undefined && (originationRating === undefined || !network.rated) && stageOf(holding) === 1;
  });
  if (untested) {
    const lack = network.rated ? "no stage or originationRating" : "no stage, and no ratings in the model";
    notices.push(
      noticeFor(untested.values.share)(
        `With ${lack}, stage 1 is assumed for ${untested.text}, however much the risk has risen.`,
        { reason: "STAGE_1_ASSUMED", path: "positions.stage", values: untested.values },
      ),
    );
  }
  const overruled = portionOf(
    book,
    ({ name, position: { stage = 3, daysPastDue = 0 } }) =>
      stage < 3 && (network.names[name].rating === defaultRating(network) || daysPastDue > DAYS_TO_DEFAULT),
  );
  if (overruled) {
    const message = `The given stage 1 or 2 was kept for ${overruled.text} in default or more than 90 days past due.`;
    notices.push(serious(message, { reason: "STAGE_BELOW_RULES", path: "positions.stage", values: overruled.values }));
  }
  const bare = portionOf(book, (holding) => holding.position.coupon === undefined && stageOf(holding) < 3);
  if (bare) {
    const message = `With no coupon, losses are not discounted for ${bare.text}. Give each its effective interest rate.`;
    notices.push(caution(message, { reason: "NO_COUPON", path: "positions.coupon", values: bare.values }));
  }
  return notices;
}
