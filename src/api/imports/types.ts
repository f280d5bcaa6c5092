import { Int, ObjectType } from "type-graphql";
import type { Notice } from "../../common/notices.ts";
import type { BadRow, FileColumn } from "../../files/report.ts";
import type { ImportReport } from "../../services/imports/history.ts";
import type { FileKind, FilePreview } from "../../services/imports/preview.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { NoticeType } from "../common/notices.ts";

export const FileKindEnum = enumOf<FileKind>("FileKind", "What a file holds.", {
  HISTORY: "Rating events, for importRatingHistory.",
  MATRIX: "A transition matrix, for calibrateFromMatrix.",
  PORTFOLIO: "Positions, for importPortfolio.",
  LINKS: "Links between obligors, for importLinks.",
  QUOTES: "Names' CDS spreads, for importQuotes.",
});

const ROWS_READ = "Rows of data that pass the filter. Titles, notes and totals do not count.";
const COLUMNS = "Which column was used for what.";
const WARNINGS = "What was assumed, mapped or set aside.";

@ObjectType("FileColumn", { description: "A column of a file, and what it was read as." })
class FileColumnType implements FileColumn {
  @Has(() => String, "The field, such as `obligor` or `exposure`. In a matrix, `from` or `to`.")
  field!: string;

  @Has(() => String, "The column's header in the file. For a formula, that formula after an equals sign.")
  header!: string;

  @MayHave(() => String, "The formula from `FileInput.formulas`, if the field was worked out by one.")
  formula?: string;

  @Has(
    () => [String],
    "Those of the first five rows, as they were understood: 45% is 0.45. A blank or bad one is empty.",
  )
  firstValues!: string[];
}

@ObjectType("BadRow", { description: "A row that must be corrected, with the first fault that was found in it." })
class BadRowType implements BadRow {
  @Has(() => Int, "Its line in a text file, or its row in a sheet, from 1.")
  line!: number;

  @MayHave(() => String, "The header of the column at fault, if it is one column.")
  header?: string;

  @MayHave(() => String, "The value at fault.")
  value?: string;

  @Has(() => String, "What is wrong, and what to do.")
  message!: string;
}

@ObjectType("ImportReport", { description: "What an import of rating histories did, or in a dry run would do." })
export class ImportReportType implements ImportReport {
  @Has(() => Int, ROWS_READ)
  rowsRead!: number;

  @Has(() => Int, "Those of them that were not stored already.")
  rowsStored!: number;

  @Has(() => [FileColumnType], COLUMNS)
  columns!: FileColumnType[];

  @Has(() => [String], WARNINGS)
  warnings!: Notice[];
}

@ObjectType("FilePreview", {
  description: "How a file reads. If it has a problem, the rest is what was found by then.",
})
export class FilePreviewType implements FilePreview {
  @MayHave(() => String, "The message with which the import would refuse the file. Null if it can be imported.")
  problem?: string;

  @MayHave(() => NoticeType, "`problem` in parts.")
  problemNotice?: Notice;

  @Has(() => [String], "From best to default: a matrix's ratings, a history's scale, or one proposed for it.")
  ratings!: string[];

  @Has(() => [String], "A workbook's sheets.")
  sheets!: string[];

  @Has(() => [String], "The cells of the header row.")
  headers!: string[];

  @Has(() => [String], "The fields that `FileInput.columns` can name for this kind of file.")
  fields!: string[];

  @Has(() => [FileColumnType], COLUMNS)
  columns!: FileColumnType[];

  @Has(() => Int, ROWS_READ)
  rowsRead!: number;

  @Has(() => Int, "How many rows must be corrected.")
  badRowCount!: number;

  @Has(() => [BadRowType], "The first 20 of them.")
  badRows!: BadRowType[];

  @Has(() => [String], WARNINGS)
  warnings!: Notice[];
}
