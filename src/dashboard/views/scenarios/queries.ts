import { ESTIMATE, graphql, NOTICE } from "../../requests/graphql.ts";

export const REVERSE_STRESS = graphql(
  `
    query ReverseStress(
      $key: ID!
      $version: Int!
      $input: RiskInput!
      $scenario: ScenarioInput
      $shock: ShockInput!
      $to: Float!
      $measure: RiskMeasure!
      $level: Float
      $limit: Float!
    ) {
      portfolio(key: $key, version: $version) {
        reverseStress(
          input: $input
          scenario: $scenario
          shock: $shock
          to: $to
          measure: $measure
          level: $level
          limit: $limit
        ) {
          outcome
          size {
            ...Estimated
          }
          trials {
            size
            value
            standardError
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [ESTIMATE, NOTICE],
);

/** Asks for every field of a scenario, since the set is saved again from them. */
export const SCENARIO_SET = graphql(`
  query ScenarioSet($key: ID!, $version: Int) {
    scenarioSet(key: $key, version: $version) {
      key
      version
      scenarios {
        name
        clockScale
        commonFactor
        contagionScale
        defaulted
        downgradeScale
        notches
        rateShift
        recoveryShift
        factorShocks {
          factor
          scale
          shift
        }
        obligorShocks {
          obligor
          clockScale
          notches
          recoveryShift
        }
        sectorShocks {
          sector
          clockScale
          notches
          recoveryShift
        }
      }
    }
  }
`);

export const SAVE_SCENARIOS = graphql(
  `
    mutation SaveScenarios($key: ID!, $scenarios: [ScenarioInput!]!) {
      saveScenarioSet(key: $key, scenarios: $scenarios) {
        key
        version
        notices {
          ...Noticed
        }
      }
    }
  `,
  [NOTICE],
);

export const HISTORIES = graphql(`
  query Histories {
    ratingScales {
      nodes {
        key
        coverage {
          firstDate
          lastDate
        }
      }
    }
  }
`);

export const REGRESSION = graphql(`
  query Regression($history: HistoryInput, $counts: FileInput, $series: FileInput!) {
    assetCorrelation(history: $history, counts: $counts) {
      regression(series: $series) {
        variables {
          name
          lowest
          highest
        }
      }
    }
  }
`);

export const FORECAST = graphql(
  `
    query Forecast($history: HistoryInput, $counts: FileInput, $series: FileInput!, $values: [Float!]!) {
      assetCorrelation(history: $history, counts: $counts) {
        correlation {
          value
        }
        periods {
          obligors
          defaults
        }
        regression(series: $series) {
          rSquared
          scenario(values: $values) {
            commonFactor {
              value
              lower
              upper
            }
          }
          notices {
            ...Noticed
          }
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [NOTICE],
);
