import type { ResultOf } from "gql.tada";
import { Answered, Card } from "../../components/card.tsx";
import { numberColumn, textColumn } from "../../components/columns.tsx";
import { DownloadButton } from "../../components/download.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import { nameOf, type Reference } from "../../components/stored-field.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { counted, formatTime, inWords, PERCENT } from "../../format.ts";
import { send } from "../../requests/client.ts";
import { useAnswer, type Answer } from "../../requests/hooks.ts";
import { differenceCell, HeatMap, probabilityCell } from "./heat-map.tsx";
import { COMPARISON, MATRIX_CSV, type CALIBRATION, type Calibration } from "./queries.ts";

interface MatrixProps {
  reference: Reference;
  horizon: number;
  answer: Answer<ResultOf<typeof CALIBRATION>>;
}

export function MatrixCard({ reference, horizon, answer }: MatrixProps) {
  const name = nameOf(reference);
  const readCsv = async () => (await send(MATRIX_CSV, { ...reference, horizon })).calibration?.csv.transitionMatrix;
  return (
    <Card
      title={name}
      about={`Percent that move from the row’s rating to the column’s in ${counted(horizon, "year")}.`}
      actions={<DownloadButton name={`${name}.csv`} read={readCsv} />}
      request={answer.request}
    >
      <Answered answer={answer}>
        {({ calibration }) =>
          calibration ? (
            <>
              <HeatMap
                label={`Transition matrix of ${name}`}
                ratings={calibration.ratings}
                cell={(from, to) => probabilityCell(calibration.transitionMatrix[from][to])}
              />
              <p className="hint">{provenance(calibration)}</p>
              <Notices notices={calibration.notices} />
              <Rates rates={calibration.rates} />
            </>
          ) : (
            <Empty title={`${name} is not stored`}>Choose another calibration or version.</Empty>
          )
        }
      </Answered>
    </Card>
  );
}

function Rates({ rates }: Pick<Calibration, "rates">) {
  const bounded = rates.some(({ upper }) => upper !== null);
  return (
    <Folded summary={bounded ? "The generator’s rates, with 95% confidence intervals" : "The generator’s rates"}>
      <Table<(typeof rates)[number]>
        label="Migration rates"
        rows={rates.filter(({ from, to }) => from !== to)}
        columns={[
          { heading: "Move", cell: ({ from, to }) => `${from} → ${to}` },
          numberColumn("Rate a year", ({ rate }) => rate, PERCENT),
          bounded && numberColumn("Lower end", ({ lower }) => lower, PERCENT),
          bounded && numberColumn("Upper end", ({ upper }) => upper, PERCENT),
        ]}
      />
    </Folded>
  );
}

function provenance({ method, source, scale, from, to, fitError, createdAt, createdBy }: Calibration): string {
  return [
    `Method: ${inWords(method).toLowerCase()}`,
    from ? `History: ${scale}, ${from} to ${to}` : source && `Source: ${source}`,
    fitError !== null && `Fit error: ${fitError.toPrecision(2)}`,
    `Saved ${formatTime(createdAt)} by ${createdBy}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function DifferenceCard({ chosen, other, horizon }: { chosen: Reference; other: Reference; horizon: number }) {
  const answer = useAnswer(COMPARISON, { ...chosen, otherKey: other.key, otherVersion: other.version, horizon });
  return (
    <Card
      title="Difference"
      about={`${nameOf(chosen)} less ${nameOf(other)}, in percentage points. Orange is more likely, blue less.`}
      request={answer.request}
    >
      <Answered answer={answer}>
        {({ compareCalibrations: { transitions, largestDifference, notices } }) => {
          const ratings = [...new Set(transitions.map(({ to }) => to))];
          return (
            <>
              <HeatMap
                label="Difference of the transition matrices"
                ratings={ratings}
                cell={(from, to) =>
                  differenceCell(transitions[from * ratings.length + to].difference, largestDifference)
                }
              />
              <Folded>
                <Table<(typeof transitions)[number]>
                  label="Differences"
                  rows={transitions}
                  columns={[
                    textColumn("From", ({ from }) => from),
                    textColumn("To", ({ to }) => to),
                    numberColumn("Difference", ({ difference }) => difference, PERCENT, { signed: true }),
                  ]}
                />
              </Folded>
              <Notices notices={notices} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}
