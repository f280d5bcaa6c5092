import { useState } from "react";
import { addressOf } from "../../address.ts";
import { Assumptions } from "../../components/assumptions.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { numberColumn, textColumn } from "../../components/columns.tsx";
import { Fields, labelledAsIs, SelectField, TextField } from "../../components/fields.tsx";
import { Figure, Figures } from "../../components/figures.tsx";
import { Notices } from "../../components/notices.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { WriteForm } from "../../components/write-form.tsx";
import { COUNT, format, PERCENT, PLAIN } from "../../format.ts";
import { send } from "../../requests/client.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useAnswer, useWrite } from "../../requests/hooks.ts";
import { SAVE_MODEL } from "../models/queries.ts";
import { Saved } from "../models/saved.tsx";
import { BandChart, describeEnds, formatPValue } from "./charts.tsx";
import { describeHistory, type EstimationProps } from "./history.ts";
import { CORRELATION, type Correlation } from "./queries.ts";

const OUTCOMES: Record<Schema<"CohortOutcomes">, string> = { DEFAULTS: "Defaults", MIGRATIONS: "All migrations" };

export function CorrelationCard({ inputs, catalogue, history }: EstimationProps) {
  const outcomes = inputs.choice("outcomes", OUTCOMES, "DEFAULTS");
  const answer = useAnswer(CORRELATION, { history, outcomes });
  const estimate = answer.data?.assetCorrelation.correlation.value;
  return (
    <>
      <Card
        title="Asset correlation"
        about="How much obligors’ fortunes move together, judged by how the years differ."
        request={answer.request}
      >
        <Fields label="Correlation settings">
          <SelectField
            label="Judge by"
            path="outcomes"
            value={outcomes}
            choices={OUTCOMES}
            onChange={inputs.setter("outcomes")}
          />
        </Fields>
        <Answered answer={answer} waiting="Estimating…">
          {({ assetCorrelation }) => <Estimate result={assetCorrelation} source={describeHistory(history)} />}
        </Answered>
      </Card>
      {estimate !== undefined && <SaveCopula catalogue={catalogue} history={history} correlation={estimate} />}
    </>
  );
}

function Estimate({
  result: { correlation, test, periods, notices },
  source,
}: {
  result: Correlation;
  source: string;
}) {
  return (
    <>
      <Figures>
        <Figure label="Asset correlation" note={`95% interval: ${describeEnds(correlation, PERCENT)}`}>
          {format(correlation.value, PERCENT)}
        </Figure>
        <Figure label="p-value" note="Against no correlation at all">
          {formatPValue(test.pValue)}
        </Figure>
      </Figures>
      <Assumptions
        items={[
          ["History", source],
          ["Yearly cohorts", `${periods.length}`],
          ["Model", "one Gaussian factor"],
        ]}
      />
      <Notices notices={notices} />
      <h3>The cycle</h3>
      <p className="hint">Below zero is a bad year. The band is two standard deviations either way.</p>
      <BandChart
        label="The common factor in each year"
        name="Common factor"
        ordinary={0}
        points={periods.map((year) => ({ ...year, value: year.index }))}
      />
      <Folded>
        <Table<(typeof periods)[number]>
          label="Common factor by year"
          rows={periods}
          columns={[
            textColumn("Year", ({ period }) => period),
            numberColumn("Obligors", ({ obligors }) => obligors, COUNT),
            numberColumn("Defaults", ({ defaults }) => defaults, COUNT),
            numberColumn("Common factor", ({ index }) => index, PLAIN),
            numberColumn("Its standard deviation", ({ standardDeviation }) => standardDeviation, PLAIN),
          ]}
        />
      </Folded>
    </>
  );
}

function SaveCopula({ catalogue, history, correlation }: Omit<EstimationProps, "inputs"> & { correlation: number }) {
  const stored = catalogue.calibrations.map(({ key }) => key);
  const [calibration, setCalibration] = useState(stored.includes(history.scale) ? history.scale : "");
  const [key, setKey] = useState(`${history.scale}-copula`);
  const model = { calibration: calibration || undefined, copula: { correlation, sectorCorrelation: 1 } };
  const save = useWrite(() => send(SAVE_MODEL, { key, model }));
  return (
    <Card
      title="Save it as a model"
      about={
        <>
          A Gaussian copula with this correlation, on top of a calibration. <a href={addressOf("models")}>The editor</a>{" "}
          adds rates, recoveries and contagion.
        </>
      }
    >
      <WriteForm action="Save" mayWrite={catalogue.mayWrite} write={save} onSubmit={() => save.mutate()}>
        <SelectField
          label="Calibration"
          path="model.calibration"
          value={calibration}
          choices={[["", "None: the portfolio’s own PDs"], ...labelledAsIs(stored)]}
          onChange={setCalibration}
        />
        <TextField label="Save as" className="name" path="key" value={key} onChange={setKey} />
      </WriteForm>
      {save.data && <Saved model={save.data.saveModel} notices={save.data.saveModel.notices} />}
    </Card>
  );
}
