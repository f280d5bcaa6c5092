import type { ResultOf } from "gql.tada";
import { ESTIMATE, graphql, NOTICE } from "../../requests/graphql.ts";

const CHANGE = graphql(
  `
    fragment Change on MeasureChange {
      subject {
        ...Estimated
      }
      baseline {
        ...Estimated
      }
      difference {
        ...Estimated
      }
    }
  `,
  [ESTIMATE],
);

export const COMPARED_MEASURES = graphql(
  `
    fragment ComparedMeasures on RiskComparison {
      expectedLoss {
        ...Change
      }
      valueAtRisk(level: $level) {
        ...Change
      }
      expectedShortfall(level: $level) {
        ...Change
      }
      economicCapital(level: $capitalLevel) {
        ...Change
      }
    }
  `,
  [CHANGE],
);

const SHARE = graphql(
  `
    fragment Share on NameEstimate {
      name
      obligorName
      estimate {
        ...Estimated
      }
    }
  `,
  [ESTIMATE],
);

export const RISK = graphql(
  `
    query Risk($key: ID!, $version: Int!, $input: RiskInput!, $asOf: Date!, $level: Float!, $capitalLevel: Float!) {
      portfolio(key: $key, version: $version) {
        concentration(by: OBLIGOR, asOf: $asOf, first: 1) {
          exposure
          exposureAtDefault
          groupCount
        }
        risk(input: $input) {
          contagion {
            ...ComparedMeasures
            histogram(bins: 80) {
              from
              to
              probability
              standardError
              probabilityAbove
              baselineProbability
              baselineProbabilityAbove
            }
          }
          byObligor: contributions(level: $level, by: OBLIGOR, first: 10) {
            ...Share
          }
          bySector: contributions(level: $level, by: SECTOR, first: 10) {
            ...Share
          }
          byRating: contributions(level: $level, by: RATING, first: 10) {
            ...Share
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [COMPARED_MEASURES, SHARE, NOTICE],
);

export type Assessed = NonNullable<ResultOf<typeof RISK>["portfolio"]>;
export type Risk = Assessed["risk"] & { currency?: string };

export const KNOCK_ON = graphql(
  `
    query KnockOn($key: ID!, $version: Int!, $input: RiskInput!) {
      portfolio(key: $key, version: $version) {
        knockOnLosses(input: $input, first: 10) {
          obligors {
            ...Share
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [SHARE, NOTICE],
);

export const NETWORK = graphql(
  `
    query Network($key: ID!, $version: Int!, $model: ModelInput!, $asOf: Date!, $obligor: ID, $first: Int!) {
      portfolio(key: $key, version: $version) {
        network(model: $model, asOf: $asOf, obligor: $obligor, first: $first) {
          edgeCount
          edges {
            kind
            source
            target
            exposure
            when
            multiplier
            addHazard
            transfer
            replacesGenerator
          }
          nodes {
            id
            name
            sector
            rating
            exposure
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

export type Network = NonNullable<ResultOf<typeof NETWORK>["portfolio"]>["network"];

export const STRESSED = graphql(
  `
    query Stressed($key: ID!, $version: Int!, $input: RiskInput!, $level: Float!, $scenario: ScenarioInput) {
      portfolio(key: $key, version: $version) {
        risk(input: $input, scenario: $scenario) {
          expectedLoss {
            ...Estimated
          }
          valueAtRisk(level: $level) {
            ...Estimated
          }
          expectedShortfall(level: $level) {
            ...Estimated
          }
          economicCapital(level: $level) {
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
