import { useState } from "react";
import { Fields, labelledAsIs, SelectField, TextField } from "../../components/fields.tsx";
import { labelOf } from "../../format.ts";
import { FRACTION_FIELDS, otherThan, type HintsProps } from "./hints.ts";

const DATE_ORDERS = { "": "Detect", DAY_FIRST: "Day first", MONTH_FIRST: "Month first" };
const DECIMAL_MARKS = { "": "Detect", POINT: "Point (1,234.5)", COMMA: "Comma (1.234,5)" };
const COLUMN_UNITS = { "": "Detect", FRACTION: "Fractions", PERCENT: "Percent", BASIS_POINTS: "Basis points" };
const RATING_MARKS = { keep: "Keep", strip: "Leave out" };
const ENCODINGS: [string, string][] = [
  ["", "Detect"],
  ["windows-1252", "Western European"],
  ["windows-1250", "Central European"],
  ["windows-1257", "Baltic"],
  ["windows-1251", "Cyrillic"],
  ["windows-1253", "Greek"],
  ["windows-1254", "Turkish"],
  ["windows-1255", "Hebrew"],
  ["windows-1256", "Arabic"],
  ["gb18030", "Chinese, simplified"],
  ["big5", "Chinese, traditional"],
  ["shift_jis", "Japanese"],
  ["euc-kr", "Korean"],
  ["macintosh", "Old Mac"],
];

const columnChoices = (headers: string[]): [string, string][] => [
  ["", "(none)"],
  ...labelledAsIs(headers.filter(Boolean)),
];

/** Always in sight, with those that the reader found. A loan book has twenty more. */
const USUAL_FIELDS = ["obligor", "exposure", "rating", "pd"];
const MOST_UNFOLDED = 10;

export function ColumnFields({ preview: { fields, headers, columns, problemNotice }, hints, onChange }: HintsProps) {
  // Fixed at first, since a field that moved would lose the focus.
  const [inSight] = useState([...USUAL_FIELDS, ...columns.map(({ field }) => field)]);
  const folded = fields.length > MOST_UNFOLDED ? fields.filter((field) => !inSight.includes(field)) : [];
  const assign = (field: string, header: string) =>
    onChange({
      ...hints,
      columns: [...otherThan(field, hints.columns), { field, header }],
      formulas: hints.formulas && otherThan(field, hints.formulas),
    });
  const select = (field: string) => (
    <SelectField
      key={field}
      label={labelOf(field)}
      path={`file.columns.${field}`}
      value={[...(hints.columns ?? []), ...columns].find((column) => column.field === field)?.header ?? ""}
      choices={columnChoices(headers)}
      onChange={(header) => assign(field, header)}
    />
  );
  if (fields.length === 0) return null;
  return (
    <>
      <h3>Which column holds what</h3>
      <Fields label="Which column holds what" path="file.columns">
        {fields.filter((field) => !folded.includes(field)).map(select)}
      </Fields>
      {folded.length > 0 && (
        <details open={folded.some((field) => field === problemNotice?.values?.field) || undefined}>
          <summary>Further fields</summary>
          <Fields label="Further fields">{folded.map(select)}</Fields>
        </details>
      )}
    </>
  );
}

export function NotationFields({ preview: { sheets, columns, problemNotice }, hints, onChange }: HintsProps) {
  const doubted = problemNotice?.path === "file.units" ? problemNotice.values?.header : undefined;
  const withUnits = new Set([
    ...columns.filter(({ field }) => FRACTION_FIELDS.includes(field)).map(({ header }) => header),
    ...(hints.units ?? []).map(({ header }) => header),
    ...(typeof doubted === "string" ? [doubted] : []),
  ]);
  const otherUnits = (header: string) => (hints.units ?? []).filter((hint) => hint.header !== header);
  return (
    <>
      <h3>How it is written</h3>
      <Fields label="How it is written" path="file.units">
        {sheets.length > 1 && (
          <SelectField
            label="Sheet"
            path="file.sheet"
            value={hints.sheet ?? ""}
            choices={[["", "Detect"], ...labelledAsIs(sheets)]}
            onChange={(sheet) => onChange({ sheet: sheet || undefined })}
          />
        )}
        {sheets.length === 0 && (
          <SelectField
            label="Encoding"
            path="file.encoding"
            value={hints.encoding ?? ""}
            choices={ENCODINGS}
            onChange={(encoding) => onChange({ ...hints, encoding: encoding || undefined })}
          />
        )}
        <SelectField
          label="Dates"
          path="file.dateOrder"
          value={hints.dateOrder ?? ""}
          choices={DATE_ORDERS}
          onChange={(order) => onChange({ ...hints, dateOrder: order || undefined })}
        />
        <SelectField
          label="Decimal mark"
          path="file.decimalMark"
          value={hints.decimalMark ?? ""}
          choices={DECIMAL_MARKS}
          onChange={(mark) => onChange({ ...hints, decimalMark: mark || undefined })}
        />
        {columns.some(({ field }) => /rating$/i.test(field)) && (
          <SelectField
            label="Outlooks and watches"
            path="file.stripRatings"
            value={hints.stripRatings ? "strip" : "keep"}
            choices={RATING_MARKS}
            onChange={(marks) => onChange({ ...hints, stripRatings: marks === "strip" || undefined })}
          />
        )}
        {[...withUnits].map((header) => (
          <SelectField
            key={header}
            label={`Unit of ${header}`}
            path={`file.units.${header}`}
            value={hints.units?.find((hint) => hint.header === header)?.unit ?? ""}
            choices={COLUMN_UNITS}
            onChange={(unit) =>
              onChange({ ...hints, units: [...otherUnits(header), ...(unit ? [{ header, unit }] : [])] })
            }
          />
        ))}
      </Fields>
    </>
  );
}

export function FilterFields({ preview: { headers }, hints, onChange }: HintsProps) {
  const [draft, setDraft] = useState("");
  const filter = hints.filter ?? [];
  function setValue(header: string, equals: string) {
    const others = filter.filter((condition) => condition.header !== header);
    onChange({ ...hints, filter: equals ? [...others, { header, equals }] : others });
  }
  const filtered = new Set([...filter.map(({ header }) => header), draft].filter(Boolean));
  return (
    <>
      <h3>Which rows to read</h3>
      <Fields label="Filter">
        <SelectField
          label="Filter by"
          path="file.filter"
          value={draft}
          choices={columnChoices(headers)}
          onChange={setDraft}
        />
        {[...filtered].map((header) => (
          <TextField
            key={header}
            label={`Only where ${header} is`}
            placeholder="Anything"
            required={false}
            value={filter.find((condition) => condition.header === header)?.equals ?? ""}
            onChange={(equals) => setValue(header, equals)}
          />
        ))}
      </Fields>
    </>
  );
}
