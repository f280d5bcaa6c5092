import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { RiskAssumptions } from "../../components/assumptions.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, textColumn } from "../../components/columns.tsx";
import { Fields, SelectField, TextField } from "../../components/fields.tsx";
import { Notices } from "../../components/notices.tsx";
import { QueryText } from "../../components/query-text.tsx";
import type { BookProps, RiskSettings } from "../../components/risk-fields.tsx";
import { nameOf } from "../../components/stored-field.tsx";
import { Table } from "../../components/table.tsx";
import { WriteForm } from "../../components/write-form.tsx";
import { unitFor } from "../../format.ts";
import { refreshCatalogue } from "../../requests/catalogue.ts";
import { requestOf, send, type Request } from "../../requests/client.ts";
import { answers } from "../../requests/hooks.ts";
import { measuresAt } from "../risk/measures.ts";
import { SAVE_SCENARIOS, SCENARIO_SET, STRESSED } from "./queries.ts";
import { describeScenario, type Scenario } from "./scenario.ts";

/** Larger sets are work for a sweep. */
const MOST_SCENARIOS = 12;

/** Adds the scenario to the set, in the place of one with the same name. */
async function saveInSet(key: string, scenario: Scenario) {
  const stored: Scenario[] = (await send(SCENARIO_SET, { key })).scenarioSet?.scenarios ?? [];
  const place = stored.findIndex(({ name }) => name === scenario.name);
  const scenarios = place < 0 ? [...stored, scenario] : stored.with(place, scenario);
  return (await send(SAVE_SCENARIOS, { key, scenarios })).saveScenarioSet;
}

interface SaveProps extends BookProps {
  scenario: Scenario;
  /** Its name, unless it is given one. */
  description: string;
}

export function SaveScenario({ inputs, catalogue, scenario, description }: SaveProps) {
  const [name, setName] = useState("");
  const [key, setKey] = useState(inputs.optional("scenarioSet") ?? "my-scenarios");
  const save = useMutation({
    mutationFn: () => saveInSet(key, { ...scenario, name: name || description }),
    onSuccess(saved) {
      refreshCatalogue();
      // Unlike invalidating, this also restarts a first run that is still under way on the set as it was.
      void answers.resetQueries({ queryKey: ["scenario set"] });
      inputs.set({ scenarioSet: saved.key });
    },
  });
  return (
    <>
      <WriteForm action="Save the scenario" mayWrite={catalogue.mayWrite} write={save} onSubmit={() => save.mutate()}>
        <TextField label="Scenario’s name" required={false} placeholder="Its shocks" value={name} onChange={setName} />
        <TextField label="In the set" path="key" value={key} onChange={setKey} />
      </WriteForm>
      {save.data && (
        <p className="notice success" role="status">
          Saved in {nameOf(save.data)}.
        </p>
      )}
      <Notices notices={save.data?.notices ?? []} />
    </>
  );
}

/** One scenario after another. One that does not fit this book is listed with the reason. */
async function runSet(key: string, { portfolio, input, level }: RiskSettings, signal: AbortSignal) {
  const { scenarioSet } = await send(SCENARIO_SET, { key }, signal);
  if (!scenarioSet) throw new Error(`The set of scenarios “${key}” is not stored.`);
  const scenarios: Scenario[] = [{ name: "As it is" }, ...scenarioSet.scenarios.slice(0, MOST_SCENARIOS)];
  const rows = [];
  for (const scenario of scenarios) {
    const name = scenario.name ?? describeScenario(scenario);
    const variables = { ...portfolio, input, level, scenario };
    const outcome = await send(STRESSED, variables, signal).then(
      ({ portfolio: book }) => ({ risk: book?.risk, notices: book?.risk.notices ?? [] }),
      (error: Error) => {
        // Without the book as it is, there is nothing to compare with.
        if (scenario === scenarios[0]) throw error;
        return { risk: undefined, notices: [{ message: `It was not run. ${error.message}` }] };
      },
    );
    signal.throwIfAborted();
    rows.push({ name, shocks: describeScenario(scenario), request: requestOf(STRESSED, variables), ...outcome });
  }
  return { scenarioSet, rows };
}

/** Each scenario is a request of its own. */
function ScenarioRequests({ rows }: { rows: { name: string; request: Request }[] }) {
  const [place, setPlace] = useState("0");
  const choices = rows.map(({ name }, each): [string, string] => [`${each}`, name]);
  return (
    <QueryText request={rows[Number(place)].request}>
      <Fields label="Request">
        <SelectField label="Of the scenario" value={place} choices={choices} onChange={setPlace} />
      </Fields>
    </QueryText>
  );
}

export function ScenarioSetCard({ settings, setKey }: { settings: RiskSettings; setKey: string }) {
  const { portfolio, input, level, levelText, currency } = settings;
  const queryKey = ["scenario set", setKey, portfolio, input, level];
  const { data, error, refetch, isPending, fetchStatus } = useQuery({
    queryKey,
    queryFn: ({ signal }) => runSet(setKey, settings, signal),
  });
  const cancel = () => void answers.cancelQueries({ queryKey });
  return (
    <Card title="Saved scenarios" about="The book’s risk under each, on the same random numbers.">
      <Answered
        answer={{ data, error, cancel, retry: () => void refetch(), cancelled: isPending && fetchStatus === "idle" }}
        waiting="Simulating each scenario…"
      >
        {({ scenarioSet, rows }) => {
          const unit = unitFor(Math.max(...rows.map(({ risk }) => risk?.expectedShortfall.value ?? 0)), currency);
          const [base, ...stressed] = rows;
          const ofScenarios = stressed.flatMap(({ name, notices }) =>
            notices.map((notice) => ({ ...notice, scenario: name })),
          );
          return (
            <>
              <Table<(typeof rows)[number]>
                label="Risk by scenario"
                rows={rows}
                columns={[
                  textColumn("Scenario", (row) => row.name),
                  textColumn("Shocks", (row) => row.shocks),
                  ...measuresAt(levelText)
                    .slice(0, 3)
                    .map(({ field, label }) =>
                      estimateColumn(label, (row: (typeof rows)[number]) => row.risk?.[field], unit),
                    ),
                ]}
              />
              <ScenarioRequests key={nameOf(scenarioSet)} rows={rows} />
              {scenarioSet.scenarios.length > MOST_SCENARIOS && (
                <p className="hint">
                  These are the first {MOST_SCENARIOS} of {scenarioSet.scenarios.length}. A sweep runs them all.
                </p>
              )}
              <RiskAssumptions settings={settings} more={[["Scenarios", nameOf(scenarioSet)]]} />
              <Notices notices={base.notices} />
              <Notices notices={ofScenarios} shownAbove={base.notices} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}
