import type { ResultOf } from "gql.tada";
import { graphql } from "../../requests/graphql.ts";

export const PREVIEW = graphql(`
  query Preview($kind: FileKind!, $file: FileInput!, $scale: ID, $model: ID, $unit: MatrixUnit, $horizon: Float) {
    previewFile(kind: $kind, file: $file, scale: $scale, model: $model, unit: $unit, horizon: $horizon) {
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
      warnings
    }
  }
`);

export type Preview = ResultOf<typeof PREVIEW>["previewFile"];

export const IMPORT_PORTFOLIO = graphql(`
  mutation ImportPortfolio($key: ID!, $file: FileInput!) {
    importPortfolio(key: $key, file: $file) {
      key
      version
      positionCount
      warnings
    }
  }
`);

export const IMPORT_MATRIX = graphql(`
  mutation ImportMatrix($key: ID!, $file: FileInput!, $horizon: Float!, $method: GeneratorMethod!, $unit: MatrixUnit) {
    calibrateFromMatrix(key: $key, file: $file, horizon: $horizon, method: $method, unit: $unit) {
      key
      version
      warnings
    }
  }
`);

export const IMPORT_HISTORY = graphql(`
  mutation ImportHistory($scale: ID!, $file: FileInput!) {
    importRatingHistory(scale: $scale, file: $file) {
      rowsRead
      rowsStored
      warnings
    }
  }
`);

export const IMPORT_LINKS = graphql(`
  mutation ImportLinks($key: ID!, $file: FileInput!) {
    importLinks(key: $key, file: $file) {
      key
      version
      warnings
    }
  }
`);

export const IMPORT_QUOTES = graphql(`
  mutation ImportQuotes($key: ID!, $file: FileInput!) {
    importQuotes(key: $key, file: $file) {
      key
      version
      warnings
    }
  }
`);
