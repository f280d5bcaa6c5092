import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, numberColumn, textColumn } from "../../components/columns.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import type { BookProps } from "../../components/risk-fields.tsx";
import { Table } from "../../components/table.tsx";
import { BASIS_POINTS, brief, unitFor } from "../../format.ts";
import { send } from "../../requests/client.ts";
import { ESTIMATE, graphql, NOTICE } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";

const GUARANTEES = graphql(
  `
    query Guarantees($key: ID!, $version: Int!, $input: RiskInput!, $first: Int!, $offset: Int!) {
      portfolio(key: $key, version: $version) {
        guaranteeValues(input: $input, first: $first, offset: $offset) {
          totalCount
          rows {
            debtor
            debtorName
            guarantor
            guarantorName
            guaranteedAmount
            lossSaved {
              ...Estimated
            }
            contagionAdded {
              ...Estimated
            }
            netSaving {
              ...Estimated
            }
            breakEvenFee {
              ...Estimated
            }
          }
          notices {
            ...Noticed
          }
        }
      }
    }
  `,
  [ESTIMATE, NOTICE],
);

const MOST_ROWS = 1000;

export function GuaranteesCard({ settings: chosen, first = MOST_ROWS }: BookProps & { first?: number }) {
  // A guarantee pays only at a default.
  const settings = { ...chosen, input: { ...chosen.input, mode: "DEFAULT" as const } };
  const { portfolio, input, currency } = settings;
  const answer = useAnswer(GUARANTEES, { ...portfolio, input, first, offset: 0 });

  async function readAll(count: number) {
    const pages = [];
    for (let offset = 0; offset < count; offset += MOST_ROWS) {
      pages.push(await send(GUARANTEES, { ...portfolio, input, first: MOST_ROWS, offset }));
    }
    return pages.flatMap((page) => page.portfolio?.guaranteeValues.rows ?? []);
  }

  return (
    <Card
      title="What each guarantee is worth"
      about="The expected loss that it saves up to the horizon, less the contagion that it brings. The break-even fee is a yearly share of the amount guaranteed."
      request={answer.request}
    >
      <Answered answer={ofBook(answer)} waiting="Valuing each guarantee…">
        {({ guaranteeValues: { rows, totalCount, notices } }) => {
          if (totalCount === 0)
            return <Empty title="The book has no guarantees">A position has one if its file names a guarantor.</Empty>;
          const unit = unitFor(Math.max(...rows.map((row) => row.lossSaved.value)), currency);
          const isCut = rows.length < totalCount;
          return (
            <>
              {isCut && (
                <p className="hint">
                  These are the {brief(rows.length)} of {brief(totalCount)} guarantees that are worth most.
                  <span className="screen-only"> The search looks among them only, and the file has all.</span>
                </p>
              )}
              <Table<(typeof rows)[number]>
                label="Guarantees"
                rows={rows}
                allRows={isCut ? () => readAll(totalCount) : undefined}
                columns={[
                  textColumn("Debtor", (row) => row.debtorName ?? row.debtor),
                  textColumn("Guarantor", (row) => row.guarantorName ?? row.guarantor),
                  numberColumn(
                    "Guaranteed",
                    (row) => row.guaranteedAmount,
                    unitFor(Math.max(...rows.map((row) => row.guaranteedAmount)), currency),
                  ),
                  estimateColumn("Loss saved", (row) => row.lossSaved, unit),
                  estimateColumn("Contagion added", (row) => row.contagionAdded, unit),
                  estimateColumn("Worth", (row) => row.netSaving, unit),
                  estimateColumn("Break-even fee", (row) => row.breakEvenFee, BASIS_POINTS),
                ]}
              />
              <RiskAssumptions settings={settings} />
              <Notices notices={notices} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}
