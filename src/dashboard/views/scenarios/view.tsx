import { useDependence } from "../../components/assumptions.tsx";
import { Card } from "../../components/card.tsx";
import { Fields, labelledAsIs, OptionalNumberField, SelectField } from "../../components/fields.tsx";
import { Notices } from "../../components/notices.tsx";
import { ObligorSearch } from "../../components/obligor-search.tsx";
import { useBookRatings } from "../../components/ratings.ts";
import type { BookProps } from "../../components/risk-fields.tsx";
import { Folded } from "../../components/table.tsx";
import { useObligorNames } from "../../requests/obligor-names.ts";
import { NO_ORIGIN, readOrigin, staleFactorNotices } from "./forecast-origin.ts";
import { Forecast } from "./forecast.tsx";
import { Outcome } from "./outcome.tsx";
import { ReverseStressCard } from "./reverse.tsx";
import { SaveScenario, ScenarioSetCard } from "./saved.tsx";
import { describeScenario, readScenario } from "./scenario.ts";

export function Scenarios(book: BookProps) {
  const { inputs, catalogue, settings } = book;
  const scenario = readScenario(inputs);
  const origin = readOrigin(inputs);
  const dependence = useDependence(settings);
  const description = describeScenario(scenario, useObligorNames(scenario.defaulted ?? []), origin?.forecast);
  const isRated = useBookRatings(settings).length > 0;
  const scenarioSet = inputs.optional("scenarioSet");
  const shock = (name: string) => ({
    placeholder: "No shock",
    value: inputs.optionalNumber(name),
    onChange: inputs.setter(name),
  });
  return (
    <>
      <Card title="What if…" about="Set one shock or several. They hold together, from the “As of” day to the horizon.">
        <ObligorSearch
          settings={settings}
          label="Fails today"
          none="Nobody"
          path="scenario.defaulted"
          value={inputs.optional("fails")}
          onChange={inputs.setter("fails")}
        />
        <Fields label="Shocks" path="scenario">
          <OptionalNumberField
            label="Common factor (−2 is a bad year)"
            path="scenario.commonFactor"
            {...shock("commonFactor")}
            onChange={(commonFactor) => inputs.set({ commonFactor, ...NO_ORIGIN })}
          />
          <OptionalNumberField
            label="Downgrade and default rates (×)"
            path="scenario.downgradeScale"
            min={0}
            {...shock("downgradeScale")}
          />
          {(isRated || scenario.notches !== undefined) && (
            <OptionalNumberField label="Ratings down (steps)" path="scenario.notches" step={1} {...shock("notches")} />
          )}
          <OptionalNumberField
            label="Recovery shift (points)"
            path="scenario.recoveryShift"
            inPercent
            {...shock("recoveryPoints")}
          />
        </Fields>
        <Folded summary="Find the common factor from a forecast, such as a fall in GDP">
          <Forecast {...book} />
        </Folded>
        {description && (
          <>
            <h3>Scenario: {description}</h3>
            <Notices notices={staleFactorNotices(origin?.foundFor, dependence)} />
            <Outcome settings={settings} scenario={scenario} description={description} />
            <SaveScenario {...book} origin={origin} scenario={scenario} description={description} />
          </>
        )}
      </Card>
      <ReverseStressCard {...book} />
      {catalogue.scenarioSets.length > 0 && (
        <Fields label="Saved sets">
          <SelectField
            label="Show saved scenarios"
            value={scenarioSet ?? ""}
            choices={[["", "None"], ...labelledAsIs(catalogue.scenarioSets)]}
            onChange={inputs.setter("scenarioSet")}
          />
        </Fields>
      )}
      {scenarioSet && <ScenarioSetCard settings={settings} setKey={scenarioSet} />}
    </>
  );
}
