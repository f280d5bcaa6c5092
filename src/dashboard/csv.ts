// eslint-disable-next-line no-restricted-imports -- One writer, so that every file keeps formulas out in the same way.
export { toCsv } from "../files/csv-export.ts";
