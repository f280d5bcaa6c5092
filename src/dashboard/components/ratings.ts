import { graphql } from "../requests/graphql.ts";
import { useAnswer, type Answer } from "../requests/hooks.ts";
import { OWN_PDS, type ChosenModel } from "./model-field.tsx";
import type { RiskSettings } from "./risk-settings.ts";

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

/** The ratings that the book's obligors can have, from best to worst. None if it is measured by its own PDs. */
export const useBookRatings = ({ model }: RiskSettings): string[] =>
  useLiveRatings(model.choice === OWN_PDS ? undefined : model).data ?? [];
