import { useRef } from "react";
import type { Inputs } from "../../address.ts";
import { RiskAssumptions } from "../../components/assumptions.tsx";
import { Answered, Card, ViewHeading } from "../../components/card.tsx";
import { Empty, Warnings } from "../../components/notices.tsx";
import { RiskFields, WithBook, type BookProps, type RiskSettings } from "../../components/risk-fields.tsx";
import { nameOf } from "../../components/stored-field.tsx";
import { counted } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { Distribution } from "./distribution.tsx";
import { NetworkCard, WhatIfCard } from "./network.tsx";
import { KNOCK_ON, RISK, type Risk } from "./queries.ts";
import { Contributors, GROUPINGS, KnockOn } from "./rankings.tsx";
import { Summary } from "./summary.tsx";

/** The ranking simulates every path once for each candidate, and a mean needs few. */
const KNOCK_ON_PATHS = 2000;

export function PortfolioView({ catalogue }: { catalogue: Catalogue }) {
  return (
    <>
      <ViewHeading title="Portfolio">What the book could lose, on whom, and how a default would spread.</ViewHeading>
      <WithBook catalogue={catalogue}>{(book) => <Portfolio {...book} />}</WithBook>
    </>
  );
}

function Portfolio({ inputs, catalogue, settings }: BookProps) {
  const { portfolio, input, level, levelText } = settings;
  const answer = useAnswer(RISK, { ...portfolio, input, asOf: input.asOf, level });
  const paths = counted(input.numerics.paths, "path");
  return (
    <>
      <RiskFields inputs={inputs} catalogue={catalogue} settings={settings} />
      <Card
        title="Loss distribution"
        about={`Over ${counted(input.horizon, "year")} from ${input.asOf}, on ${paths}. After ± comes one standard error. VaR is value at risk, and ES expected shortfall.`}
        request={answer.request}
      >
        <Answered answer={answer} waiting={`Simulating ${paths}…`}>
          {({ portfolio: assessed }) =>
            assessed ? (
              <>
                <Summary assessed={assessed} levelText={levelText} />
                <RiskAssumptions settings={settings} />
                <Warnings warnings={assessed.risk.warnings} />
                <Distribution risk={assessed.risk} level={level} />
              </>
            ) : (
              <Empty title={`${nameOf(portfolio)} is not stored`}>Choose another portfolio or version.</Empty>
            )
          }
        </Answered>
      </Card>
      {answer.data?.portfolio && <Sources inputs={inputs} settings={settings} risk={answer.data.portfolio.risk} />}
    </>
  );
}

/** Where the risk comes from. It waits for the distribution, which then has the server's threads to itself. */
function Sources({ inputs, settings, risk }: { inputs: Inputs; settings: RiskSettings; risk: Risk }) {
  const { portfolio, input } = settings;
  const numerics = { ...input.numerics, paths: Math.min(input.numerics.paths, KNOCK_ON_PATHS) };
  const ranking = useAnswer(KNOCK_ON, { ...portfolio, input: { ...input, numerics } });
  const ranked = ranking.data?.portfolio?.knockOnLosses.obligors;
  const usual = ranked || ranking.error ? (ranked?.at(0) ?? risk.byObligor.at(0))?.name : undefined;
  const obligor = inputs.optional("obligor") ?? usual;
  const whatIf = useRef<HTMLDivElement>(null);
  const choice = {
    chosen: obligor,
    choose(id: string) {
      inputs.set({ obligor: id });
      const behavior = matchMedia("(prefers-reduced-motion)").matches ? "instant" : "smooth";
      whatIf.current?.scrollIntoView({ behavior, block: "nearest" });
    },
  };
  const grouping = inputs.choice("contributions", GROUPINGS, "byObligor");
  return (
    <div className="columns">
      <Contributors risk={risk} grouping={grouping} onGroup={inputs.setter("contributions")} choice={choice} />
      <KnockOn answer={ranking} risk={risk} choice={choice} />
      <NetworkCard settings={settings} risk={risk} choice={choice} />
      <div ref={whatIf} className="cell">
        {obligor && <WhatIfCard settings={settings} risk={risk} choice={choice} obligor={obligor} />}
      </div>
    </div>
  );
}
