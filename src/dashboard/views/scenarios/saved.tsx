import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { RiskAssumptions, useDependence } from "../../components/assumptions.tsx";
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
import { inScreenTerms } from "../../messages/wording.ts";
import { refreshCatalogue } from "../../requests/catalogue.ts";
import { requestOf, send, type Request } from "../../requests/client.ts";
import { answers, forget } from "../../requests/hooks.ts";
import { useObligorNames } from "../../requests/obligor-names.ts";
import { measuresAt } from "../risk/measures.ts";
import { STRESSED } from "../risk/queries.ts";
import { nameWithOrigin, splitName, type Origin } from "./forecast-origin.ts";
import { SAVE_SCENARIOS, SCENARIO_SET } from "./queries.ts";
import { describeScenario, type Scenario } from "./scenario.ts";
import { StaleForecasts } from "./stale-forecasts.tsx";

/** Larger sets are work for a sweep. */
const MOST_SCENARIOS = 12;

const titleOf = ({ name }: Scenario) => splitName(name ?? "").title;

/** Adds the scenario to the set, in the place of one with the same name. */
async function saveInSet(key: string, scenario: Scenario) {
  const stored: Scenario[] = (await send(SCENARIO_SET, { key })).scenarioSet?.scenarios ?? [];
  const place = stored.findIndex((each) => titleOf(each) === titleOf(scenario));
  const scenarios = place < 0 ? [...stored, scenario] : stored.with(place, scenario);
  return (await send(SAVE_SCENARIOS, { key, scenarios })).saveScenarioSet;
}

interface SaveProps extends BookProps {
  scenario: Scenario;
  /** Its name, unless it is given one. */
  description: string;
  origin?: Origin;
}

export function SaveScenario({ inputs, catalogue, scenario, description, origin }: SaveProps) {
  const [name, setName] = useState("");
  const [key, setKey] = useState(inputs.optional("scenarioSet") ?? "my-scenarios");
  const title = name || description;
  const save = useMutation({
    mutationFn: () => saveInSet(key, { ...scenario, name: origin ? nameWithOrigin(title, origin) : title }),
    onSuccess(saved) {
      refreshCatalogue();
      // Unlike invalidating, this also restarts a first run that is still under way on the set as it was.
      void answers.resetQueries({ queryKey: ["scenario set"] });
      forget(SCENARIO_SET);
      inputs.set({ scenarioSet: saved.key });
    },
  });
  return (
    <>
      <WriteForm action="Save the scenario" mayWrite={catalogue.mayWrite} write={save} onSubmit={() => save.mutate()}>
        <TextField
          label="Scenario’s name"
          className="name"
          required={false}
          placeholder="Its shocks"
          value={name}
          onChange={setName}
        />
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
    const variables = { ...portfolio, input, level, scenario };
    const outcome = await send(STRESSED, variables, signal).then(
      ({ portfolio: book }) => ({ risk: book?.risk, notices: book?.risk.notices ?? [] }),
      (error: Error) => {
        // Without the book as it is, there is nothing to compare with.
        if (scenario === scenarios[0]) throw error;
        return { risk: undefined, notices: [{ message: `It was not run. ${inScreenTerms(error)}` }] };
      },
    );
    signal.throwIfAborted();
    rows.push({ scenario, request: requestOf(STRESSED, variables), ...outcome });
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
  const dependence = useDependence(settings);
  const obligorName = useObligorNames(data?.rows.flatMap(({ scenario }) => scenario.defaulted ?? []) ?? []);
  return (
    <Card title="Saved scenarios" about="The book’s risk under each, on the same random numbers.">
      <Answered
        answer={{ data, error, cancel, retry: () => void refetch(), cancelled: isPending && fetchStatus === "idle" }}
        waiting="Simulating each scenario…"
      >
        {({ scenarioSet, rows: outcomes }) => {
          const rows = outcomes.map((row) => {
            const shocks = describeScenario(row.scenario, obligorName);
            const { title, foundFor } = splitName(row.scenario.name ?? shocks);
            return {
              ...row,
              title,
              name: row.risk ? title : `${title} (not run)`,
              shocks: foundFor ? `${shocks} (found for ${foundFor})` : shocks || "none",
            };
          });
          const unit = unitFor(Math.max(...rows.map(({ risk }) => risk?.expectedShortfall.value ?? 0)), currency);
          const [base, ...stressed] = rows;
          const ofScenarios = stressed.flatMap(({ title, notices }) =>
            notices.map((notice) => ({ ...notice, scenario: title })),
          );
          return (
            <>
              <StaleForecasts set={{ key: scenarioSet.key, version: scenarioSet.version }} dependence={dependence} />
              <Table<(typeof rows)[number]>
                label="Risk by scenario"
                rows={rows}
                columns={[
                  textColumn("Scenario", (row) => row.name),

                  ...measuresAt(levelText)
                    .slice(0, 3)
                    .map(({ field, label }) =>
                      estimateColumn(label, (row: (typeof rows)[number]) => row.risk?.[field], unit),
                    ),
                  { heading: "Shocks", holds: "text", cell: (row) => <span className="prose">{row.shocks}</span> },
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
