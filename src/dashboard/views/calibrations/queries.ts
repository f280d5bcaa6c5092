import type { ResultOf } from "gql.tada";
import { graphql, NOTICE } from "../../requests/graphql.ts";

const CALIBRATION_VIEW = graphql(
  `
    fragment CalibrationView on Calibration {
      key
      version
      createdAt
      createdBy
      method
      source
      scale
      from
      to
      fitError
      ratings
      transitionMatrix(horizon: $horizon)
      defaultCurves(horizons: [0.25, 0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]) {
        rating
        horizon
        cumulative
      }
      rates(level: 0.95) {
        from
        to
        rate
        lower
        upper
      }
      notices {
        ...Noticed
      }
    }
  `,
  [NOTICE],
);

export type Calibration = ResultOf<typeof CALIBRATION_VIEW>;

export const CALIBRATION = graphql(
  `
    query Calibration($key: ID!, $version: Int!, $horizon: Float!) {
      calibration(key: $key, version: $version) {
        ...CalibrationView
      }
    }
  `,
  [CALIBRATION_VIEW],
);

export const COMPARISON = graphql(
  `
    query Comparison($key: ID!, $version: Int!, $otherKey: ID!, $otherVersion: Int!, $horizon: Float!) {
      compareCalibrations(
        key: $key
        version: $version
        otherKey: $otherKey
        otherVersion: $otherVersion
        horizon: $horizon
      ) {
        largestDifference
        transitions {
          from
          to
          difference
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [NOTICE],
);

export const MATRIX_CSV = graphql(`
  query MatrixCsv($key: ID!, $version: Int!, $horizon: Float!) {
    calibration(key: $key, version: $version) {
      csv {
        transitionMatrix(horizon: $horizon)
      }
    }
  }
`);
