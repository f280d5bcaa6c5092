import { Float, InputType } from "type-graphql";
import type { FileSource } from "../../files/source.ts";
import { enumOf, Has, MayHave } from "./decorators.ts";

const DateOrderEnum = enumOf("DateOrder", "How to read a date such as 01/02/2020.", {
  DAY_FIRST: "The first of February.",
  MONTH_FIRST: "The second of January.",
});

const DecimalMarkEnum = enumOf("DecimalMark", "How to read a number such as 1.234.", {
  POINT: "A little more than one.",
  COMMA: "More than a thousand.",
});

const UnitEnum = enumOf("ColumnUnit", "How a probability, share or rate is written.", {
  FRACTION: "0.05 is 5%.",
  PERCENT: "5 is 5%.",
  BASIS_POINTS: "500 is 5%.",
});

@InputType({ description: "Says how the numbers of one column are written." })
class ColumnUnitInput {
  @Has(() => String, "The column's header in the file.")
  header!: string;

  @Has(() => UnitEnum, "Of the values that have no percent sign.")
  unit!: keyof typeof UnitEnum;
}

@InputType({ description: "Says which column holds a field." })
class ColumnInput {
  @Has(() => String, "The field, such as `obligor` or `exposure`.")
  field!: string;

  @Has(() => String, "The column's header in the file. Leave it empty to read the field from no column.")
  header!: string;
}

@InputType({ description: "A condition on one column." })
class RowFilterInput {
  @Has(() => String, "The column's header in the file.")
  header!: string;

  @Has(() => String, "The value that a row must have there.")
  equals!: string;
}

@InputType({ description: "Works out a field of a loan book from the file's columns." })
class FormulaInput {
  @Has(() => String, "A field that holds numbers, such as `exposure`, `undrawn` or `lgd`.")
  field!: string;

  @Has(
    () => String,
    'Such as `drawn + 0.75 * max(limit - drawn, 0)`. Any header can be named as `column("Limit (EUR)")`.',
  )
  formula!: string;
}

@InputType({ description: "The rate at which a loan book's amounts in one currency are converted." })
class ExchangeRateInput {
  @Has(() => String, "As the file writes it, such as USD.")
  currency!: string;

  @Has(() => Float, "What one unit of it is worth in the book's currency.")
  rate!: number;
}

@InputType({ description: "CSV or TSV as `text`, or any supported file's bytes as `base64`." })
export class FileInput implements FileSource {
  @MayHave(() => String, "The file's name, for messages and for the record.")
  name?: string;

  @MayHave(() => String, "The contents of a CSV or TSV file.")
  text?: string;

  @MayHave(() => String, "The bytes of a CSV, TSV or xlsx file.")
  base64?: string;

  @MayHave(() => DateOrderEnum, "Only needed where the file can be read in two ways.")
  dateOrder?: keyof typeof DateOrderEnum;

  @MayHave(() => [ColumnInput], "Headers of the columns that are not found by their names.")
  columns?: ColumnInput[];

  @MayHave(() => [RowFilterInput], "Reads only the rows that match all of these.")
  filter?: RowFilterInput[];

  @MayHave(() => String, "Which sheet of a workbook to read.")
  sheet?: string;

  @MayHave(() => DecimalMarkEnum, "Only needed where the numbers can be read in two ways.")
  decimalMark?: keyof typeof DecimalMarkEnum;

  @MayHave(() => [ColumnUnitInput], "For columns that may hold either fractions or percentages.")
  units?: ColumnUnitInput[];

  @MayHave(() => String, "The code page of a text file that is not Unicode, such as `windows-1250`.")
  encoding?: string;

  @MayHave(() => Boolean, "Reads ratings without their outlook, watch or qualifier: `BBB- *-` as BBB-.")
  stripRatings?: boolean;

  @MayHave(() => [String], "The labels that mean default in a matrix or a history, such as `SD` and `D`.")
  defaultRatings?: string[];

  @MayHave(() => [String], "Further labels that mean leaving without a default, such as `Sold`.")
  exitRatings?: string[];

  @MayHave(
    () => [String],
    "The ratings from best to default. A history's import creates its scale from them, if it is new.",
  )
  ratingOrder?: string[];

  @MayHave(
    () => Boolean,
    "In a history of snapshots: withdraws an obligor's rating at the first snapshot that lacks it.",
  )
  withdrawLeavers?: boolean;

  @MayHave(() => [FormulaInput], "In a loan book: fields to work out from other columns.")
  formulas?: FormulaInput[];

  @MayHave(() => String, "The currency in which a loan book is to be stored, such as EUR.")
  currency?: string;

  @MayHave(() => [ExchangeRateInput], "In a loan book: one for each other currency that its amounts are in.")
  exchangeRates?: ExchangeRateInput[];
}
