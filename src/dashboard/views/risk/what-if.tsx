import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn } from "../../components/columns.tsx";
import { Notices } from "../../components/notices.tsx";
import { ObligorSearch } from "../../components/obligor-search.tsx";
import { Table } from "../../components/table.tsx";
import { useAnswer } from "../../requests/hooks.ts";
import { useObligorNames } from "../../requests/obligor-names.ts";
import { lossUnit, measuresAt, type Measure } from "./measures.ts";
import { Neighbours, type NetworkProps } from "./network.tsx";
import { STRESSED } from "./queries.ts";

export function WhatIfCard({ settings, risk, choice, obligor }: NetworkProps & { obligor: string }) {
  const { portfolio, input, level, levelText } = settings;
  const answer = useAnswer(STRESSED, { ...portfolio, input, level, scenario: { defaulted: [obligor] } });
  const nameOf = useObligorNames([obligor]);
  const unit = lossUnit(risk);
  return (
    <Card
      title={`If ${nameOf(obligor)} defaulted now`}
      about="The whole portfolio’s loss, with the loss on the obligor itself."
      request={answer.request}
    >
      <ObligorSearch
        settings={settings}
        label="Defaults now"
        path="scenario.defaulted"
        value={obligor}
        onChange={choice.choose}
      />
      <Answered answer={{ ...answer, data: answer.data?.portfolio?.risk }} waiting="Simulating its default…">
        {(stressed) => (
          <>
            <Table<Measure>
              label="Risk before and after the default"
              rows={measuresAt(levelText)}
              columns={[
                { heading: "Measure", cell: ({ label }) => label },
                estimateColumn("As it is", ({ field }) => risk.contagion[field].subject, unit),
                estimateColumn("After the default", ({ field }) => stressed[field], unit),
              ]}
            />
            <Notices notices={stressed.notices} shownAbove={risk.notices} />
          </>
        )}
      </Answered>
      {!answer.error && <Neighbours settings={settings} risk={risk} choice={choice} obligor={obligor} />}
    </Card>
  );
}
