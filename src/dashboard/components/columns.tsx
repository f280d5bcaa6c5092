// A table's columns: what a cell shows, and the unrounded value behind it, which is sorted by and downloaded.
import { Children, isValidElement, type ReactNode } from "react";
import { toCsv } from "../csv.ts";
import { columnUnit, format, formatChange, type Unit } from "../format.ts";
import type { Estimate } from "../requests/graphql.ts";
import { Estimated } from "./figures.tsx";

type Value = string | number | null | undefined;

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => ReactNode;
  /** Numbers, if omitted. The first column always names its row. */
  holds?: "text" | "bar";
  /** The cell's text, if omitted. An estimate takes two columns of the file. */
  value?: (row: Row) => Value | Estimate;
  /** What the file's heading adds in brackets: a currency, or that the values are fractions. */
  measuredIn?: string;
  currency?: string;
  /** The cell in a unit that suits these rows. */
  cellAmong?: (rows: Row[]) => Column<Row>["cell"];
}

const measureOf = ({ currency, factor }: Unit) => currency ?? (factor > 1 ? "fraction" : undefined);

export function textColumn<Row>(heading: string, value: (row: Row) => string | null | undefined): Column<Row> {
  return { heading, holds: "text", cell: value, value };
}

interface Signs<Row> {
  /** Whether the values are changes, or which of them are. */
  signed?: boolean | ((row: Row) => boolean);
}

export function estimateColumn<Row>(
  heading: string,
  value: (row: Row) => Estimate | number | null | undefined,
  unit: Unit,
  { signed = false }: Signs<Row> = {},
): Column<Row> {
  const cellIn = (shown: Unit) => (row: Row) => {
    const found = value(row);
    const hasSign = typeof signed === "function" ? signed(row) : signed;
    if (typeof found === "number") return (hasSign ? formatChange : format)(found, shown);
    return found && <Estimated estimate={found} unit={shown} signed={hasSign} />;
  };
  function cellAmong(rows: Row[]) {
    const sizes = rows.map(value).map((found) => Math.abs((isEstimate(found) ? found.value : found) ?? 0));
    const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
    return cellIn(columnUnit(largest, unit));
  }
  return { heading, cell: cellIn(unit), cellAmong, value, measuredIn: measureOf(unit), currency: unit.currency };
}

export const numberColumn = <Row,>(
  heading: string,
  value: (row: Row) => number | null | undefined,
  unit: Unit,
  signs?: Signs<Row>,
) => estimateColumn(heading, value, unit, signs);

/** The column as it shows these rows. */
export const fittedTo = <Row,>(rows: Row[], column: Column<Row>): Column<Row> => ({
  ...column,
  cell: column.cellAmong?.(rows) ?? column.cell,
});

/** Draws each row's size beside its number. Negative sizes get another colour. */
export function barColumn<Row>(rows: Row[], sizeOf: (row: Row) => number): Column<Row> {
  const largest = rows.reduce((most, row) => Math.max(most, Math.abs(sizeOf(row))), 0) || 1;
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

function textOf(node: ReactNode): string {
  if (typeof node === "string" || typeof node === "number") return `${node}`;
  if (isValidElement<{ children?: ReactNode }>(node)) return textOf(node.props.children);
  return Array.isArray(node) ? Children.toArray(node).map(textOf).join("") : "";
}

const valueIn = <Row,>({ value, cell }: Column<Row>, row: Row) => (value ? value(row) : textOf(cell(row)));

const isEstimate = (value: Value | Estimate): value is Estimate => typeof value === "object" && value !== null;

export function plainValueIn<Row>(column: Column<Row>, row: Row): Value {
  const value = valueIn(column, row);
  return isEstimate(value) ? value.value : value;
}

export function csvOf<Row>(columns: Column<Row>[], rows: Row[]): string {
  const written = columns
    .filter(({ holds }) => holds !== "bar")
    .flatMap((column): Value[][] => {
      const { heading, measuredIn } = column;
      const values = rows.map((row) => valueIn(column, row));
      const main = [
        measuredIn ? `${heading} (${measuredIn})` : heading,
        ...values.map((value) => (isEstimate(value) ? value.value : value)),
      ];
      const errors = values.map((value) => (isEstimate(value) ? value.standardError : undefined));
      return values.some(isEstimate) ? [main, [`${heading}: standard error`, ...errors]] : [main];
    });
  const headings = written.map(([heading]) => `${heading}`);
  return toCsv(
    headings,
    rows.map((_, line) => written.map((values) => values[line + 1])),
  );
}
