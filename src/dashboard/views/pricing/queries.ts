import { ESTIMATE, graphql, NOTICE } from "../../requests/graphql.ts";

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
        notices {
          ...Noticed
        }
      }
    }
  `,
  [ESTIMATE, NOTICE],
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
        notices {
          ...Noticed
        }
      }
    }
  `,
  [WORTH, ESTIMATE, NOTICE],
);

export const QUOTED_NAMES = graphql(`
  query QuotedNames {
    models(latestOnly: true) {
      nodes {
        key
        definition {
          quotes {
            name
          }
        }
      }
    }
  }
`);

const LEGS = graphql(
  `
    fragment Legs on Swap {
      parSpread {
        ...Estimated
      }
      value {
        ...Estimated
      }
      protectionLeg {
        ...Estimated
      }
      annuity {
        ...Estimated
      }
    }
  `,
  [ESTIMATE],
);

export const QUOTED_BASKET = graphql(
  `
    query QuotedBasket(
      $model: ModelInput!
      $names: [NameInput!]!
      $numerics: NumericsInput
      $terms: SwapTermsInput!
      $trigger: Trigger!
      $nth: Int!
    ) {
      pricer(model: $model, names: $names, numerics: $numerics) {
        swap: basket(trigger: $trigger, nth: $nth, terms: $terms) {
          ...Legs
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [LEGS, NOTICE],
);

export const TRANCHE = graphql(
  `
    query Tranche(
      $model: ModelInput!
      $names: [NameInput!]!
      $numerics: NumericsInput
      $terms: SwapTermsInput!
      $attach: Float!
      $detach: Float!
    ) {
      pricer(model: $model, names: $names, numerics: $numerics) {
        swap: tranche(attach: $attach, detach: $detach, terms: $terms) {
          ...Legs
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [LEGS, NOTICE],
);
