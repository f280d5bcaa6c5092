import type { ChosenModel } from "../../components/model-field.tsx";
import { fromPercent } from "../../format.ts";
import { graphql, type Schema } from "../../requests/graphql.ts";
import { useAnswer, type Answer } from "../../requests/hooks.ts";

/** What every contract of the view is priced in. */
export interface Market {
  model: Schema<"ModelInput">;
  /** Years. */
  maturity: number;
  /** Those that a name can start in, from best to worst. None in a model without ratings. */
  ratings: string[];
}

/** The rating that lies `depth` of the way from the best, at 0, to the worst, at 1. Empty if there are none. */
export const ratingAt = ({ ratings }: Market, depth: number) => ratings[Math.round(depth * (ratings.length - 1))] ?? "";

export const fromBasisPoints = (points: number) => fromPercent(points / 100);

const MODEL_RATINGS = graphql(`
  query ModelRatings($key: ID!, $version: Int!) {
    model(key: $key, version: $version) {
      calibration {
        key
        version
      }
      definition {
        generator {
          ratings
        }
      }
    }
  }
`);

const CALIBRATION_RATINGS = graphql(`
  query CalibrationRatings($key: ID!, $version: Int!) {
    calibration(key: $key, version: $version) {
      ratings
      unobservedRatings
    }
  }
`);

/** Waits while there is no model. */
export function useLiveRatings(chosen: ChosenModel | undefined): Answer<string[]> {
  const own = chosen && { key: chosen.key, version: chosen.version };
  const ofModel = useAnswer(MODEL_RATINGS, chosen?.stored ? own : undefined);
  const model = ofModel.data?.model;
  const reference = chosen?.stored ? (model?.calibration ?? undefined) : own;
  const ofCalibration = useAnswer(CALIBRATION_RATINGS, reference);
  if (!reference)
    return { ...ofModel, data: ofModel.data && (model?.definition.generator?.ratings.slice(0, -1) ?? []) };
  const { ratings = [], unobservedRatings = [] } = ofCalibration.data?.calibration ?? {};
  const live = ratings.slice(0, -1).filter((rating) => !unobservedRatings.includes(rating));
  return { ...ofCalibration, data: ofCalibration.data && live };
}
