import { useState } from "react";
import { addressOf } from "../../address.ts";
import { Card } from "../../components/card.tsx";
import { labelledAsIs, SelectField, TextField } from "../../components/fields.tsx";
import { WriteForm } from "../../components/write-form.tsx";
import { requestOf, send } from "../../requests/client.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useWrite } from "../../requests/hooks.ts";
import type { EstimationProps } from "./history.ts";
import { CALIBRATE } from "./queries.ts";

const ESTIMATORS: Record<Schema<"MatrixEstimator">, string> = {
  DURATION: "Duration",
  AALEN_JOHANSEN: "Aalen-Johansen",
  POOLED_COHORT: "Yearly cohorts",
  COHORT: "One cohort",
};

export function GeneratorCard({ inputs, catalogue, history }: EstimationProps) {
  const [key, setKey] = useState(history.scale);
  const [other, setOther] = useState("");
  const variables = { ...history, key, estimator: inputs.choice("estimator", ESTIMATORS, "DURATION") };
  const calibrate = useWrite(() => send(CALIBRATE, variables));

  function submit() {
    calibrate.mutate(undefined, {
      onSuccess({ calibrateFromHistory: made }) {
        location.hash = addressOf("calibrations", {
          calibration: made.key,
          version: made.version,
          other: other || undefined,
        });
      },
    });
  }

  return (
    <Card
      title="Generator"
      about="The yearly rates at which ratings move and obligors default, stored as a calibration. A name that is in use gets its next version."
      request={requestOf(CALIBRATE, variables)}
    >
      <WriteForm action="Calibrate" mayWrite={catalogue.mayWrite} write={calibrate} onSubmit={submit}>
        <SelectField
          label="Estimator"
          path="estimator"
          value={variables.estimator}
          choices={ESTIMATORS}
          onChange={inputs.setter("estimator")}
        />
        <SelectField
          label="Set it beside"
          value={other}
          choices={[
            ["", "Its version before, if any"],
            ...labelledAsIs(catalogue.calibrations.map((each) => each.key)),
          ]}
          onChange={setOther}
        />
        <TextField label="Save as" className="name" path="key" value={key} onChange={setKey} />
      </WriteForm>
    </Card>
  );
}
