import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered } from "../../components/card.tsx";
import { estimateColumn, numberColumn, textColumn } from "../../components/columns.tsx";
import { Notices } from "../../components/notices.tsx";
import type { RiskSettings } from "../../components/risk-fields.tsx";
import { Table } from "../../components/table.tsx";
import { unitFor } from "../../format.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { measuresAt, type Measure } from "../risk/measures.ts";
import { STRESSED } from "../risk/queries.ts";
import type { Scenario } from "./scenario.ts";

interface OutcomeProps {
  settings: RiskSettings;
  scenario: Scenario;
  description: string;
}

/** The book's risk as it is, beside that under the scenario. */
export function Outcome({ settings, scenario, description }: OutcomeProps) {
  const { portfolio, input, level, levelText, currency } = settings;
  const base = ofBook(useAnswer(STRESSED, { ...portfolio, input, level }));
  const stressed = ofBook(useAnswer(STRESSED, base.data && { ...portfolio, input, level, scenario }));
  return (
    <Answered answer={base} waiting="Simulating the book as it is…">
      {({ risk: before }) => (
        <Answered answer={stressed} waiting="Simulating the scenario…">
          {({ risk: after }) => {
            const unit = unitFor(Math.max(before.expectedShortfall.value, after.expectedShortfall.value), currency);
            return (
              <>
                <Table<Measure>
                  label="Risk under the scenario"
                  request={stressed.request}
                  rows={measuresAt(levelText)}
                  columns={[
                    textColumn("Measure", ({ label }) => label),
                    estimateColumn("As it is", ({ field }) => before[field], unit),
                    estimateColumn("Under the scenario", ({ field }) => after[field], unit),
                    numberColumn("Change", ({ field }) => after[field].value - before[field].value, unit, {
                      signed: true,
                    }),
                  ]}
                />
                <p className="hint">
                  Both sides run on the same random numbers. A change is an estimate too, and a sweep gives its standard
                  error.
                </p>
                <RiskAssumptions settings={settings} more={[["Scenario", description]]} />
                <Notices notices={after.notices} />
              </>
            );
          }}
        </Answered>
      )}
    </Answered>
  );
}
