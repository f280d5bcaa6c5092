import type { ResultOf } from "gql.tada";
import { graphql, NOTICE } from "../../requests/graphql.ts";

const EFFECT = graphql(`
  fragment WholeEffect on Effect {
    multiplier
    addHazard
    transfer
    duration
    generator {
      ratings
      rates
    }
  }
`);

export const MODEL = graphql(
  `
    query Model($key: ID!, $version: Int!) {
      model(key: $key, version: $version) {
        key
        version
        createdAt
        createdBy
        calibration {
          key
          version
        }
        fit {
          level
        }
        definition {
          generator {
            ratings
          }
          copula {
            correlation
            sectorCorrelation
            degreesOfFreedom
            importanceLevel
            sectors {
              sector
              correlation
            }
          }
          recovery
          shortRate {
            constant
            loadings {
              on
              weight
            }
          }
          discountCurve {
            time
            rate
          }
          guaranteeEffect {
            ...WholeEffect
          }
          groupEffect {
            ...WholeEffect
          }
          sectorEffects {
            sector
            compounds
            effect {
              ...WholeEffect
            }
          }
          factors {
            id
          }
          clock {
            constant
          }
          stress {
            constant
          }
          sectorClocks {
            sector
          }
          recoveryRisk {
            concentration
          }
          quotes {
            name
          }
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [EFFECT, NOTICE],
);

export type StoredModel = NonNullable<ResultOf<typeof MODEL>["model"]>;

/** Apart from the rest, since there can be a great many. */
export const LINKS = graphql(
  `
    query Links($key: ID!, $version: Int!) {
      model(key: $key, version: $version) {
        definition {
          links {
            source
            target
            when
            effect {
              ...WholeEffect
            }
          }
        }
      }
    }
  `,
  [EFFECT],
);

export const RATINGS = graphql(`
  query Ratings($key: ID!, $version: Int) {
    calibration(key: $key, version: $version) {
      ratings
    }
  }
`);

export const SAVE_MODEL = graphql(
  `
    mutation SaveModel($key: ID!, $model: ModelInput!) {
      saveModel(key: $key, model: $model) {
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
