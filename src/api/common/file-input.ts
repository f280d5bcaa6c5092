import { InputType } from "type-graphql";
import { enumOf, Has, MayHave } from "./decorators.ts";

const DateOrderEnum = enumOf("DateOrder", "How to read a date such as 01/02/2020.", {
  DAY_FIRST: "The first of February.",
  MONTH_FIRST: "The second of January.",
});

@InputType({ description: "Says which column holds a field." })
export class ColumnInput {
  @Has(() => String, "The field, such as `obligor` or `exposure`.")
  field!: string;

  @Has(() => String, "The column's header in the file.")
  header!: string;
}

@InputType({ description: "A condition on one column." })
export class RowFilterInput {
  @Has(() => String, "The column's header in the file.")
  header!: string;

  @Has(() => String, "The value that a row must have there.")
  equals!: string;
}

@InputType({ description: "CSV or TSV as `text`, or any supported file's bytes as `base64`." })
export class FileInput {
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
}
