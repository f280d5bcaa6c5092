import type { ResultOf } from "gql.tada";
import { graphql, NOTICE } from "../../requests/graphql.ts";

export const PREVIEW = graphql(
  `
    query Preview(
      $kind: FileKind!
      $file: FileInput!
      $scale: ID
      $model: ID
      $unit: MatrixUnit
      $horizon: Float
      $reportingDate: Date
    ) {
      previewFile(
        kind: $kind
        file: $file
        scale: $scale
        model: $model
        unit: $unit
        horizon: $horizon
        reportingDate: $reportingDate
      ) {
        ratings
        sheets
        headers
        fields
        columns {
          field
          header
          firstValues
        }
        rowsRead
        problem
        problemNotice {
          message
          reason
          path
          values
        }
        badRowCount
        badRows {
          line
          header
          value
          message
        }
        notices {
          ...Noticed
        }
      }
    }
  `,
  [NOTICE],
);

export type Preview = ResultOf<typeof PREVIEW>["previewFile"];

export const IMPORT_PORTFOLIO = graphql(
  `
    mutation ImportPortfolio($key: ID!, $file: FileInput!, $reportingDate: Date) {
      importPortfolio(key: $key, file: $file, reportingDate: $reportingDate) {
        key
        version
        positionCount
        notices {
          ...Noticed
        }
      }
    }
  `,
  [NOTICE],
);

export const IMPORT_MATRIX = graphql(
  `
    mutation ImportMatrix(
      $key: ID!
      $file: FileInput!
      $horizon: Float!
      $method: GeneratorMethod!
      $unit: MatrixUnit
    ) {
      calibrateFromMatrix(key: $key, file: $file, horizon: $horizon, method: $method, unit: $unit) {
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

export const IMPORT_HISTORY = graphql(
  `
    mutation ImportHistory($scale: ID!, $file: FileInput!) {
      importRatingHistory(scale: $scale, file: $file) {
        rowsRead
        rowsStored
        notices {
          ...Noticed
        }
      }
    }
  `,
  [NOTICE],
);

export const IMPORT_LINKS = graphql(
  `
    mutation ImportLinks($key: ID!, $file: FileInput!, $replace: Boolean!) {
      importLinks(key: $key, file: $file, replace: $replace) {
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

export const IMPORT_QUOTES = graphql(
  `
    mutation ImportQuotes($key: ID!, $file: FileInput!) {
      importQuotes(key: $key, file: $file) {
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

export const MODEL_VERSION = graphql(`
  query ModelVersion($key: ID!) {
    model(key: $key) {
      version
    }
  }
`);

export const START_MODEL = graphql(`
  mutation StartModel($key: ID!) {
    saveModel(key: $key, model: {}) {
      version
    }
  }
`);

export const REMOVE_EXAMPLES = graphql(`
  mutation RemoveExamples {
    removeExamples {
      kept {
        kind
        count
      }
    }
  }
`);
