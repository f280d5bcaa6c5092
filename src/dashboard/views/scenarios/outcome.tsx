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
import { STRESSED } from "./queries.ts";
import { describeScenario, type Scenario } from "./scenario.ts";

/** The book's risk as it is, beside that under the scenario. */
export function Outcome({ settings, scenario }: { settings: RiskSettings; scenario: Scenario }) {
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
                <RiskAssumptions settings={settings} more={[["Scenario", describeScenario(scenario)]]} />
                <Notices notices={after.notices} />
              </>
            );
          }}
        </Answered>
      )}
    </Answered>
  );
}
