import { addressOf, useInputs } from "../../address.ts";
import { Assumptions, useModelAssumptions } from "../../components/assumptions.tsx";
import { Answered, ViewHeading } from "../../components/card.tsx";
import { Fields, NumberField, OptionalNumberField } from "../../components/fields.tsx";
import { ModelField, modelChoices, readModel } from "../../components/model-field.tsx";
import { Empty } from "../../components/notices.tsx";
import { useLiveRatings } from "../../components/ratings.ts";
import { brief, fromPercent } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { Basket } from "./basket.tsx";
import { Guaranty } from "./guaranty.tsx";

export function PricingView({ catalogue }: { catalogue: Catalogue }) {
  return (
    <>
      <ViewHeading title="Pricing">A basket and a guaranty, on names of your choice.</ViewHeading>
      {modelChoices(catalogue).length > 0 ? (
        <Pricing catalogue={catalogue} />
      ) : (
        <Empty title="No calibration or model is stored yet">
          <a href={addressOf("import", { kind: "MATRIX" })}>Import a transition matrix</a> to price with.
        </Empty>
      )}
    </>
  );
}

function Pricing({ catalogue }: { catalogue: Catalogue }) {
  const inputs = useInputs();
  const choices = modelChoices(catalogue);
  const newest = catalogue.calibrations.at(0);
  const chosen = readModel(inputs, catalogue, newest ? `calibration:${newest.key}` : choices[0][0]);
  const maturity = inputs.number("maturity", 5);
  // A stored model brings its own interest rates.
  const rate = chosen.stored ? undefined : inputs.number("rate", 3);
  const recovery = chosen.stored ? inputs.optionalNumber("recovery") : inputs.number("recovery", 40);
  const model = {
    ...chosen.input,
    shortRate: rate === undefined ? undefined : { constant: fromPercent(rate) },
    recovery: recovery === undefined ? undefined : [fromPercent(recovery)],
  };
  const answer = useLiveRatings(chosen);
  const own = useModelAssumptions(chosen);
  return (
    <>
      <Fields label="Pricing settings">
        <ModelField
          inputs={inputs}
          model={chosen}
          choices={choices}
          dependents={["names", "debtor", "guarantor", "recovery"]}
        />
        {rate !== undefined && <NumberField label="Interest rate (%)" value={rate} onChange={inputs.setter("rate")} />}
        <OptionalNumberField
          label="Recovery (%)"
          path="model.recovery"
          inPercent
          min={0}
          max={100}
          placeholder="Model’s"
          value={recovery}
          onChange={inputs.setter("recovery")}
        />
        <NumberField label="Maturity (years)" min={0} value={maturity} onChange={inputs.setter("maturity")} />
      </Fields>
      <Assumptions
        items={[
          ["Model", own.model],
          ["Calibration", own.calibration],
          ["Dependence", own.dependence],
          ["Interest", rate === undefined ? own.rates : `${brief(rate)}%`],
          ["Recovery", recovery === undefined ? own.recovery : `${brief(recovery)}%`],
        ]}
      />
      <Answered answer={answer}>
        {(ratings) => {
          const market = { model, maturity, ratings };
          return (
            <>
              <Basket inputs={inputs} market={market} />
              <Guaranty inputs={inputs} market={market} />
            </>
          );
        }}
      </Answered>
    </>
  );
}
