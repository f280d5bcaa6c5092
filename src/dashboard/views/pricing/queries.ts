import { ESTIMATE, graphql } from "../../requests/graphql.ts";

export const BASKET = graphql(
  `
    query Basket($model: ModelInput!, $names: [NameInput!]!, $trigger: Trigger!, $nth: Int!, $maturity: Float!) {
      pricer(model: $model, names: $names) {
        names {
          id
          rating
        }
        basket(trigger: $trigger, nth: $nth, terms: { maturity: $maturity }) {
          parSpread {
            ...Estimated
          }
          protectionLeg {
            ...Estimated
          }
          annuity {
            ...Estimated
          }
          triggeredBy {
            name
            estimate {
              ...Estimated
            }
          }
        }
        warnings
      }
    }
  `,
  [ESTIMATE],
);

const WORTH = graphql(
  `
    fragment Worth on Guaranty {
      value {
        ...Estimated
      }
      mitigation {
        ...Estimated
      }
      contagionCost {
        ...Estimated
      }
    }
  `,
  [ESTIMATE],
);

export const BREAK_EVEN = graphql(
  `
    query BreakEven($model: ModelInput!, $names: [NameInput!]!, $guarantees: [GuaranteeInput!]!, $maturity: Float!) {
      pricer(model: $model, names: $names) {
        guaranty(guarantees: $guarantees, maturity: $maturity) {
          breakEvenScale {
            ...Estimated
          }
        }
      }
    }
  `,
  [ESTIMATE],
);

export const GUARANTY = graphql(
  `
    query Guaranty(
      $model: ModelInput!
      $names: [NameInput!]!
      $guarantees: [GuaranteeInput!]!
      $maturity: Float!
      $scenarios: [ScenarioInput!]!
    ) {
      pricer(model: $model, names: $names) {
        guaranty(guarantees: $guarantees, maturity: $maturity) {
          breakEvenScale {
            ...Estimated
          }
        }
        under(scenarios: $scenarios) {
          guaranty(guarantees: $guarantees, maturity: $maturity) {
            ...Worth
          }
        }
        warnings
      }
    }
  `,
  [WORTH, ESTIMATE],
);
