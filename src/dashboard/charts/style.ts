// What all charts share, so that they read alike.
import type { LineSeriesOption } from "echarts/charts";
import { brief } from "../format.ts";

/** The page's own variables, so that a chart follows dark mode and print without being drawn anew. */
export const COLOURS = {
  ink: "var(--ink)",
  muted: "var(--muted)",
  rule: "var(--rule)",
  main: "var(--main)",
  baseline: "var(--baseline)",
  accent: "var(--accent)",
  good: "var(--good)",
  caution: "var(--caution)",
  bad: "var(--bad)",
  surface: "var(--surface)",
};

/** For lines in an order: blue through purple to orange, which spares the colour-blind red against green. */
export function orderedColour(place: number, count: number): string {
  return `hsl(${Math.round(200 + (190 * place) / Math.max(1, count - 1)) % 360} 55% var(--line-lightness))`;
}

export const FRAME = {
  grid: { left: 66, right: 20, top: 54, bottom: 46 },
  legend: { top: 0, right: 0, icon: "rect", itemWidth: 16, itemHeight: 3, textStyle: { color: COLOURS.muted } },
};

function axis(name: string, nameGap: number, suffix: string) {
  return {
    name,
    nameGap,
    nameLocation: "middle",
    nameMoveOverlap: false,
    axisTick: { show: false },
    axisLabel: { color: COLOURS.muted, hideOverlap: true, formatter: (value: number) => brief(value) + suffix },
    axisLine: { lineStyle: { color: COLOURS.baseline } },
    nameTextStyle: { color: COLOURS.muted },
  } as const;
}

export const xAxis = (name: string, suffix = "") => ({ ...axis(name, 28, suffix), splitLine: { show: false } });

export const yAxis = (name: string, suffix = "") => ({
  ...axis(name, 52, suffix),
  axisLine: { show: false },
  splitLine: { lineStyle: { color: COLOURS.rule } },
});

export function line(name: string, colour: string, data: (number | null)[][], dashed = false): LineSeriesOption {
  const lineStyle = { width: 2, type: dashed ? "dashed" : "solid" } as const;
  return { type: "line", name, data, color: colour, symbol: "none", lineStyle, emphasis: { disabled: true } };
}

export interface Mark {
  at: number;
  text: string;
  colour: string;
  /** How many lines above the plot the text goes, to keep clear of other marks' texts. */
  row?: number;
  side?: "left" | "right";
}

/** Labelled vertical lines. */
export function marks(list: Mark[], { onInvertedAxis = false } = {}): LineSeriesOption["markLine"] {
  return {
    symbol: "none",
    silent: true,
    precision: -1,
    data: list.map(({ at, text, colour, row = 0, side = "right" }) => ({
      xAxis: at,
      lineStyle: { color: colour, type: [3, 3], width: 1.25 },
      label: {
        formatter: () => text,
        position: onInvertedAxis ? "start" : "end",
        color: colour,
        fontWeight: 600,
        fontSize: 11,
        align: side === "right" ? "left" : "right",
        offset: [side === "right" ? 2 : -2, -14 * row],
      },
    })),
  };
}

/** An element with text nodes: ECharts would read a string as HTML. */
export function tooltipOf([heading, ...lines]: string[]): HTMLElement {
  const element = document.createElement("div");
  element.className = "tooltip";
  element.appendChild(document.createElement("strong")).textContent = heading;
  for (const text of lines) element.appendChild(document.createElement("div")).textContent = text;
  return element;
}

export const TOOLTIP = { confine: true, backgroundColor: COLOURS.surface, borderColor: COLOURS.rule };

/** Describes the point under the pointer. All series must have their points in the same order. */
export function pointTooltip(describe: (place: number) => string[]) {
  return {
    ...TOOLTIP,
    trigger: "axis",
    formatter: (points: { dataIndex: number } | { dataIndex: number }[]) =>
      tooltipOf(describe([points].flat()[0].dataIndex)),
  } as const;
}
