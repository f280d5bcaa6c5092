import { useState } from "react";
import { addressOf } from "../../address.ts";
import { Answered, Card } from "../../components/card.tsx";
import { DateField, Fields, SelectField, TextField } from "../../components/fields.tsx";
import { Failure, ReadOnly } from "../../components/notices.tsx";
import { QueryText } from "../../components/query-text.tsx";
import { counted } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { requestOf, send } from "../../requests/client.ts";
import { graphql, type Schema } from "../../requests/graphql.ts";
import { useAnswer, useWrite } from "../../requests/hooks.ts";

const HISTORIES = graphql(`
  query Histories {
    ratingScales {
      nodes {
        key
        coverage {
          obligorCount
          firstDate
          lastDate
        }
      }
    }
  }
`);

const CALIBRATE = graphql(`
  mutation Calibrate($key: ID!, $scale: ID!, $from: Date!, $to: Date!, $estimator: MatrixEstimator!) {
    calibrateFromHistory(key: $key, scale: $scale, from: $from, to: $to, estimator: $estimator) {
      key
      version
    }
  }
`);

const ESTIMATORS: Record<Schema<"MatrixEstimator">, string> = {
  DURATION: "Duration",
  AALEN_JOHANSEN: "Aalen-Johansen",
  POOLED_COHORT: "Yearly cohorts",
  COHORT: "One cohort",
};

interface History {
  scale: string;
  from: string;
  to: string;
  obligorCount: number;
}

export function FromHistory({ catalogue }: { catalogue: Catalogue }) {
  const answer = useAnswer(HISTORIES, {});
  return (
    <Card title="Calibrate from rating histories" about="A name that is in use gets its next version.">
      <Answered answer={answer}>
        {({ ratingScales }) => {
          const histories = ratingScales.nodes.flatMap(({ key, coverage: { firstDate, lastDate, obligorCount } }) =>
            firstDate && lastDate ? [{ scale: key, from: firstDate, to: lastDate, obligorCount }] : [],
          );
          if (histories.length > 0) return <HistoryForm histories={histories} mayWrite={catalogue.mayWrite} />;
          return (
            <p>
              No histories are stored. <a href={addressOf("import", { kind: "HISTORY" })}>Import a rating history</a>.
            </p>
          );
        }}
      </Answered>
    </Card>
  );
}

function HistoryForm({ histories, mayWrite }: { histories: History[]; mayWrite: boolean }) {
  const [history, setHistory] = useState(histories[0]);
  const [key, setKey] = useState("from-history");
  const [estimator, setEstimator] = useState<Schema<"MatrixEstimator">>("DURATION");
  const variables = { key, scale: history.scale, from: history.from, to: history.to, estimator };
  const calibrate = useWrite(() => send(CALIBRATE, variables));

  function submit() {
    calibrate.mutate(undefined, {
      onSuccess({ calibrateFromHistory: made }) {
        location.hash = addressOf("calibrations", { calibration: made.key, version: made.version });
        scrollTo(0, 0);
      },
    });
  }

  return (
    <>
      <Fields label="Calibration from histories">
        <SelectField
          label="Histories"
          value={history.scale}
          choices={histories.map(({ scale, obligorCount }): [string, string] => [
            scale,
            `${scale} (${counted(obligorCount, "obligor")})`,
          ])}
          onChange={(chosen) => setHistory(histories.find(({ scale }) => scale === chosen)!)}
        />
        <DateField label="From" value={history.from} onChange={(from) => setHistory({ ...history, from })} />
        <DateField label="To" value={history.to} onChange={(to) => setHistory({ ...history, to })} />
        <SelectField label="Estimator" value={estimator} choices={ESTIMATORS} onChange={setEstimator} />
        <TextField label="Save as" value={key} onChange={setKey} />
        <button className="primary" disabled={!mayWrite || calibrate.isPending} onClick={submit}>
          {calibrate.isPending ? "Calibrating…" : "Calibrate"}
        </button>
      </Fields>
      {!mayWrite && <ReadOnly />}
      {calibrate.error && <Failure error={calibrate.error} />}
      <QueryText request={requestOf(CALIBRATE, variables)} />
    </>
  );
}
