import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, tooltipOf } from "../../charts/style.ts";
import { numberColumn } from "../../components/columns.tsx";
import { Table } from "../../components/table.tsx";
import { brief, format, PERCENT, type Unit } from "../../format.ts";
import type { Network } from "./queries.ts";
import { ObligorButton, type ObligorChoice } from "./rankings.tsx";
import { placeStars, type Place, type Star } from "./stars.ts";

type Edge = Network["edges"][number];

const TIE_STYLES = {
  GUARANTEE: { color: COLOURS.good, width: 1.75, opacity: 1 },
  LINK: { color: COLOURS.baseline, width: 1, opacity: 0.7 },
};
/** In letters: on a ring, under one of several hubs, and under the only one. */
const LONGEST_LABEL = { ring: 12, hub: 16, single: 28 };

function describeTie({ kind, when, multiplier, addHazard, transfer, replacesGenerator }: Edge): string {
  if (kind === "GUARANTEE") return "Guarantee";
  const effects = [
    multiplier !== null && multiplier !== 1 && `rates × ${brief(multiplier)}`,
    addHazard && `hazard + ${format(addHazard, { ...PERCENT, decimals: 0 })} a year`,
    transfer && `transfer of ${brief(transfer)}`,
    replacesGenerator && "another generator",
    when && `while in ${when.join(" or ")}`,
  ];
  return `Link: ${effects.filter(Boolean).join(", ") || "no effect"}`;
}

interface NetworkProps {
  network: Network;
  unit: Unit;
  choice: ObligorChoice;
}

function namesIn({ nodes }: Network): (id: string) => string {
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? id;
}

const shortened = (label: string, most: number) => (label.length > most ? `${label.slice(0, most - 1)}…` : label);

/** A hub's name lies under it. Names on a ring point outwards like rays, and stay the right way up. */
function labelAt({ angle }: Place, size: number) {
  if (angle === undefined) {
    return {
      position: "bottom",
      fontWeight: 600,
      color: COLOURS.ink,
      backgroundColor: COLOURS.surface,
      padding: 2,
    } as const;
  }
  const [reach, onLeft] = [size / 2 + 4, Math.cos(angle) < 0];
  return {
    position: [Math.cos(angle), Math.sin(angle)].map((towards) => size / 2 + reach * towards),
    rotate: ((onLeft ? 180 : 0) - (180 * angle) / Math.PI) % 360,
    align: onLeft ? "right" : "left",
    verticalAlign: "middle",
    color: COLOURS.muted,
  } as const;
}

/** Draws the obligors of `stars`, and every tie among them. A single star has room for all names. */
export function NetworkChart({
  network,
  stars,
  unit,
  choice,
  height,
}: NetworkProps & { stars: Star[]; height: string }) {
  const places = placeStars(stars);
  const nodes = network.nodes.filter(({ id }) => places.has(id));
  const edges = network.edges.filter(({ source, target }) => places.has(source) && places.has(target));
  const nameOf = namesIn(network);
  const single = stars.length === 1;
  const margin = single ? 90 : 36;
  const largest = Math.max(...nodes.map(({ exposure }) => exposure)) || 1;

  const points = nodes.map(({ id, exposure }) => {
    const place = places.get(id)!;
    const size = 6 + (single ? 18 : 12) * Math.sqrt(exposure / largest);
    const room = LONGEST_LABEL[place.angle !== undefined ? "ring" : single ? "single" : "hub"];
    return {
      name: id,
      x: place.x,
      y: place.y,
      symbolSize: size,
      itemStyle: {
        color: id === choice.chosen ? COLOURS.accent : COLOURS.main,
        borderColor: COLOURS.surface,
        borderWidth: 1,
      },
      label: {
        show: single || place.angle === undefined,
        formatter: () => shortened(nameOf(id), room),
        ...labelAt(place, size),
      },
    };
  });

  const option: ChartOption = {
    tooltip: {
      confine: true,
      formatter(hovered) {
        const { dataType, dataIndex } = [hovered].flat()[0];
        if (dataType === "edge") {
          const edge = edges[dataIndex];
          return tooltipOf([
            `${nameOf(edge.source)} → ${nameOf(edge.target)}`,
            describeTie(edge),
            format(edge.exposure, unit),
          ]);
        }
        const { id, name, sector, rating, exposure } = nodes[dataIndex];
        const traits = [name && id, sector, rating].filter(Boolean).join(", ");
        return tooltipOf([name ?? id, traits, `Exposure ${format(exposure, unit)}`]);
      },
    },
    series: {
      type: "graph",
      preserveAspect: true,
      ...{ left: margin, right: margin, top: margin, bottom: margin },
      edgeSymbol: ["none", "arrow"],
      edgeSymbolSize: single ? 8 : 5,
      label: { fontSize: 11 },
      data: points,
      edges: edges.map(({ source, target, kind }) => ({ source, target, lineStyle: TIE_STYLES[kind] })),
    },
  };
  return <Chart label="Network of guarantees and links" option={option} height={height} onChooseNode={choice.choose} />;
}

export function TieTable({ network, unit, choice }: NetworkProps) {
  const nameOf = namesIn(network);
  const button = (id: string) => <ObligorButton id={id} name={nameOf(id)} choice={choice} />;
  return (
    <Table<Edge>
      label="Guarantees and links"
      rows={network.edges}
      columns={[
        { heading: "Trouble at", cell: ({ source }) => button(source), value: ({ source }) => source },
        { heading: "Reaches", holds: "text", cell: ({ target }) => button(target), value: ({ target }) => target },
        { heading: "Through", holds: "text", cell: describeTie },
        numberColumn("Exposure", ({ exposure }) => exposure, unit),
      ]}
    />
  );
}
