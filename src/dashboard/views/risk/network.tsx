import { Answered, Card } from "../../components/card.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import type { RiskSettings } from "../../components/risk-fields.tsx";
import { Folded } from "../../components/table.tsx";
import { brief, counted } from "../../format.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { useGroups, type Group } from "./groups.ts";
import { layOutFan, layOutRings } from "./layout.ts";
import { lossUnit } from "./measures.ts";
import { NetworkChart } from "./network-chart.tsx";
import { NETWORK, type Network, type Risk } from "./queries.ts";
import type { ObligorChoice } from "./rankings.tsx";
import { largestStars, MOST_ON_RING, sharedRing, withGroups } from "./stars.ts";
import { TieTable, webOf, type Web } from "./ties.tsx";

const STAR_COUNT = 6;
const MOST_TIES = 1000;
const MOST_NEIGHBOURS = 12;

export interface NetworkProps {
  settings: RiskSettings;
  risk: Risk;
  choice: ObligorChoice;
}

function useNetwork({ portfolio, input: { model, asOf } }: RiskSettings, obligor?: string) {
  const answer = useAnswer(NETWORK, { ...portfolio, model, asOf, obligor, first: MOST_TIES });
  return { ...answer, data: answer.data?.portfolio?.network };
}

const idsOf = ({ members }: Group) => members.map(({ id }) => id);

export function NetworkCard(props: NetworkProps) {
  const answer = useNetwork(props.settings);
  return (
    <Card
      title="Guarantees, links and groups"
      about="Arrows show where trouble goes: green to a guarantor, grey along a link. Dashes join a group. Size is exposure. Choose an obligor to see what its default would do."
      request={answer.request}
    >
      <Answered answer={answer}>{(network) => <Clusters {...props} network={network} />}</Answered>
    </Card>
  );
}

function Clusters({ settings, risk, choice, network }: NetworkProps & { network: Network }) {
  const tied = largestStars(network.edges, STAR_COUNT);
  const hubs = tied.map(({ hub }) => hub);
  return (
    <Answered answer={useGroups(settings, hubs, STAR_COUNT - tied.length)}>
      {(groups) => {
        const stars = withGroups(tied, groups.map(idsOf), STAR_COUNT);
        if (stars.length === 0) {
          return (
            <Empty title="No obligor is tied to another">
              The portfolio has no guarantees or groups, and the model no links.
            </Empty>
          );
        }
        const groupOf = (hub: string) => groups.find((group) => idsOf(group).includes(hub));
        const web = webOf(
          network,
          stars.map(({ hub }) => hub),
          groupOf,
        );
        return (
          <>
            <NetworkChart
              web={web}
              layOut={(width) => layOutRings(stars, web.nameOf, width)}
              unit={lossUnit(risk)}
              choice={choice}
            />
            <p className="hint">
              The largest clusters, each named after the obligor in its middle and drawn with that one’s group. A ring
              has at most {MOST_ON_RING} obligors. The book has {counted(network.edgeCount, "tie")} by guarantee or
              link.
            </p>
            <Ties {...{ network, web, risk, choice }} />
          </>
        );
      }}
    </Answered>
  );
}

function Ties({ network, web, risk, choice }: Omit<NetworkProps, "settings"> & { network: Network; web: Web }) {
  const { edges, edgeCount, notices } = network;
  return (
    <>
      <Notices notices={notices} shownAbove={risk.notices} />
      <Folded>
        {edges.length < edgeCount && (
          <p className="hint">
            The largest {brief(edges.length)} of {brief(edgeCount)} guarantees and links.
          </p>
        )}
        <TieTable web={web} unit={lossUnit(risk)} choice={choice} />
      </Folded>
    </>
  );
}

/** Those that one obligor is tied to. */
export function Neighbours({ settings, risk, choice, obligor }: NetworkProps & { obligor: string }) {
  const answer = useNetwork(settings, obligor);
  const groups = useGroups(settings, [obligor]);
  function draw(network: Network, group: Group | undefined) {
    const web = webOf(network, [obligor], () => group);
    const tied = [...new Set(network.edges.map(({ source, target }) => (source === obligor ? target : source)))];
    const members = group ? idsOf(group).filter((id) => id !== obligor) : [];
    const star = { hub: obligor, ring: sharedRing(tied, members, MOST_NEIGHBOURS) };
    if (star.ring.length === 0) {
      return <p className="hint">It has no guarantee, link or group in common with another obligor.</p>;
    }
    const isCut = star.ring.length < new Set([...tied, ...members]).size;
    return (
      <>
        <NetworkChart
          web={web}
          layOut={(width) => layOutFan(star, web.nameOf, width)}
          unit={lossUnit(risk)}
          choice={choice}
        />
        <p className="hint">
          {tied.length > 0 && `It has ${counted(network.edgeCount, "tie")} by guarantee or link.`}
          {group && ` Its group, ${group.name}, has ${counted(group.size, "obligor")}.`}
          {isCut && ` ${star.ring.length} of the largest are drawn.`}
        </p>
        <Ties {...{ network, web, risk, choice }} />
      </>
    );
  }
  return (
    <Answered answer={answer}>
      {(network) => <Answered answer={groups}>{(found) => draw(network, found.at(0))}</Answered>}
    </Answered>
  );
}
