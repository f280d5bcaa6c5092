import { strToU8, zipSync } from "fflate";
import { STANDARD_LIMITS } from "../../src/compute/limits.ts";
import {
  readDefaultCounts,
  readHistory,
  readLinks,
  readMatrix,
  readPositions,
  readQuotes,
} from "../../src/files/tasks.ts";

const LETTERS = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"];

/** A reader that takes text or bytes, and gives the report's members beside `problem` and the plain `content`. */
const reader =
  (task, unpack) =>
  (given, { horizon = 1, ratings = LETTERS, reportingDate, ...options } = {}, limits = {}) => {
    const file = { ...(typeof given === "string" ? { text: given } : { bytes: given }), ...options };
    const input = {
      file,
      limits: { ...STANDARD_LIMITS, ...limits },
      ratings: ratings ?? undefined,
      horizon,
      reportingDate,
      today: "2026-06-30",
    };
    const { report, problem, content } = task(input);
    const notices = report.warnings;
    const warnings = notices.map(({ message }) => message);
    return {
      ...report,
      notices,
      warnings,
      badRowCount: report.badRowCount,
      problem,
      currency: content?.currency,
      content: content && unpack(content),
    };
  };

export const book = reader(readPositions, ({ positions }) => positions);
export const links = reader(readLinks, (content) => content.links);
export const quotes = reader(readQuotes, (content) => content);
export const defaultCounts = reader(readDefaultCounts, (content) => content);
export const matrix = reader(readMatrix, ({ rowLabels, columnLabels, cells, percentSigns }) => ({
  rowLabels,
  columnLabels,
  cells,
  percentSigns,
}));
export const history = reader(readHistory, ({ obligors, batches }) => ({
  obligors: JSON.parse(obligors),
  days: batches.flatMap((batch) => JSON.parse(batch)),
}));

export const STYLES = { date: 1, percent: 2, padded: 3, customDate: 4, percentAsText: 5 };

const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** An xlsx file of `sheets` by name. A cell is text, a number, `{ value, style }` or `{ attributes, xml }`. */
export function workbook(sheets, { hidden = [], from1904 = false, edit = (parts) => parts } = {}) {
  const strings = new Map();
  const cellXml = (cell, address) => {
    if (cell === "") return "";
    if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
    if (cell.xml) return `<c r="${address}" ${cell.attributes ?? ""}>${cell.xml}</c>`;
    if (cell.style) return `<c r="${address}" s="${cell.style}"><v>${cell.value}</v></c>`;
    if (!strings.has(cell)) strings.set(cell, strings.size);
    return `<c r="${address}" t="s"><v>${strings.get(cell)}</v></c>`;
  };
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, at) => cellXml(cell, String.fromCharCode(65 + at) + (row + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const parts = Object.fromEntries(
    names.map((name, index) => [
      `xl/worksheets/sheet${index}.xml`,
      `<worksheet ${MAIN}><sheetData>${sheets[name].map(rowXml).join("")}</sheetData></worksheet>`,
    ]),
  );
  const entry = (name, index) =>
    `<sheet name="${escape(name)}" sheetId="${index + 1}" r:id="s${index}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`;
  parts["xl/workbook.xml"] = `<workbook ${MAIN} xmlns:r="${RELATIONS}">
    <workbookPr date1904="${Number(from1904)}"/><sheets>${names.map(entry).join("")}</sheets></workbook>`;
  parts["xl/_rels/workbook.xml.rels"] = `<Relationships>
    ${names.map((_, index) => relation(`s${index}`, "worksheet", `worksheets/sheet${index}.xml`)).join("")}
    ${relation("t", "sharedStrings", "sharedStrings.xml")}${relation("u", "styles", "/xl/styles.xml")}</Relationships>`;
  parts["xl/sharedStrings.xml"] =
    `<sst ${MAIN}>${[...strings.keys()].map((text) => `<si><t>${escape(text)}</t></si>`).join("")}</sst>`;
  parts["xl/styles.xml"] = `<styleSheet ${MAIN}><numFmts>
    <numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="[$-407]d\\.\\ mmm\\ yyyy;@"/>
    <numFmt numFmtId="166" formatCode="0.0&quot;%&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
    <cellXfs>${[0, 14, 10, 164, 165, 166].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`;
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(edit(parts)).map(([path, xml]) => [path, strToU8(xml)]))),
  );
}
