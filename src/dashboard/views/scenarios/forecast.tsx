// Turns a forecast such as "GDP falls by 4%" into a value of the copula's common factor.
import { useState } from "react";
import { Assumptions } from "../../components/assumptions.tsx";
import { Answered } from "../../components/card.tsx";
import { Fields, labelledAsIs, OptionalNumberField, SelectField } from "../../components/fields.tsx";
import { Figure, Figures } from "../../components/figures.tsx";
import { Notices } from "../../components/notices.tsx";
import type { BookProps } from "../../components/risk-fields.tsx";
import { brief, format, PERCENT, PLAIN } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { describeEnds } from "../estimation/charts.tsx";
import { describeHistory, usualEnd } from "../estimation/history.ts";
import { DropZone, type ChosenFile } from "../import/drop-zone.tsx";
import { FORECAST, HISTORIES, REGRESSION } from "./queries.ts";
import { Translation } from "./translation.tsx";

const asFileInput = ({ name, base64 }: ChosenFile) => ({ name, base64 });

/** Macro series go by calendar year, so the cohorts must too. */
const nextNewYear = (day: string) => (day.endsWith("-01-01") ? day : `${Number(day.slice(0, 4)) + 1}-01-01`);

export function Forecast({ inputs, catalogue, settings }: BookProps) {
  const histories = (useAnswer(HISTORIES, {}).data?.ratingScales.nodes ?? []).flatMap(
    ({ key, coverage: { firstDate, lastDate } }) =>
      firstDate && lastDate
        ? [{ scale: key, from: nextNewYear(firstDate), to: usualEnd(nextNewYear(firstDate), lastDate) }]
        : [],
  );
  const [scale, setScale] = useState("");
  const [counts, setCounts] = useState<ChosenFile>();
  const [series, setSeries] = useState<ChosenFile>();
  const history = histories.find((each) => each.scale === scale);
  const past = history ? { history } : counts && { counts: asFileInput(counts) };
  const sources = past && series && { ...past, series: asFileInput(series) };
  const identity = [history ?? counts?.chosenAt, series?.chosenAt];
  const answer = useAnswer(REGRESSION, sources, { identity });
  return (
    <div className="stack">
      <p className="hint">
        Past defaults show how good or bad each year was, and your series explain that. A forecast of the series then
        gives the common factor.
      </p>
      {histories.length > 0 && (
        <Fields label="Past defaults">
          <SelectField
            label="Past defaults from"
            path={["history", "to"]}
            value={scale}
            choices={[["", "A file of yearly counts"], ...labelledAsIs(histories.map((each) => each.scale))]}
            onChange={setScale}
          />
        </Fields>
      )}
      <div className="columns">
        {!history && (
          <div className="stack" role="group" aria-label="Yearly counts">
            <p>
              <strong>Yearly counts</strong>, with the columns period, rating, obligors and defaults.
            </p>
            <DropZone chosen={counts} largestBytes={catalogue.largestFileBytes} onChoose={setCounts} />
          </div>
        )}
        <div className="stack" role="group" aria-label="Macro series">
          <p>
            <strong>Macro series</strong>, with a column period and one for each variable, such as GDP growth.
          </p>
          <DropZone chosen={series} largestBytes={catalogue.largestFileBytes} onChoose={setSeries} />
        </div>
      </div>
      {sources && (
        <Answered answer={answer} waiting="Estimating…">
          {({ assetCorrelation: { regression } }) => (
            <ForecastValues
              key={JSON.stringify(identity)}
              {...{ inputs, settings, sources, identity }}
              variables={regression.variables}
              source={history ? describeHistory(history) : counts!.name}
            />
          )}
        </Answered>
      )}
    </div>
  );
}

interface ValuesProps extends Omit<BookProps, "catalogue"> {
  sources: { history?: Schema<"HistoryInput">; counts?: Schema<"FileInput">; series: Schema<"FileInput"> };
  identity: unknown;
  variables: { name: string; lowest: number; highest: number }[];
  source: string;
}

function ForecastValues({ inputs, settings, sources, identity, variables, source }: ValuesProps) {
  const [typed, setTyped] = useState<(number | undefined)[]>(variables.map(() => undefined));
  const values = typed.every((value) => value !== undefined) ? typed : undefined;
  const answer = useAnswer(FORECAST, values && { ...sources, values }, { identity: [identity, typed] });
  return (
    <>
      <Fields label="Forecast">
        {variables.map(({ name, lowest, highest }, place) => (
          <OptionalNumberField
            key={name}
            label={`${name} (seen: ${brief(lowest)} to ${brief(highest)})`}
            value={typed[place]}
            onChange={(to) => setTyped(typed.with(place, to))}
          />
        ))}
      </Fields>
      {values ? (
        <Answered answer={answer} waiting="Estimating…">
          {({ assetCorrelation: { correlation, periods, regression, notices } }) => {
            const factor = regression.scenario.commonFactor;
            return (
              <>
                <Figures>
                  <Figure label="Expected common factor" note={`95% interval: ${describeEnds(factor, PLAIN)}`}>
                    {format(factor.value, PLAIN)}
                  </Figure>
                  <Figure label="Asset correlation">{format(correlation.value, PERCENT)}</Figure>
                  <Figure label="Share of the cycle explained">{format(regression.rSquared, PERCENT)}</Figure>
                </Figures>
                <Assumptions
                  items={[
                    ["Past defaults", source],
                    ["Series", sources.series.name],
                    ["Model", "one Gaussian factor"],
                  ]}
                />
                <Notices notices={notices} />
                <Notices notices={regression.notices} shownAbove={notices} />
                <Translation
                  {...{ inputs, settings, periods }}
                  forecast={variables.map(({ name }, place) => `${name} at ${brief(values[place])}`).join(", ")}
                  factor={factor.value}
                  correlation={correlation.value}
                />
              </>
            );
          }}
        </Answered>
      ) : (
        <p className="hint">Give each variable a value, written as in your file.</p>
      )}
    </>
  );
}
