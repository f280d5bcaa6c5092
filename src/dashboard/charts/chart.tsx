import {
  BarChart,
  GraphChart,
  LineChart,
  type BarSeriesOption,
  type GraphSeriesOption,
  type LineSeriesOption,
} from "echarts/charts";
import {
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TooltipComponent,
  type GridComponentOption,
  type LegendComponentOption,
  type TooltipComponentOption,
} from "echarts/components";
import { init, use, type ComposeOption, type ECharts } from "echarts/core";
import { LabelLayout } from "echarts/features";
import { SVGRenderer } from "echarts/renderers";
import { useEffect, useRef, useState } from "react";
import { COLOURS, TOOLTIP } from "./style.ts";

use([
  BarChart,
  GraphChart,
  LineChart,
  GridComponent,
  LegendPlainComponent,
  MarkLineComponent,
  TooltipComponent,
  LabelLayout,
  SVGRenderer,
]);

export type ChartOption = ComposeOption<
  | BarSeriesOption
  | GraphSeriesOption
  | LineSeriesOption
  | GridComponentOption
  | LegendComponentOption
  | TooltipComponentOption
>;

interface ChartProps {
  /** What it shows, for those who cannot see it. */
  label: string;
  /** The chart is drawn anew whenever this is another object. */
  option: ChartOption;
  /** In pixels, or as CSS. */
  height?: number | string;
  onChooseNode?: (name: string) => void;
}

export function Chart({ label, option, height = 340, onChooseNode }: ChartProps) {
  const element = useRef<HTMLDivElement>(null);
  const [chart, setChart] = useState<ECharts>();

  useEffect(() => {
    const made = init(element.current, null, { renderer: "svg" });
    const observer = new ResizeObserver(([{ contentRect }]) => {
      // ECharts throws when a network has no width.
      if (contentRect.width >= 1 && Math.abs(contentRect.width - made.getWidth()) >= 1) made.resize();
    });
    observer.observe(element.current!);
    // Nothing is drawn anew for paper, so the picture must scale to it.
    const letScale = () =>
      element.current?.querySelector("svg")?.setAttribute("viewBox", `0 0 ${made.getWidth()} ${made.getHeight()}`);
    const stopScaling = () => element.current?.querySelector("svg")?.removeAttribute("viewBox");
    addEventListener("beforeprint", letScale);
    addEventListener("afterprint", stopScaling);
    setChart(made);
    return () => {
      removeEventListener("beforeprint", letScale);
      removeEventListener("afterprint", stopScaling);
      observer.disconnect();
      made.dispose();
    };
  }, []);

  useEffect(() => {
    const textStyle = { fontFamily: getComputedStyle(document.body).fontFamily, color: COLOURS.muted };
    const tooltip = option.tooltip && { ...TOOLTIP, ...option.tooltip };
    // ECharts would brighten what is under the pointer, and cannot do so with a colour that is a CSS variable.
    const emphasis = { itemStyle: { color: "inherit" }, lineStyle: { color: "inherit" } };
    const series = [option.series ?? []].flat().map((each) => ({ emphasis, ...each }));
    chart?.setOption({ animation: false, textStyle, ...option, tooltip, series }, { notMerge: true });
  }, [chart, option]);

  useEffect(() => {
    chart?.off("click");
    chart?.on("click", { dataType: "node" }, ({ name }) => onChooseNode?.(name));
  }, [chart, onChooseNode]);

  return <div ref={element} className="chart" role="img" aria-label={label} style={{ height }} />;
}
