import { Failure, Notices } from "../../components/notices.tsx";
import { Table } from "../../components/table.tsx";
import { brief, counted, labelOf } from "../../format.ts";
import { withScreenAdvice } from "../../messages/file-advice.ts";
import type { Preview } from "./queries.ts";
import { AMOUNT_FIELDS, FRACTION_FIELDS } from "./hints.ts";

export function Verdict({ preview: { problemNotice, rowsRead, badRows, badRowCount, notices } }: { preview: Preview }) {
  const listed = badRows.length < badRowCount ? ` The first ${badRows.length} are below.` : "";
  const problem =
    badRowCount > 0 ? { message: `${counted(badRowCount, "row")} must be corrected first.${listed}` } : problemNotice;
  return (
    <>
      {problem ? (
        <Failure error={problem} />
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
            { heading: "What is wrong", holds: "text", cell: (row) => withScreenAdvice(row.message) },
          ]}
        />
      )}
      {/* The order of a proposed scale has a place of its own. */}
      <Notices notices={notices.filter(({ reason }) => reason !== "SCALE_PROPOSED")} />
    </>
  );
}

const NUMBER_FIELDS = [...FRACTION_FIELDS, ...AMOUNT_FIELDS, "multiplier", "transfer", "duration", "value"];

function shown(field: string, value = ""): string {
  if (value === "" || !NUMBER_FIELDS.includes(field)) return value;
  return FRACTION_FIELDS.includes(field) ? `${brief(100 * Number(value))}%` : brief(Number(value));
}

/** A wrong unit or order of dates is easier to see here than in a warning. */
export function FirstRows({ preview }: { preview: Preview }) {
  const columns = preview.columns.filter(({ firstValues }) => firstValues.length > 0);
  if (columns.length === 0) return null;
  const target = preview.notices.find(({ reason }) => reason === "CURRENCIES_CONVERTED")?.values?.target;
  function headingOf(field: string) {
    if (typeof target !== "string") return labelOf(field);
    if (field === "currency") return "Currency in the file";
    return AMOUNT_FIELDS.includes(field) ? `${labelOf(field)} (${target})` : labelOf(field);
  }
  return (
    <>
      <h3>The first rows, as they were understood</h3>
      <div className="unwrapped">
        <Table
          label="First rows"
          rows={columns[0].firstValues.map((_, row) => row)}
          columns={columns.map(({ field, firstValues }) => ({
            heading: headingOf(field),
            holds: NUMBER_FIELDS.includes(field) ? undefined : "text",
            cell: (row: number) => shown(field, firstValues[row]),
          }))}
        />
      </div>
    </>
  );
}
