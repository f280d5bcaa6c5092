import { useState } from "react";
import { Fields, labelledAsIs, SelectField, TextField } from "../../components/fields.tsx";
import type { Schema } from "../../requests/graphql.ts";
import { labelOf } from "../../format.ts";
import type { Preview } from "./queries.ts";

/** What the user says about a file where the reader cannot tell, or has guessed wrong. */
export type Hints = Omit<Schema<"FileInput">, "name" | "text" | "base64">;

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

export const FRACTION_FIELDS = ["pd", "lgd", "recovery", "coupon", "guarantorPd", "guaranteedShare", "addHazard"];

const columnChoices = (headers: string[]): [string, string][] => [
  ["", "(none)"],
  ...labelledAsIs(headers.filter(Boolean)),
];

interface HintsProps {
  preview: Preview;
  hints: Hints;
  onChange: (hints: Hints) => void;
}

export function ColumnFields({ preview: { fields, headers, columns }, hints, onChange }: HintsProps) {
  const headerOf = (wanted: string) =>
    [...(hints.columns ?? []), ...columns].find(({ field }) => field === wanted)?.header;
  const assign = (field: string, header: string) =>
    onChange({
      ...hints,
      columns: [...(hints.columns ?? []).filter((hint) => hint.field !== field), { field, header }],
    });
  if (fields.length === 0) return null;
  return (
    <>
      <h3>Which column holds what</h3>
      <Fields label="Columns">
        {fields.map((field) => (
          <SelectField
            key={field}
            label={labelOf(field)}
            path={`file.columns.${field}`}
            value={headerOf(field) ?? ""}
            choices={columnChoices(headers)}
            onChange={(header) => assign(field, header)}
          />
        ))}
      </Fields>
    </>
  );
}

export function NotationFields({ preview: { sheets, columns }, hints, onChange }: HintsProps) {
  const otherUnits = (header: string) => (hints.units ?? []).filter((hint) => hint.header !== header);
  return (
    <>
      <h3>How it is written</h3>
      <Fields label="Notation">
        {sheets.length > 1 && (
          <SelectField
            label="Sheet"
            value={hints.sheet ?? ""}
            choices={[["", "Detect"], ...labelledAsIs(sheets)]}
            onChange={(sheet) => onChange({ sheet: sheet || undefined })}
          />
        )}
        {sheets.length === 0 && (
          <SelectField
            label="Encoding"
            value={hints.encoding ?? ""}
            choices={ENCODINGS}
            onChange={(encoding) => onChange({ ...hints, encoding: encoding || undefined })}
          />
        )}
        <SelectField
          label="Dates"
          value={hints.dateOrder ?? ""}
          choices={DATE_ORDERS}
          onChange={(order) => onChange({ ...hints, dateOrder: order || undefined })}
        />
        <SelectField
          label="Decimal mark"
          value={hints.decimalMark ?? ""}
          choices={DECIMAL_MARKS}
          onChange={(mark) => onChange({ ...hints, decimalMark: mark || undefined })}
        />
        {columns.some(({ field }) => /rating$/i.test(field)) && (
          <SelectField
            label="Outlooks and watches"
            value={hints.stripRatings ? "strip" : "keep"}
            choices={RATING_MARKS}
            onChange={(marks) => onChange({ ...hints, stripRatings: marks === "strip" || undefined })}
          />
        )}
        {columns
          .filter(({ field }) => FRACTION_FIELDS.includes(field))
          .map(({ header }) => (
            <SelectField
              key={header}
              label={`Unit of ${header}`}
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
        <SelectField label="Filter by" value={draft} choices={columnChoices(headers)} onChange={setDraft} />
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
