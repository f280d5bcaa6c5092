import { useEffect, useState } from "react";
import { Answered, Card } from "../../components/card.tsx";
import { CheckField, Fields, labelledAsIs, NumberField, SelectField, TextField } from "../../components/fields.tsx";
import { JobOutcome } from "../../components/job.tsx";
import { Empty } from "../../components/notices.tsx";
import { WriteForm } from "../../components/write-form.tsx";
import { refreshCatalogue, type Stored } from "../../requests/catalogue.ts";
import { requestOf, send } from "../../requests/client.ts";
import { useAnswer, useWrite } from "../../requests/hooks.ts";
import { Saved } from "../models/saved.tsx";
import { FitCard } from "./fit.tsx";
import type { EstimationProps } from "./history.ts";
import { FITTED_MODEL, START_FIT } from "./queries.ts";

export function ModelFit({ inputs, catalogue, history }: EstimationProps) {
  const [key, setKey] = useState(`${history.scale}-fitted`);
  const [cycle, setCycle] = useState(true);
  const [sectors, setSectors] = useState(false);
  const duration = inputs.number("duration", 1);
  function referenceTo(name: string) {
    const chosen = inputs.optional(name);
    return chosen === undefined ? undefined : { key: chosen };
  }
  const variables = {
    ...{ key, history, cycle, duration },
    guaranteesOf: referenceTo("guaranteesOf"),
    groupsOf: referenceTo("groupsOf"),
    linksOf: referenceTo("linksOf"),
    sectorDuration: sectors ? duration : undefined,
  };
  const start = useWrite(() => send(START_FIT, variables));
  const submit = () =>
    start.mutate(undefined, { onSuccess: ({ startModelFit }) => inputs.set({ job: startModelFit.id }) });
  const job = inputs.optional("job");

  const source = (label: string, name: string, stored: Stored[]) => (
    <SelectField
      label={label}
      path={name}
      value={inputs.optional(name) ?? ""}
      choices={[["", "None"], ...labelledAsIs(stored.map((each) => each.key))]}
      onChange={inputs.setter(name)}
    />
  );

  return (
    <>
      <Card
        title="Cycle and contagion"
        about="Fits a generator, a credit cycle and the effect of a default on connected obligors together, and saves them as a model. Without the cycle, bad years pass for contagion."
        request={requestOf(START_FIT, variables)}
      >
        <Fields label="Connections">
          {source("Guarantees of", "guaranteesOf", catalogue.portfolios)}
          {source("Groups of", "groupsOf", catalogue.portfolios)}
          {source("Links of", "linksOf", catalogue.models)}
          <NumberField
            label="A default acts for (years)"
            path={["linkDuration", "groupDuration", "sectorDuration"]}
            min={0}
            value={duration}
            onChange={inputs.setter("duration")}
          />
          <CheckField label="Within sectors too" path="sectorsOf" value={sectors} onChange={setSectors} />
          <CheckField label="With a cycle" path="cycle" value={cycle} onChange={setCycle} />
        </Fields>
        <WriteForm action="Estimate and save" mayWrite={catalogue.mayWrite} write={start} onSubmit={submit}>
          <TextField label="Save as" className="name" path="key" value={key} onChange={setKey} />
        </WriteForm>
      </Card>
      {job && (
        <JobOutcome key={job} id={job} mayWrite={catalogue.mayWrite}>
          {({ id }) => <Fitted id={id} />}
        </JobOutcome>
      )}
    </>
  );
}

function Fitted({ id }: { id: string }) {
  useEffect(refreshCatalogue, [id]);
  return (
    <Answered answer={useAnswer(FITTED_MODEL, { id })}>
      {({ job }) =>
        job?.fittedModel ? (
          <>
            <Saved model={job.fittedModel} />
            <FitCard model={job.fittedModel} />
          </>
        ) : (
          <Empty title="The model is no longer stored">Estimate it again.</Empty>
        )
      }
    </Answered>
  );
}
