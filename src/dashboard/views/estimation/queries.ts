import type { ResultOf } from "gql.tada";
import { ESTIMATE, graphql, NOTICE } from "../../requests/graphql.ts";

export const HISTORIES = graphql(`
  query Histories($first: Int) {
    ratingScales(first: $first) {
      nodes {
        key
        coverage {
          obligorCount
          firstDate
          lastDate
        }
      }
    }
  }
`);

export const CALIBRATE = graphql(`
  mutation Calibrate($key: ID!, $scale: ID!, $from: Date!, $to: Date!, $estimator: MatrixEstimator!) {
    calibrateFromHistory(key: $key, scale: $scale, from: $from, to: $to, estimator: $estimator) {
      key
      version
    }
  }
`);

const INTERVAL = graphql(`
  fragment Interval on FittedValue {
    value
    lower
    upper
  }
`);

export type Interval = ResultOf<typeof INTERVAL>;

export const CORRELATION = graphql(
  `
    query Correlation($history: HistoryInput!, $outcomes: CohortOutcomes!) {
      assetCorrelation(history: $history, outcomes: $outcomes) {
        correlation {
          ...Interval
        }
        test {
          pValue
        }
        periods {
          period
          index
          standardDeviation
          obligors
          defaults
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [INTERVAL, NOTICE],
);

export type Correlation = ResultOf<typeof CORRELATION>["assetCorrelation"];

export const START_FIT = graphql(`
  mutation StartFit(
    $key: ID!
    $history: HistoryInput!
    $cycle: Boolean!
    $guaranteesOf: VersionReferenceInput
    $groupsOf: VersionReferenceInput
    $linksOf: VersionReferenceInput
    $duration: Float!
    $sectorDuration: Float
  ) {
    startModelFit(
      key: $key
      history: $history
      cycle: $cycle
      guaranteesOf: $guaranteesOf
      groupsOf: $groupsOf
      linksOf: $linksOf
      linkDuration: $duration
      groupDuration: $duration
      sectorDuration: $sectorDuration
    ) {
      id
    }
  }
`);

export const FITTED_MODEL = graphql(`
  query FittedModel($id: ID!) {
    job(id: $id) {
      fittedModel {
        key
        version
      }
    }
  }
`);

const FITTED_EFFECT = graphql(
  `
    fragment EffectFit on FittedEffect {
      multiplier {
        ...Interval
      }
      test {
        pValue
      }
      connections
      falls
      duration
    }
  `,
  [INTERVAL],
);

export const FIT = graphql(
  `
    query Fit($key: ID!, $version: Int!) {
      model(key: $key, version: $version) {
        fit {
          level
          source {
            scale
            from
            to
          }
          sample {
            obligors
            falls
            defaults
          }
          cycleTest {
            pValue
          }
          cycle {
            standardDeviation {
              ...Interval
            }
            meanReversion {
              ...Interval
            }
            path {
              to
              falls
              expectedFalls
              filtered
              filteredStandardDeviation
              smoothed
            }
          }
          guarantees {
            ...EffectFit
          }
          groups {
            ...EffectFit
          }
          links {
            ...EffectFit
          }
          sectors {
            ...EffectFit
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [INTERVAL, FITTED_EFFECT, NOTICE],
);

export type Fit = NonNullable<NonNullable<ResultOf<typeof FIT>["model"]>["fit"]>;

export const BACKTEST = graphql(
  `
    query Backtest(
      $history: HistoryInput!
      $model: ModelInput!
      $copula: CopulaInput
      $connectionsOf: VersionReferenceInput
      $paths: Int!
    ) {
      backtest(
        history: $history
        model: $model
        copula: $copula
        connectionsOf: $connectionsOf
        numerics: { paths: $paths }
      ) {
        period
        obligors
        defaults
        light
        expectedDefaults {
          ...Estimated
        }
        pValue {
          ...Estimated
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [ESTIMATE, NOTICE],
);

export type BacktestYear = ResultOf<typeof BACKTEST>["backtest"][number];
