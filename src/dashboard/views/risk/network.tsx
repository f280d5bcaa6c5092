import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn } from "../../components/columns.tsx";
import { TextField } from "../../components/fields.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import type { RiskSettings } from "../../components/risk-fields.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { brief, counted } from "../../format.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { lossUnit, measuresAt, type Measure } from "./measures.ts";
import { NetworkChart, TieTable } from "./network-chart.tsx";
import { NETWORK, WHAT_IF, type Network, type Risk } from "./queries.ts";
import type { ObligorChoice } from "./rankings.tsx";
import { largestStars, MOST_ON_RING } from "./stars.ts";

const STAR_COUNT = 9;
const MOST_TIES = 1000;

interface NetworkProps {
  settings: RiskSettings;
  risk: Risk;
  choice: ObligorChoice;
}

function useNetwork({ portfolio, input: { model, asOf } }: RiskSettings, obligor?: string) {
  const answer = useAnswer(NETWORK, { ...portfolio, model, asOf, obligor, first: MOST_TIES });
  return { ...answer, data: answer.data?.portfolio?.network };
}

export function NetworkCard({ settings, risk, choice }: NetworkProps) {
  const answer = useNetwork(settings);
  const unit = lossUnit(risk);
  return (
    <Card
      title="Guarantees and links"
      about="Arrows show where trouble goes: green to a guarantor, grey along a link. Size is exposure. Choose an obligor to see what its default would do."
      request={answer.request}
    >
      <Answered answer={answer}>
        {(network) => {
          if (network.edgeCount === 0) {
            return (
              <Empty title="No obligor is tied to another">
                The portfolio has no guarantees, and the model no links.
              </Empty>
            );
          }
          const stars = largestStars(network.edges, STAR_COUNT);
          return (
            <>
              <NetworkChart network={network} stars={stars} unit={unit} choice={choice} height="min(540px, 95vw)" />
              <p className="hint">
                The {counted(stars.length, "cluster")} with the most exposure, among {counted(network.edgeCount, "tie")}
                .
              </p>
              <Ties network={network} risk={risk} choice={choice} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}

function Ties({ network, risk, choice }: { network: Network; risk: Risk; choice: ObligorChoice }) {
  const { edges, edgeCount, notices } = network;
  return (
    <>
      <Notices notices={notices} shownAbove={risk.notices} />
      <Folded>
        {edges.length < edgeCount && (
          <p className="hint">
            The largest {brief(edges.length)} of {brief(edgeCount)}.
          </p>
        )}
        <TieTable network={network} unit={lossUnit(risk)} choice={choice} />
      </Folded>
    </>
  );
}

export function WhatIfCard({ settings, risk, choice, obligor }: NetworkProps & { obligor: string }) {
  const { portfolio, input, level, levelText } = settings;
  const answer = useAnswer(WHAT_IF, { ...portfolio, input, level, obligor });
  const unit = lossUnit(risk);
  return (
    <Card
      title={`If ${answer.data?.obligor?.name ?? obligor} defaulted now`}
      about="The whole portfolio’s loss, with the loss on the obligor itself."
      actions={<TextField label="Obligor’s id" value={obligor} onChange={choice.choose} />}
      request={answer.request}
    >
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

function Neighbours({ settings, risk, choice, obligor }: NetworkProps & { obligor: string }) {
  const answer = useNetwork(settings, obligor);
  const unit = lossUnit(risk);
  return (
    <Answered answer={answer}>
      {(network) => {
        const others = new Set(network.edges.map(({ source, target }) => (source === obligor ? target : source)));
        if (others.size === 0)
          return (
            <p className="hint">
              It has no guarantee or link with another obligor. A model can still carry its default to its group or
              sector.
            </p>
          );
        const ring = [...others].slice(0, MOST_ON_RING);
        return (
          <>
            <NetworkChart
              network={network}
              stars={[{ hub: obligor, ring }]}
              unit={unit}
              choice={choice}
              height="min(400px, 95vw)"
            />
            <p className="hint">
              It is tied to {counted(others.size, "obligor")}.
              {ring.length < others.size && ` The ${ring.length} largest are drawn.`}
            </p>
            <Ties network={network} risk={risk} choice={choice} />
          </>
        );
      }}
    </Answered>
  );
}
