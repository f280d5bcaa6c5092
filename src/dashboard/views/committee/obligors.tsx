import { useState } from "react";
import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, fittedTo, numberColumn, textColumn, type Column } from "../../components/columns.tsx";
import { DownloadButton } from "../../components/download.tsx";
import { Fields, TextField } from "../../components/fields.tsx";
import { Figure, Figures } from "../../components/figures.tsx";
import { Notices } from "../../components/notices.tsx";
import type { BookProps, RiskSettings } from "../../components/risk-fields.tsx";
import { Currency, PAGE_ROWS, Pager, Scrollable } from "../../components/table.tsx";
import { brief, COUNT, format, PERCENT, unitFor, type Unit } from "../../format.ts";
import { send } from "../../requests/client.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { readCapitalTerms } from "./capital.tsx";
import { OBLIGORS, OBLIGORS_CSV, type Obligor } from "./queries.ts";

interface Order {
  sortBy: Schema<"ObligorColumn">;
  descending: boolean;
}

const LARGEST_FIRST: Order = { sortBy: "EXPOSURE_AT_DEFAULT", descending: true };

/** The server keeps the table of these arguments, so that only the first request simulates. */
export function tableArguments({ inputs, settings: { portfolio, input, level } }: Omit<BookProps, "catalogue">) {
  return { ...portfolio, input, level, rules: readCapitalTerms(inputs).rules };
}

/** Those that the book cannot fill are left out. */
export function obligorColumns(rows: Obligor[], { currency }: RiskSettings): [Order["sortBy"], Column<Obligor>][] {
  const unitOf = (size: (row: Obligor) => number | null): Unit =>
    unitFor(Math.max(0, ...rows.map((row) => size(row) ?? 0)), currency);
  const amount = (heading: string, value: (row: Obligor) => number | null) =>
    numberColumn(heading, value, unitOf(value));
  const shortfall = ({ shortfall: value, shortfallError }: Obligor) =>
    value === null ? null : { value, standardError: shortfallError };
  const all: [Order["sortBy"], Column<Obligor>][] = [
    ["NAME", textColumn("Obligor", ({ id, name }) => name ?? id)],
    ["SECTOR", textColumn("Sector", (row) => row.sector)],
    ["RATING", textColumn("Rating", (row) => row.rating)],
    ["STAGE", numberColumn("Stage", (row) => row.stage, COUNT)],
    ["EXPOSURE_AT_DEFAULT", amount("Exposure at default", (row) => row.exposureAtDefault)],
    ["PD", numberColumn("PD", (row) => row.pd, PERCENT)],
    ["LGD", numberColumn("LGD", (row) => row.lgd, { ...PERCENT, decimals: 0 })],
    ["EXPECTED_LOSS", amount("Expected loss", (row) => row.expectedLoss)],
    [
      "SHORTFALL",
      estimateColumn(
        "Part of the shortfall",
        shortfall,
        unitOf((row) => row.shortfall),
      ),
    ],
    ["RISK_WEIGHTED_ASSETS", amount("Risk-weighted assets", (row) => row.riskWeightedAssets)],
    ["ALLOWANCE", amount("Allowance", (row) => row.allowance)],
  ];
  return all.filter(([, { value }]) => rows.length === 0 || rows.some((row) => value!(row) !== null));
}

interface RowsProps {
  rows: Obligor[];
  settings: RiskSettings;
  order: Order;
  onSort: (order: Order) => void;
}

/** One page. The server sorts, since the browser never holds the whole book. */
function ObligorRows({ rows, settings, order, onSort }: RowsProps) {
  const columns = obligorColumns(rows, settings).map(([sortBy, column]) => [sortBy, fittedTo(rows, column)] as const);
  const direction = order.descending ? "descending" : "ascending";
  return (
    <Scrollable label="Obligors">
      <table>
        <thead>
          <tr>
            {columns.map(([sortBy, { heading, holds, currency }]) => (
              <th
                key={sortBy}
                scope="col"
                className={holds}
                aria-sort={sortBy === order.sortBy ? direction : undefined}
              >
                <button
                  className="sort"
                  onClick={() =>
                    onSort({ sortBy, descending: sortBy === order.sortBy ? !order.descending : holds !== "text" })
                  }
                >
                  {heading}
                </button>
                <Currency code={currency} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id}>
              <th scope="row" title={row.id}>
                {row.name ?? row.id}
              </th>
              {columns.slice(1).map(([key, { cell, holds }]) => (
                <td key={key} className={holds}>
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

/** Another book or model starts afresh, so that its assumptions never stand beside the rows of the last. */
export const Obligors = (book: BookProps) => <ObligorCard key={JSON.stringify(tableArguments(book))} {...book} />;

function ObligorCard(book: BookProps) {
  const { settings } = book;
  const [{ search, offset, ...order }, setView] = useState({ ...LARGEST_FIRST, search: "", offset: 0 });
  const turnTo = (page: number) => setView({ ...order, search, offset: page * PAGE_ROWS });
  const selection = { ...tableArguments(book), ...order, filter: { search: search || undefined } };
  const answer = useAnswer(OBLIGORS, { ...selection, first: PAGE_ROWS, offset }, { keepLast: true });
  const amount = (value: number | null) => (value === null ? "None" : format(value, unitFor(value, settings.currency)));
  return (
    <Card
      title="All obligors"
      about="PD, LGD and expected loss are Basel’s: over one year, without contagion. Choose a heading to sort by it."
      request={answer.request}
    >
      <Fields label="Filter">
        <TextField
          label="Name or id contains"
          required={false}
          value={search}
          onChange={(to) => setView({ ...order, search: to, offset: 0 })}
        />
      </Fields>
      <Answered answer={ofBook(answer)} waiting="Simulating each obligor’s part…">
        {({
          obligorTable: {
            page: { rows, total },
            notices,
          },
        }) => (
          <>
            <Figures>
              <Figure label={search ? "Obligors that match" : "Obligors"}>{brief(total.obligorCount)}</Figure>
              <Figure label="Exposure at default">{amount(total.exposureAtDefault)}</Figure>
              <Figure label="Basel’s expected loss">{amount(total.expectedLoss)}</Figure>
              <Figure label={`${search ? "Their part of the shortfall" : "Expected shortfall"}, ${settings.levelText}`}>
                {amount(total.shortfall)}
              </Figure>
            </Figures>
            <RiskAssumptions settings={settings} />
            <div className="table" aria-busy={answer.outdated}>
              <ObligorRows
                rows={rows}
                settings={settings}
                order={order}
                onSort={(to) => setView({ ...to, search, offset: 0 })}
              />
              <div className="table-tools">
                <Pager start={offset} count={total.obligorCount} pageRows={PAGE_ROWS} onTurn={turnTo} />
                {answer.outdated && <span className="hint">Loading…</span>}
                <DownloadButton
                  quiet
                  name="Obligors.csv"
                  read={async () => (await send(OBLIGORS_CSV, selection)).portfolio?.obligorTable.csv}
                />
              </div>
            </div>
            <Notices notices={notices} />
          </>
        )}
      </Answered>
    </Card>
  );
}
