import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { FRAME, line, pointTooltip, orderedColour, xAxis, yAxis } from "../../charts/style.ts";
import { Card } from "../../components/card.tsx";
import { numberColumn } from "../../components/columns.tsx";
import { nameOf } from "../../components/stored-field.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { brief, counted, format, PERCENT } from "../../format.ts";
import type { Calibration } from "./queries.ts";

/** The foot of the logarithmic axis, in percent. */
const LEAST_PERCENT = 0.001;
/** How many ratings fit on one line of the legend, on a phone. */
const LEGEND_ROW = 6;

const curveOf = ({ defaultCurves }: Calibration, rating: string) =>
  defaultCurves.filter((point) => point.rating === rating);

export function DefaultCurves({ calibration, other }: { calibration: Calibration; other?: Calibration }) {
  const ratings = calibration.ratings.slice(0, -1);
  const horizons = curveOf(calibration, ratings[0]).map(({ horizon }) => horizon);
  const compared = other && ratings.every((rating) => other.ratings.includes(rating)) ? other : undefined;

  function describe(rating: string, place: number) {
    const at = (shown: Calibration) => format(curveOf(shown, rating)[place].cumulative, PERCENT);
    return at(calibration) + (compared ? ` (${at(compared)})` : "");
  }

  const linesOf = (shown: Calibration) =>
    ratings.map((rating, place) => {
      const points = curveOf(shown, rating).map(({ horizon, cumulative }) => [horizon, 100 * cumulative || null]);
      return line(rating, orderedColour(place, ratings.length), points, shown !== calibration);
    });

  const columnsOf = (shown: Calibration, suffix = "") =>
    ratings.map((rating) =>
      numberColumn(rating + suffix, (place: number) => curveOf(shown, rating)[place].cumulative, PERCENT),
    );

  const option: ChartOption = {
    legend: FRAME.legend,
    grid: { ...FRAME.grid, top: 24 + 20 * Math.ceil(ratings.length / LEGEND_ROW) },
    xAxis: { ...xAxis("Horizon (years)"), type: "value" },
    yAxis: { ...yAxis("Probability of default (log scale)", "%"), type: "log", min: LEAST_PERCENT, max: 100 },
    tooltip: pointTooltip((place) => [
      `Default within ${counted(horizons[place], "year")}`,
      ...ratings.map((rating) => `${rating}: ${describe(rating, place)}`),
    ]),
    series: [...linesOf(calibration), ...(compared ? linesOf(compared) : [])],
  };

  return (
    <Card
      title="Default curves"
      about={`Cumulative, by starting rating, for ${nameOf(calibration)}.${
        compared ? ` Dashed, and in brackets: ${nameOf(compared)}.` : ""
      }`}
    >
      <Chart label="Cumulative probability of default by rating and horizon" option={option} height={400} />
      <Folded>
        <Table
          label="Default curves"
          rows={horizons.map((_, place) => place)}
          columns={[
            { heading: "Years", cell: (place) => brief(horizons[place]) },
            ...columnsOf(calibration),
            ...(compared ? columnsOf(compared, ` in ${nameOf(compared)}`) : []),
          ]}
        />
      </Folded>
    </Card>
  );
}
