import { useIsFetching } from "@tanstack/react-query";
import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { labelledAsIs, SelectField } from "../../components/fields.tsx";
import { SaidAbove } from "../../components/notices.tsx";
import type { BookProps } from "../../components/risk-fields.tsx";
import { nameOf } from "../../components/stored-field.tsx";
import { Table } from "../../components/table.tsx";
import { useAnswer } from "../../requests/hooks.ts";
import { CAPITAL_LEVEL } from "../risk/measures.ts";
import { DistributionCard, useRisk } from "../risk/view.tsx";
import { ScenarioSetCard } from "../scenarios/saved.tsx";
import { CapitalCards, CapitalFields } from "./capital.tsx";
import { ChangeCard, readEarlier } from "./change.tsx";
import { GuaranteesCard } from "./guarantees.tsx";
import { obligorColumns, tableArguments } from "./obligors.tsx";
import { PackCard } from "./pack.tsx";
import { OBLIGORS } from "./queries.ts";

const LISTED_ROWS = 10;
/** As many columns as fit a page. */
const PRINTED_COLUMNS = ["NAME", "RATING", "EXPOSURE_AT_DEFAULT", "PD", "EXPECTED_LOSS", "SHORTFALL"];

function LargestRisks(book: BookProps) {
  const answer = useAnswer(OBLIGORS, {
    ...tableArguments(book),
    sortBy: "SHORTFALL",
    descending: true,
    first: LISTED_ROWS,
    offset: 0,
  });
  return (
    <Card
      title="Largest risks"
      about={`The obligors that add most to the expected shortfall at ${book.settings.levelText}. PD and expected loss are Basel’s.`}
      request={answer.request}
    >
      <Answered answer={ofBook(answer)} waiting="Simulating each obligor’s part…">
        {({ obligorTable: { page } }) => (
          <>
            <Table
              label="Obligors with the most risk"
              rows={page.rows}
              columns={obligorColumns(page.rows, book.settings).map(
                ([key, column]) => PRINTED_COLUMNS.includes(key) && column,
              )}
            />
            <RiskAssumptions settings={book.settings} />
          </>
        )}
      </Answered>
    </Card>
  );
}

export function Report(book: BookProps) {
  const { inputs, catalogue, settings } = book;
  // A committee must meet one economic capital, here and in the pack.
  const risk = useRisk(settings, CAPITAL_LEVEL);
  const isWorking = useIsFetching() > 0;
  const scenarioSet = inputs.optional("scenarioSet");
  return (
    <>
      <div className="stack screen-only">
        <CapitalFields {...book}>
          <SelectField
            label="Stress scenarios"
            path="scenarioSet"
            value={scenarioSet ?? ""}
            choices={[["", "None"], ...labelledAsIs(catalogue.scenarioSets)]}
            onChange={inputs.setter("scenarioSet")}
          />
        </CapitalFields>
        <PackCard {...book} />
      </div>
      <article className="stack report">
        <header>
          <h2>
            Credit risk of {nameOf(settings.portfolio)}, as of {settings.input.asOf}
          </h2>
          <button disabled={isWorking || !risk.data} onClick={() => print()}>
            Print or save as PDF
          </button>
        </header>
        <DistributionCard answer={risk} settings={settings} />
        {/* The rest waits, so that the server is not asked for every simulation at once. */}
        {risk.data && (
          <SaidAbove.Provider value={risk.data.risk.notices}>
            <LargestRisks {...book} />
            <CapitalCards {...book} />
            {readEarlier(book).since && <ChangeCard {...book} />}
            {scenarioSet && <ScenarioSetCard settings={settings} setKey={scenarioSet} />}
            <GuaranteesCard {...book} first={LISTED_ROWS} />
          </SaidAbove.Provider>
        )}
      </article>
    </>
  );
}
