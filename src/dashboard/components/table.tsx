import { useState, type ReactNode } from "react";

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => ReactNode;
  /** Numbers, if omitted. The first column always names its row. */
  holds?: "text" | "bar";
}

interface TableProps<Row> {
  label: string;
  rows: Row[];
  /** Those that are false are left out. */
  columns: (Column<Row> | false)[];
}

export function Table<Row>({ label, rows, columns }: TableProps<Row>) {
  const [first, ...others] = columns.filter((column) => column !== false);
  return (
    <Scrollable label={label}>
      <table>
        <thead>
          <tr>
            {[{ ...first, holds: "text" }, ...others].map(({ heading, holds }, place) => (
              <th key={place} scope="col" className={holds}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, line) => (
            <tr key={line}>
              <th scope="row">{first.cell(row)}</th>
              {others.map(({ cell, holds }, place) => (
                <td key={place} className={holds}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scrollable>
  );
}

/** It takes the focus, so that the arrow keys can scroll it. */
export function Scrollable({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="scrollable" role="group" aria-label={label} tabIndex={0}>
      {children}
    </div>
  );
}

/** A table that is only built once it is opened: by default, the numbers of the chart above it. */
export function Folded({ summary = "Show as a table", children }: { summary?: string; children: ReactNode }) {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {open && children}
    </details>
  );
}

/** Draws each row's size beside its number. Negative sizes get another colour. */
export function barColumn<Row>(rows: Row[], sizeOf: (row: Row) => number): Column<Row> {
  const largest = Math.max(...rows.map((row) => Math.abs(sizeOf(row)))) || 1;
  return {
    heading: "",
    holds: "bar",
    cell: (row) => (
      <span
        className={sizeOf(row) < 0 ? "negative" : undefined}
        style={{ width: `${(100 * Math.abs(sizeOf(row))) / largest}%` }}
      />
    ),
  };
}
