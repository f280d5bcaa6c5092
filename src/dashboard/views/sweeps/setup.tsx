import { describeOverrides, useDependence } from "../../components/assumptions.tsx";
import { Card } from "../../components/card.tsx";
import { Fields, labelledAsIs, SelectField, TextField } from "../../components/fields.tsx";
import { Failure, ReadOnly } from "../../components/notices.tsx";
import { RiskFields, type BookProps } from "../../components/risk-fields.tsx";
import { requestOf, send } from "../../requests/client.ts";
import { useWrite } from "../../requests/hooks.ts";
import { StaleForecasts } from "../scenarios/stale-forecasts.tsx";
import { START_SWEEP } from "./queries.ts";
import { readShock, ShockFields, useShockChoices } from "./shocks.tsx";

export function Setup({ inputs, catalogue, settings }: BookProps) {
  const choices = useShockChoices(settings);
  const shocks = [
    readShock(inputs, "shock", choices, "DOWNGRADE_SCALE"),
    readShock(inputs, "secondShock", choices, "RECOVERY_SHIFT"),
  ];
  const dependence = useDependence(settings);
  const name = inputs.optional("name");
  // A run says which stored model it took, but not what was changed in it.
  const overrides = describeOverrides(settings);
  const variables = {
    ...settings.portfolio,
    risk: settings.input,
    grid: shocks.flatMap(({ axis }) => axis ?? []),
    scenarioSet: inputs.optional("scenarioSet"),
    name: name && overrides ? `${name} (${overrides})` : (name ?? (overrides || undefined)),
  };
  const start = useWrite(() => send(START_SWEEP, variables));
  const submit = () => start.mutate(undefined, { onSuccess: ({ startSweep }) => inputs.set({ run: startSweep.id }) });

  return (
    <Card
      title="Set up a sweep"
      about="Every combination of sizes is one scenario. All run on the same random numbers."
      request={requestOf(START_SWEEP, variables)}
    >
      <RiskFields inputs={inputs} catalogue={catalogue} settings={settings} />
      <div className="fields">
        <ShockFields label="Vary" inputs={inputs} shock={shocks[0]} />
        <ShockFields label="And vary" inputs={inputs} shock={shocks[1]} />
        <Fields label="Start">
          {(catalogue.scenarioSets.length > 0 || variables.scenarioSet) && (
            <SelectField
              label="On top of stored scenarios"
              value={variables.scenarioSet ?? ""}
              choices={[["", "None"], ...labelledAsIs(catalogue.scenarioSets)]}
              onChange={inputs.setter("scenarioSet")}
            />
          )}
          <TextField
            label="Name"
            placeholder="Optional"
            required={false}
            value={name ?? ""}
            onChange={inputs.setter("name")}
          />
          <button className="primary" disabled={!catalogue.mayWrite || start.isPending} onClick={submit}>
            {start.isPending ? "Starting…" : "Start"}
          </button>
        </Fields>
      </div>
      {variables.scenarioSet && <StaleForecasts set={{ key: variables.scenarioSet }} dependence={dependence} />}
      {!catalogue.mayWrite && <ReadOnly />}
      {start.error && <Failure error={start.error} />}
    </Card>
  );
}
