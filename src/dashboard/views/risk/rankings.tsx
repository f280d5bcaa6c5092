import type { ResultOf } from "gql.tada";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, numberColumn } from "../../components/columns.tsx";
import { Switch } from "../../components/fields.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import { barColumn, Table } from "../../components/table.tsx";
import { counted, PERCENT } from "../../format.ts";
import type { Request } from "../../requests/client.ts";
import type { Answer } from "../../requests/hooks.ts";
import { lossUnit } from "./measures.ts";
import type { KNOCK_ON, Risk } from "./queries.ts";

export interface ObligorChoice {
  chosen?: string;
  choose(this: void, obligor: string): void;
}

/** Shows the name, where one is stored. */
export function ObligorButton({ id, name, choice }: { id: string; name?: string | null; choice: ObligorChoice }) {
  return (
    <button className="link" title={id} aria-pressed={id === choice.chosen} onClick={() => choice.choose(id)}>
      {name ?? id}
    </button>
  );
}

export const GROUPINGS = { byObligor: "Obligor", bySector: "Sector", byRating: "Rating" };

interface ContributorsProps {
  request?: Request;
  risk: Risk;
  grouping: keyof typeof GROUPINGS;
  onGroup: (grouping: string) => void;
  choice: ObligorChoice;
}

export function Contributors({ request, risk, grouping, onGroup, choice }: ContributorsProps) {
  const rows = risk[grouping];
  const shortfall = risk.contagion.expectedShortfall.subject.value;
  return (
    <Card
      title="Largest contributors"
      request={request}
      about="Shares of the expected shortfall."
      actions={<Switch label="Group by" value={grouping} choices={GROUPINGS} onChange={onGroup} />}
    >
      <Table<(typeof rows)[number]>
        label="Contributions"
        rows={rows}
        columns={[
          {
            heading: GROUPINGS[grouping],
            value: ({ name, obligorName }) => obligorName ?? name,
            cell: ({ name, obligorName }) =>
              grouping === "byObligor" ? <ObligorButton id={name} name={obligorName} choice={choice} /> : name,
          },
          barColumn(rows, ({ estimate }) => estimate.value),
          estimateColumn("Contribution", ({ estimate }) => estimate, lossUnit(risk)),
          shortfall > 0 && numberColumn("Share", ({ estimate }) => estimate.value / shortfall, PERCENT),
        ]}
      />
    </Card>
  );
}

interface KnockOnProps {
  answer: Answer<ResultOf<typeof KNOCK_ON>>;
  paths: number;
  risk: Risk;
  choice: ObligorChoice;
}

export function KnockOn({ answer, paths, risk, choice }: KnockOnProps) {
  return (
    <Card
      title="Whose default would spread most"
      about={`The rise in the expected loss on all other obligors, from ${counted(paths, "path")}.`}
      request={answer.request}
    >
      <Answered answer={answer} waiting="Simulating each default…">
        {({ portfolio }) => {
          const { obligors = [], notices = [] } = portfolio?.knockOnLosses ?? {};
          if (obligors.length === 0)
            return <Empty title="No default spreads">There are no guarantees, and no contagion is in force.</Empty>;
          return (
            <>
              <Table<(typeof obligors)[number]>
                label="Knock-on losses"
                rows={obligors}
                columns={[
                  {
                    heading: "Obligor",
                    value: ({ name, obligorName }) => obligorName ?? name,
                    cell: ({ name, obligorName }) => <ObligorButton id={name} name={obligorName} choice={choice} />,
                  },
                  barColumn(obligors, ({ estimate }) => estimate.value),
                  estimateColumn("Knock-on loss", ({ estimate }) => estimate, lossUnit(risk)),
                ]}
              />
              <Notices notices={notices} shownAbove={risk.notices} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}
