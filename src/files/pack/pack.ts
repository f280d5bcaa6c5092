// The pack for a risk committee: its sheets, in order.
import { ObligorView } from "../../portfolio/obligors/view.ts";
import { assumptionSheet, warningSheet } from "./assumption-sheets.ts";
import type { PackContents } from "./contents.ts";
import { concentrationSheet, largeExposureSheet, obligorSheet } from "./exposure-sheets.ts";
import { allowanceSheet, capitalSheet } from "./regulatory-sheets.ts";
import { changeSheet, guaranteeSheet, stressSheet } from "./risk-sheets.ts";
import { summarySheet } from "./summary-sheet.ts";
import { writeWorkbook } from "./workbook.ts";

const SHEETS = [
  summarySheet,
  assumptionSheet,
  warningSheet,
  obligorSheet,
  concentrationSheet,
  largeExposureSheet,
  guaranteeSheet,
  stressSheet,
  capitalSheet,
  allowanceSheet,
  changeSheet,
];

/** Where obligors owe less than this on average, as in a book that is kept in millions, amounts show two decimals. */
const SMALL_EXPOSURE = 10_000;

export function writePack(pack: PackContents): Promise<Uint8Array> {
  const view = new ObligorView(pack.obligors);
  const { portfolio, asOf } = pack.source;
  const { exposureAtDefault, obligorCount } = view.total();
  const unit = pack.currency ?? "the book’s own unit";
  return writeWorkbook(
    SHEETS.map((sheetOf) => sheetOf(pack, view)),
    {
      subtitle: `${portfolio.key}, version ${portfolio.version}, as of ${asOf}. Amounts are in ${unit}.`,
      decimals: exposureAtDefault < SMALL_EXPOSURE * obligorCount ? 2 : 0,
    },
  );
}
