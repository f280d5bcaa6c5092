import { useLayoutEffect, useRef, useState } from "react";
import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, tooltipOf } from "../../charts/style.ts";
import { format, type Unit } from "../../format.ts";
import { LINE_HEIGHT, type Layout, type Place } from "./layout.ts";
import type { ObligorChoice } from "./rankings.tsx";
import type { Web } from "./ties.tsx";

const TIE_STYLES = {
  GUARANTEE: { lineStyle: { color: COLOURS.good, width: 1.75, opacity: 1 } },
  LINK: { lineStyle: { color: COLOURS.baseline, width: 1, opacity: 0.8 } },
  GROUP: { lineStyle: { color: COLOURS.main, width: 1, opacity: 0.8, type: "dashed" }, symbol: "none" },
} as const;

function labelAt({ label }: Place, size: number) {
  if (!label) return { show: false };
  const { side, distance, width } = label;
  return { show: true, position: side, distance: distance - size / 2, width };
}

interface NetworkProps {
  web: Web;
  layOut: (width: number) => Layout;
  unit: Unit;
  choice: ObligorChoice;
}

function optionOf({ web, unit, choice }: NetworkProps, { places, height }: Layout, width: number): ChartOption {
  const { nameOf } = web;
  const ids = [...places.keys()];
  const ties = web.ties.filter(
    ({ source, target }) => places.has(source) && places.get(source)?.hub === places.get(target)?.hub,
  );
  const exposureOf = (id: string) => web.obligors.get(id)?.exposure ?? 0;
  const largest = Math.max(...ids.map(exposureOf)) || 1;
  const points = [...places].map(([id, place]) => {
    const size = 8 + 14 * Math.sqrt(exposureOf(id) / largest);
    const color = id === choice.chosen ? COLOURS.accent : COLOURS.main;
    return {
      name: id,
      x: place.x,
      y: place.y,
      symbolSize: size,
      itemStyle: { color, borderColor: COLOURS.surface, borderWidth: 1 },
      label: { formatter: () => nameOf(id), fontWeight: id === place.hub ? 600 : 400, ...labelAt(place, size) },
    };
  });
  // ECharts stretches the points to fill the chart, so two unseen ones hold its corners.
  const corners = [0, 1].map((far) => ({ x: far * width, y: far * height, symbol: "none" }));
  function describe(dataType: string | undefined, place: number): string[] {
    if (dataType === "edge") {
      const { source, target, through, exposure } = ties[place];
      return [`${nameOf(source)} → ${nameOf(target)}`, through, exposure === undefined ? "" : format(exposure, unit)];
    }
    const obligor = web.obligors.get(ids[place]);
    if (!obligor) return [ids[place]];
    const { id, name, sector, rating, exposure, measure } = obligor;
    return [
      name ?? id,
      [name && id, sector, rating].filter(Boolean).join(", "),
      `${measure} ${format(exposure, unit)}`,
    ];
  }
  return {
    tooltip: {
      formatter(hovered) {
        const { dataType, dataIndex } = [hovered].flat()[0];
        return tooltipOf(describe(dataType, dataIndex));
      },
    },
    series: {
      type: "graph",
      ...{ left: 0, right: 0, top: 0, bottom: 0 },
      edgeSymbol: ["none", "arrow"],
      edgeSymbolSize: 7,
      label: { fontSize: 12, overflow: "break", lineHeight: LINE_HEIGHT, color: COLOURS.ink },
      data: [...points, ...corners],
      edges: ties.map(({ source, target, kind }) => ({ source, target, ...TIE_STYLES[kind] })),
    },
  };
}

/** Draws the obligors that the layout places, and the ties within each star. */
export function NetworkChart(props: NetworkProps) {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const measure = () => setWidth(frame.current?.clientWidth ?? 0);
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(frame.current!);
    measure();
    return () => observer.disconnect();
  }, []);
  const layout = width > 0 && props.layOut(width);
  return (
    <div ref={frame}>
      {layout && (
        <Chart
          key={`${width} ${layout.height}`}
          label="Network of guarantees, links and groups"
          option={optionOf(props, layout, width)}
          height={layout.height}
          onChooseNode={props.choice.choose}
        />
      )}
    </div>
  );
}
