import { useState } from "react";
import { Fields, labelledAsIs, SelectField, TextField } from "../../components/fields.tsx";
import { Failure, Warnings } from "../../components/notices.tsx";
import { Table } from "../../components/table.tsx";
import { counted } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";
import type { Preview } from "./queries.ts";

/** What the user says about a file where the reader cannot tell, or has guessed wrong. */
export type Hints = Pick<Schema<"FileInput">, "sheet" | "dateOrder" | "decimalMark" | "columns" | "units" | "filter">;

const DATE_ORDERS = { "": "Detect", DAY_FIRST: "Day first", MONTH_FIRST: "Month first" };
const DECIMAL_MARKS = { "": "Detect", POINT: "Point (1,234.5)", COMMA: "Comma (1.234,5)" };
const COLUMN_UNITS = { "": "Detect", FRACTION: "Fractions", PERCENT: "Percent", BASIS_POINTS: "Basis points" };
const ABBREVIATIONS = ["id", "pd", "lgd"];
const FIELDS_WITH_UNITS = ["pd", "lgd", "recovery", "coupon", "guaranteedShare", "addHazard"];

/** guaranteedShare gives "Guaranteed share". */
const labelOf = (field: string) =>
  ABBREVIATIONS.includes(field)
    ? field.toUpperCase()
    : field[0].toUpperCase() + field.slice(1).replace(/[A-Z]/g, " $&").toLowerCase();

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
        {columns
          .filter(({ field }) => FIELDS_WITH_UNITS.includes(field))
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

export function Verdict({ preview: { problem, rowsRead, badRows, badRowCount, warnings } }: { preview: Preview }) {
  const listed = badRows.length < badRowCount ? ` The first ${badRows.length} are below.` : "";
  const message = badRowCount > 0 ? `${counted(badRowCount, "row")} must be corrected first.${listed}` : problem;
  return (
    <>
      {message ? (
        <Failure error={{ message }} />
      ) : (
        <p className="notice success" role="status">
          Ready to store {counted(rowsRead, "row")}.
        </p>
      )}
      {badRows.length > 0 && (
        <Table
          label="Bad rows"
          rows={badRows}
          columns={[
            { heading: "Line", cell: (row) => row.line },
            { heading: "Column", holds: "text", cell: (row) => row.header },
            { heading: "Value", holds: "text", cell: (row) => row.value },
            { heading: "What is wrong", holds: "text", cell: (row) => row.message },
          ]}
        />
      )}
      <Warnings warnings={warnings} />
    </>
  );
}
