// Writes sheets as an Excel workbook, with what the writer leaves to extensions: filters, bars and the printed page.
import writeExcelFile, { type Feature, type Image } from "write-excel-file/node";
import { getCellAddress } from "write-excel-file/utility";
import { COLOURS, layOut, type Area, type LaidOut, type Look } from "./lay-out.ts";
import type { Sheet } from "./sheet.ts";

/** A sheet with no more rows than this is shrunk to one page. */
const MOST_ROWS_ON_PAGE = 55;

/** A4, on its side, and one page wide. */
const pageOf = ({ rows }: LaidOut) =>
  '<pageMargins left="0.5" right="0.5" top="0.5" bottom="0.7" header="0.3" footer="0.3"/>' +
  `<pageSetup paperSize="9" orientation="landscape" fitToWidth="1" fitToHeight="${Number(rows.length <= MOST_ROWS_ON_PAGE)}"/>` +
  "<headerFooter><oddFooter>&amp;L&amp;8&amp;A&amp;R&amp;8Page &amp;P of &amp;N</oddFooter></headerFooter>";
const FIT_TO_PAGE = '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>';

const addressOf = ({ rows, columns }: Area) =>
  `${getCellAddress(rows[0], columns[0])}:${getCellAddress(rows[1], columns[1])}`;

const barsIn = (area: Area, place: number) =>
  `<conditionalFormatting sqref="${addressOf(area)}"><cfRule type="dataBar" priority="${place + 1}">` +
  '<dataBar minLength="0" maxLength="100"><cfvo type="num" val="0"/><cfvo type="max"/>' +
  `<color rgb="FF${COLOURS.bar.slice(1)}"/></dataBar></cfRule></conditionalFormatting>`;

/** ECMA-376 fixes the order of a sheet's elements: sheetPr first, autoFilter after the data, the rest at the end. */
function extensions(sheets: (LaidOut & { name: string })[]): Feature<Image["content"]> {
  const repeatedRows = sheets.map(
    ({ name, lastFixedRow }, place) =>
      `<definedName name="_xlnm.Print_Titles" localSheetId="${place}">'${name}'!$1:$${lastFixedRow + 1}</definedName>`,
  );
  const names = `<definedNames>${repeatedRows.join("")}</definedNames>`;
  return {
    files: {
      transform: {
        "xl/workbook.xml": { transform: (xml) => xml.replace("<definedNames/>", () => names) },
        "xl/worksheets/sheet{id}.xml": {
          insert: (_, { sheetIndex }) => sheets[sheetIndex].bars.map(barsIn).join("") + pageOf(sheets[sheetIndex]),
          transform: (xml, _, { sheetIndex }) => {
            const { list } = sheets[sheetIndex];
            const filter = list ? `<autoFilter ref="${addressOf(list)}"/>` : "";
            return xml.replace(/<worksheet[^>]*>/, `$&${FIT_TO_PAGE}`).replace("</sheetData>", `$&${filter}`);
          },
        },
      },
    },
  };
}

/** The sheets' names go into XML as they are, so they must not be users' text. */
export function writeWorkbook(sheets: Sheet[], look: Look): Promise<Uint8Array> {
  const laidOut = sheets.map((sheet) => ({ ...sheet, ...layOut(sheet, look) }));
  return writeExcelFile(
    laidOut.map(({ name, widths, rows, lastFixedRow }) => ({
      sheet: name,
      data: rows,
      columns: widths.map((width) => ({ width })),
      stickyRowsCount: lastFixedRow + 1,
      showGridLines: false,
    })),
    { fontFamily: "Arial", fontSize: 10, features: [extensions(laidOut)] },
  ).toBuffer();
}
