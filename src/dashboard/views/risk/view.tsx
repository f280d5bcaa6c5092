import { useRef } from "react";
import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { Notices } from "../../components/notices.tsx";
import type { BookProps, RiskSettings } from "../../components/risk-fields.tsx";
import { counted, percentText } from "../../format.ts";
import type { Request } from "../../requests/client.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { Distribution } from "./distribution.tsx";
import { CAPITAL_LEVEL, measuresAt } from "./measures.ts";
import { NetworkCard } from "./network.tsx";
import { KNOCK_ON, RISK, type Risk } from "./queries.ts";
import { Contributors, GROUPINGS, KnockOn } from "./rankings.tsx";
import { Summary } from "./summary.tsx";
import { WhatIfCard } from "./what-if.tsx";

/** The ranking simulates every path once for each candidate, and a mean needs few. */
const KNOCK_ON_PATHS = 2000;

export function useRisk({ portfolio, input, level, currency }: RiskSettings, capitalLevel = level) {
  const answer = ofBook(useAnswer(RISK, { ...portfolio, input, asOf: input.asOf, level, capitalLevel }));
  return { ...answer, capitalLevel, data: answer.data && { ...answer.data, risk: { ...answer.data.risk, currency } } };
}

function describeCapital(level: number): string {
  const own = `Economic capital is value at risk (VaR) at ${percentText(level)} less expected loss`;
  return level === CAPITAL_LEVEL
    ? own
    : `${own}. Capital, the report and the pack take it at ${percentText(CAPITAL_LEVEL)}`;
}

export function DistributionCard({ answer, settings }: { answer: ReturnType<typeof useRisk>; settings: RiskSettings }) {
  return (
    <Card
      title="Loss distribution"
      about={`After ± comes one standard error. ES is expected shortfall. ${describeCapital(answer.capitalLevel)}.`}
      request={answer.request}
    >
      <Answered answer={answer} waiting={`Simulating ${counted(settings.input.numerics.paths, "path")}…`}>
        {({ concentration, risk }) => (
          <>
            <Summary
              concentration={concentration}
              risk={risk}
              measures={measuresAt(settings.levelText, percentText(answer.capitalLevel))}
            />
            <RiskAssumptions settings={settings} />
            <Notices notices={risk.notices} />
            <Distribution risk={risk} level={settings.level} />
          </>
        )}
      </Answered>
    </Card>
  );
}

export function Portfolio({ inputs, settings }: BookProps) {
  const answer = useRisk(settings);
  return (
    <>
      <DistributionCard answer={answer} settings={settings} />
      {answer.data && <Sources inputs={inputs} settings={settings} risk={answer.data.risk} request={answer.request} />}
    </>
  );
}

interface SourcesProps extends Omit<BookProps, "catalogue"> {
  risk: Risk;
  request?: Request;
}

/** Where the risk comes from. It waits for the distribution, which then has the server's threads to itself. */
function Sources({ inputs, settings, risk, request }: SourcesProps) {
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
      <Contributors
        request={request}
        risk={risk}
        grouping={grouping}
        onGroup={inputs.setter("contributions")}
        choice={choice}
      />
      <KnockOn answer={ranking} paths={numerics.paths} risk={risk} choice={choice} />
      <NetworkCard settings={settings} risk={risk} choice={choice} />
      <div ref={whatIf} className="cell">
        {obligor && <WhatIfCard settings={settings} risk={risk} choice={choice} obligor={obligor} />}
      </div>
    </div>
  );
}
