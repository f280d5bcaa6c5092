import { useState, type ReactNode } from "react";
import { brief } from "../format.ts";
import type { Request } from "../requests/client.ts";
import { csvOf, fittedTo, plainValueIn, type Column } from "./columns.tsx";
import { DownloadButton } from "./download.tsx";
import { QueryText } from "./query-text.tsx";

export { barColumn, type Column } from "./columns.tsx";

/** A table that is no longer is taken in at a glance, and its order often means something. */
export const PAGE_ROWS = 25;

interface TableProps<Row> {
  /** Also names the file. */
  label: string;
  rows: Row[];
  /** Those that are false are left out. */
  columns: (Column<Row> | false)[];
  /** Only if it is not the request of the card. */
  request?: Request;
  /** Fetches the rows of the file, where `rows` are only the first. */
  allRows?: () => Promise<Row[]>;
  pageRows?: number;
}

interface Order {
  place: number;
  descending: boolean;
}

function matching<Row>(rows: Row[], columns: Column<Row>[], search: string): Row[] {
  const wanted = search.trim().toLowerCase();
  if (!wanted) return rows;
  const named = columns.filter(({ holds }, place) => place === 0 || holds === "text");
  return rows.filter((row) =>
    named.some((column) => `${plainValueIn(column, row) ?? ""}`.toLowerCase().includes(wanted)),
  );
}

const collator = new Intl.Collator("en", { numeric: true });

/** Empty cells come last either way. */
function sorted<Row>(rows: Row[], column: Column<Row>, descending: boolean): Row[] {
  return rows
    .map((row) => ({ row, value: plainValueIn(column, row) ?? null }))
    .sort(({ value: a }, { value: b }) => {
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      const rising = typeof a === "number" && typeof b === "number" ? a - b : collator.compare(`${a}`, `${b}`);
      return descending ? -rising : rising;
    })
    .map(({ row }) => row);
}

/** Downloads as CSV. A long one can be sorted and searched, and is shown a page at a time. */
export function Table<Row>({ label, rows, columns: given, request, allRows, pageRows = PAGE_ROWS }: TableProps<Row>) {
  const columns = given.filter((column) => column !== false).map((column) => fittedTo(rows, column));
  const [search, setSearch] = useState("");
  const [order, setOrder] = useState<Order>();
  const [page, setPage] = useState(0);
  const isLong = rows.length > pageRows;
  const found = isLong ? matching(rows, columns, search) : rows;
  const ordered = order && columns[order.place] ? sorted(found, columns[order.place], order.descending) : found;
  const start = page * pageRows < found.length ? page * pageRows : 0;
  const shown = ordered.slice(start, start + pageRows);

  function headingOf({ heading, holds, value, currency }: Column<Row>, place: number) {
    if (holds === "bar") return <td key={place} className="bar" />;
    const isText = place === 0 || holds === "text";
    const descending = order?.place === place ? order.descending : undefined;
    const sort = () => {
      setOrder({ place, descending: descending === undefined ? !isText : !descending });
      setPage(0);
    };
    const direction = descending === undefined ? undefined : descending ? "descending" : "ascending";
    return (
      <th key={place} scope="col" className={isText ? "text" : undefined} aria-sort={direction}>
        {value && isLong ? (
          <button className="sort" onClick={sort}>
            {heading}
          </button>
        ) : (
          heading
        )}
        <Currency code={currency} />
      </th>
    );
  }

  return (
    <div className="table">
      {isLong && (
        <input
          type="search"
          aria-label={`Search ${label}`}
          placeholder="Search"
          value={search}
          onChange={({ target }) => {
            setSearch(target.value);
            setPage(0);
          }}
        />
      )}
      <Scrollable label={label}>
        <table>
          <thead>
            <tr>{columns.map(headingOf)}</tr>
          </thead>
          <tbody>
            {shown.map((row, line) => (
              <tr key={line}>
                <th scope="row">{columns[0].cell(row)}</th>
                {columns.slice(1).map(({ cell, holds }, place) => (
                  <td key={place} className={holds}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scrollable>
      <div className="table-tools">
        {isLong && <Pager pageRows={pageRows} start={start} count={found.length} onTurn={setPage} />}
        <DownloadButton quiet name={`${label}.csv`} read={async () => csvOf(columns, (await allRows?.()) ?? rows)} />
        {request && <QueryText request={request} />}
      </div>
    </div>
  );
}

export const Currency = ({ code }: { code?: string }) => code && <span className="currency"> ({code})</span>;

interface PagerProps {
  start: number;
  count: number;
  pageRows: number;
  onTurn: (page: number) => void;
}

export function Pager({ start, count, pageRows, onTurn }: PagerProps) {
  const end = Math.min(start + pageRows, count);
  return (
    <>
      <button disabled={start === 0} onClick={() => onTurn(start / pageRows - 1)}>
        Previous
      </button>
      <button disabled={end === count} onClick={() => onTurn(start / pageRows + 1)}>
        Next
      </button>
      <span role="status">
        {count === 0 ? "No row matches" : `Rows ${brief(start + 1)} to ${brief(end)} of ${brief(count)}`}
      </span>
    </>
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

interface FoldedProps {
  summary?: string;
  startsOpen?: boolean;
  children: ReactNode;
}

/** A table that is only built once it is opened: by default, the numbers of the chart above it. */
export function Folded({ summary = "Show as a table", startsOpen = false, children }: FoldedProps) {
  const [open, setOpen] = useState(false);
  return (
    <details open={startsOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {open && children}
    </details>
  );
}
