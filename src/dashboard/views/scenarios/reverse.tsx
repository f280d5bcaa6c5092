import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, FRAME, line, pointTooltip, xAxis, yAxis } from "../../charts/style.ts";
import { RiskAssumptions } from "../../components/assumptions.tsx";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, numberColumn } from "../../components/columns.tsx";
import { Fields, NumberField, OptionalNumberField, SelectField } from "../../components/fields.tsx";
import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { Notices } from "../../components/notices.tsx";
import type { BookProps } from "../../components/risk-fields.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { brief, format, formatEstimate, PLAIN, unitFor, type Unit } from "../../format.ts";
import type { Estimate } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { SHOCKS, useShockChoices } from "../sweeps/shocks.tsx";
import { REVERSE_STRESS } from "./queries.ts";

const MEASURES = {
  EXPECTED_LOSS: "Expected loss",
  VALUE_AT_RISK: "Value at risk",
  EXPECTED_SHORTFALL: "Expected shortfall",
};

export function ReverseStressCard({ inputs, settings }: BookProps) {
  const { portfolio, input, level, levelText, currency } = settings;
  const choices = useShockChoices(settings);
  const field = inputs.choice("sought", choices, "DOWNGRADE_SCALE");
  const { label, severest } = SHOCKS[field];
  const to = inputs.number("severest", severest);
  const measure = inputs.choice("limitOn", MEASURES, "EXPECTED_LOSS");
  const limit = inputs.optionalNumber("limit");
  const isTail = measure !== "EXPECTED_LOSS";
  const title = isTail ? `${MEASURES[measure]}, ${levelText}` : MEASURES[measure];
  const answer = useAnswer(
    REVERSE_STRESS,
    limit === undefined
      ? undefined
      : { ...portfolio, input, shock: { field }, to, measure, limit, level: isTail ? level : undefined },
  );
  return (
    <Card
      title="Which shock would use up a given loss?"
      about="The mildest size of one shock at which the loss is reached. The scenario above plays no part."
      request={answer.request}
    >
      <Fields label="Reverse stress">
        <OptionalNumberField
          label="Loss to use up"
          className="amount"
          path="limit"
          min={0}
          value={limit}
          onChange={inputs.setter("limit")}
        />
        <SelectField
          label="Measured as"
          path="measure"
          value={measure}
          choices={MEASURES}
          onChange={inputs.setter("limitOn")}
        />
        <SelectField
          label="Shock"
          path="shock"
          value={field}
          choices={choices}
          onChange={(sought) => inputs.set({ sought, severest: undefined })}
        />
        <NumberField label="Search as far as" path="to" value={to} onChange={inputs.setter("severest")} />
      </Fields>
      {limit !== undefined && (
        <Answered answer={ofBook(answer)} waiting="Trying one size after another…">
          {({ reverseStress: { outcome, size, trials, notices } }) => {
            const unit = unitFor(limit, currency);
            const loss = format(limit, unit);
            const notes = {
              REACHED: `${title} then reaches ${loss}`,
              ALREADY_REACHED: `${title} is ${loss} or more with no shock at all`,
              NOT_REACHED: `${title} stays below ${loss} as far as ${brief(to)}`,
            };
            return (
              <>
                <Figures>
                  <Figure label={label} note={notes[outcome]}>
                    {size ? <Estimated estimate={size} unit={PLAIN} /> : "Not reached"}
                  </Figure>
                </Figures>
                <RiskAssumptions settings={settings} />
                <Notices notices={notices} />
                {trials.length > 1 && (
                  <Trials trials={trials} shock={label} measure={title} limit={limit} unit={unit} />
                )}
              </>
            );
          }}
        </Answered>
      )}
    </Card>
  );
}

interface TrialsProps {
  trials: (Estimate & { size: number })[];
  shock: string;
  measure: string;
  limit: number;
  unit: Unit;
}

function Trials({ trials, shock, measure, limit, unit }: TrialsProps) {
  const option: ChartOption = {
    ...FRAME,
    xAxis: { ...xAxis(shock), type: "value", min: "dataMin", max: "dataMax" },
    yAxis: { ...yAxis(`${measure} (${unit.name})`), type: "value" },
    tooltip: pointTooltip((place) => [
      `${shock}: ${format(trials[place].size, PLAIN)}`,
      formatEstimate(trials[place], unit),
    ]),
    series: [
      {
        ...line(
          measure,
          COLOURS.main,
          trials.map(({ size, value }) => [size, value * unit.factor]),
        ),
        symbol: "circle",
      },
      line(
        "Loss to use up",
        COLOURS.accent,
        trials.map(({ size }) => [size, limit * unit.factor]),
        true,
      ),
    ],
  };
  return (
    <>
      <Chart label={`${measure} at each size that was tried`} option={option} height={280} />
      <Folded>
        <Table<(typeof trials)[number]>
          label="Sizes tried"
          rows={trials}
          columns={[numberColumn(shock, ({ size }) => size, PLAIN), estimateColumn(measure, (trial) => trial, unit)]}
        />
      </Folded>
    </>
  );
}
