import type { ResultOf } from "gql.tada";
import { ESTIMATE, graphql, NOTICE } from "../../requests/graphql.ts";
import { COMPARED_MEASURES } from "../risk/queries.ts";

export const OBLIGORS = graphql(
  `
    query Obligors(
      $key: ID!
      $version: Int!
      $input: RiskInput!
      $level: Float!
      $rules: AllowanceRulesInput
      $filter: ObligorFilterInput
      $sortBy: ObligorColumn!
      $descending: Boolean!
      $first: Int!
      $offset: Int!
    ) {
      portfolio(key: $key, version: $version) {
        obligorTable(input: $input, level: $level, allowance: $rules) {
          page(filter: $filter, sortBy: $sortBy, descending: $descending, first: $first, offset: $offset) {
            total {
              obligorCount
              exposureAtDefault
              expectedLoss
              shortfall
            }
            rows {
              id
              name
              sector
              rating
              stage
              exposureAtDefault
              pd
              lgd
              expectedLoss
              shortfall
              shortfallError
              riskWeightedAssets
              allowance
            }
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [NOTICE],
);

export type Obligor = NonNullable<ResultOf<typeof OBLIGORS>["portfolio"]>["obligorTable"]["page"]["rows"][number];

export const OBLIGORS_CSV = graphql(`
  query ObligorsCsv(
    $key: ID!
    $version: Int!
    $input: RiskInput!
    $level: Float!
    $rules: AllowanceRulesInput
    $filter: ObligorFilterInput
    $sortBy: ObligorColumn!
    $descending: Boolean!
  ) {
    portfolio(key: $key, version: $version) {
      obligorTable(input: $input, level: $level, allowance: $rules) {
        csv(filter: $filter, sortBy: $sortBy, descending: $descending)
      }
    }
  }
`);

export const ECONOMIC_CAPITAL = graphql(
  `
    query EconomicCapital($key: ID!, $version: Int!, $input: RiskInput!, $level: Float!) {
      portfolio(key: $key, version: $version) {
        risk(input: $input) {
          economicCapital(level: $level) {
            ...Estimated
          }
          expectedLoss {
            ...Estimated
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

export const IRB_CAPITAL = graphql(
  `
    query IrbCapital($key: ID!, $version: Int!, $model: ModelInput!, $asOf: Date!) {
      portfolio(key: $key, version: $version) {
        irbCapital(model: $model, asOf: $asOf) {
          capital
          riskWeightedAssets
          exposureAtDefault
          expectedLoss
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [NOTICE],
);

export const ALLOWANCE = graphql(
  `
    query Allowance($key: ID!, $version: Int!, $input: CreditLossInput!) {
      portfolio(key: $key, version: $version) {
        expectedCreditLoss(input: $input) {
          allowance
          stages {
            stage
            positionCount
            exposureAtDefault
            allowance
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [NOTICE],
);

export const LARGE_EXPOSURES = graphql(`
  query LargeExposures(
    $key: ID!
    $version: Int!
    $tier1: Float!
    $threshold: Float!
    $asOf: Date!
    $model: ModelInput!
  ) {
    portfolio(key: $key, version: $version) {
      largeExposures(tier1: $tier1, threshold: $threshold, asOf: $asOf, model: $model) {
        name
        obligorName
        direct
        indirect
        share
        net
        netShare
        exceedsLimit
      }
    }
  }
`);

const FIGURES = graphql(
  `
    fragment Figures on RiskFigures {
      exposureAtDefault
      expectedLoss {
        ...Estimated
      }
      expectedShortfall {
        ...Estimated
      }
    }
  `,
  [ESTIMATE],
);

export const CHANGE = graphql(
  `
    query ChangeSince($key: ID!, $version: Int!, $since: Int!, $input: RiskInput!, $level: Float!) {
      portfolio(key: $key, version: $version) {
        changeReport(version: $since, input: $input, level: $level) {
          startDate
          endDate
          start {
            ...Figures
          }
          end {
            ...Figures
          }
          steps {
            cause
            positionCount
            exposureAtDefault
            expectedLoss {
              ...Estimated
            }
            expectedShortfall {
              ...Estimated
            }
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [FIGURES, ESTIMATE, NOTICE],
);

export type ChangeReport = NonNullable<ResultOf<typeof CHANGE>["portfolio"]>["changeReport"];

export const NEW_LOAN = graphql(
  `
    query NewLoan(
      $key: ID!
      $version: Int!
      $input: RiskInput!
      $level: Float!
      $capitalLevel: Float!
      $loan: PositionInput!
      $hurdleRate: Float!
    ) {
      portfolio(key: $key, version: $version) {
        whatIf(input: $input, add: [$loan]) {
          ...ComparedMeasures
          loanPrice(hurdleRate: $hurdleRate, level: $level) {
            spread {
              ...Estimated
            }
            lossSpread {
              ...Estimated
            }
            capitalSpread {
              ...Estimated
            }
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [COMPARED_MEASURES, ESTIMATE, NOTICE],
);
