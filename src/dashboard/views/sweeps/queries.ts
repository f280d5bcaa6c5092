import type { ResultOf } from "gql.tada";
import { graphql, NOTICE } from "../../requests/graphql.ts";

const RUN_STATE = graphql(
  `
    fragment RunState on Run {
      id
      name
      status
      progress
      finishedCount
      scenarioCount
      error
      notices {
        ...Noticed
      }
      axes
      portfolio {
        key
        version
      }
      model {
        key
        version
      }
      calibration {
        key
        version
      }
      scenarioSet {
        key
        version
      }
      copula {
        correlation
        sectorCorrelation
        degreesOfFreedom
      }
      mode
      asOf
      horizon
      paths
      seed
      createdAt
      createdBy
    }
  `,
  [NOTICE],
);

export type Run = ResultOf<typeof RUN_STATE>;

export const RUNS = graphql(`
  query Runs {
    runs(first: 20) {
      nodes {
        id
        name
        status
        scenarioCount
        portfolio {
          key
          version
        }
        createdAt
        createdBy
      }
    }
    workers {
      host
    }
  }
`);

export const RUN = graphql(
  `
    query Run($id: ID!) {
      run(id: $id) {
        ...RunState
      }
    }
  `,
  [RUN_STATE],
);

export const RUN_UPDATED = graphql(
  `
    subscription RunUpdated($id: ID!) {
      run: runUpdated(id: $id) {
        ...RunState
      }
    }
  `,
  [RUN_STATE],
);

export const RESULTS = graphql(
  `
    query Results($id: ID!, $level: Float!, $first: Int!) {
      run(id: $id) {
        rows(levels: [$level], first: $first) {
          scenario
          gridValues
          measure
          level
          value
          standardError
          change
          changeStandardError
          relativeChange
          relativeChangeStandardError
          warning
        }
        results(first: $first) {
          risk {
            notices {
              ...Noticed
            }
          }
        }
      }
    }
  `,
  [NOTICE],
);

export type Row = NonNullable<ResultOf<typeof RESULTS>["run"]>["rows"][number];

export const RESULTS_CSV = graphql(`
  query ResultsCsv($id: ID!, $level: Float!) {
    run(id: $id) {
      csv(levels: [$level])
    }
  }
`);

export const START_SWEEP = graphql(`
  mutation StartSweep(
    $key: ID!
    $version: Int!
    $risk: RiskInput!
    $grid: [GridAxisInput!]!
    $scenarioSet: ID
    $name: String
  ) {
    startSweep(
      portfolio: $key
      portfolioVersion: $version
      risk: $risk
      scenarios: []
      grid: $grid
      scenarioSet: $scenarioSet
      name: $name
    ) {
      id
    }
  }
`);

export const CANCEL_RUN = graphql(`
  mutation CancelRun($id: ID!) {
    cancelRun(id: $id) {
      status
    }
  }
`);
