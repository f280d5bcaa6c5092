import { addressOf, useInputs, type Inputs } from "../../address.ts";
import { Assumptions, describeCopula, useModelAssumptions } from "../../components/assumptions.tsx";
import { Answered, Card, ViewHeading } from "../../components/card.tsx";
import {
  CheckField,
  Fields,
  labelledAsIs,
  NumberField,
  OptionalNumberField,
  SelectField,
} from "../../components/fields.tsx";
import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { ModelField, readModel, type ChosenModel } from "../../components/model-field.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import { useLiveRatings } from "../../components/ratings.ts";
import { Folded } from "../../components/table.tsx";
import { BASIS_POINTS, brief, counted, fromPercent, PERCENT, PLAIN } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { TRIGGERS } from "./basket.tsx";
import { fromBasisPoints } from "./market.ts";
import { QUOTED_BASKET, QUOTED_NAMES, TRANCHE } from "./queries.ts";

const CONTRACTS = { basket: "Basket (first to jump or default)", tranche: "Tranche" };
const NUMERICS = { paths: 100_000, seed: 1 };

export function QuotedView({ catalogue }: { catalogue: Catalogue }) {
  const inputs = useInputs();
  const answer = useAnswer(QUOTED_NAMES, {});
  return (
    <>
      <ViewHeading title="From quotes">A basket or a tranche on names whose CDS quotes you have imported.</ViewHeading>
      <Answered answer={answer}>
        {({ models }) => {
          const quoted = models.nodes.filter(({ definition }) => definition.quotes?.length);
          if (quoted.length === 0) {
            return (
              <Empty title="No model has quotes yet">
                <a href={addressOf("import", { kind: "QUOTES" })}>Import CDS quotes</a> first.
              </Empty>
            );
          }
          const chosen = readModel(inputs, catalogue, `model:${quoted[0].key}`);
          const quotes = quoted.find(({ key }) => key === chosen.key)?.definition.quotes ?? [];
          const choices = quoted.map(({ key }): [string, string] => [`model:${key}`, key]);
          return (
            <QuotedContract
              inputs={inputs}
              model={chosen}
              choices={choices}
              names={[...new Set(quotes.map(({ name }) => name))]}
            />
          );
        }}
      </Answered>
    </>
  );
}

interface ContractProps {
  inputs: Inputs;
  model: ChosenModel;
  choices: [string, string][];
  /** Those with quotes. */
  names: string[];
}

function QuotedContract({ inputs, model, choices, names }: ContractProps) {
  const { setter } = inputs;
  const own = useModelAssumptions(model);
  const ratings = useLiveRatings(model).data;
  const isRated = Boolean(ratings?.length);
  const contract = inputs.choice("contract", CONTRACTS, "basket");
  const [maturity, premium, correlation] = [
    inputs.number("maturity", 5),
    inputs.number("premium", 100),
    inputs.optionalNumber("correlation"),
  ];
  const [attach, detach, nth] = [inputs.number("attach", 3), inputs.number("detach", 7), inputs.number("nth", 1)];
  const trigger = isRated ? inputs.choice("trigger", TRIGGERS, "DEFAULT") : "DEFAULT";
  const leftOut = new URLSearchParams(inputs.optional("without")).getAll("name");
  const cover = (name: string, isIn: boolean) => {
    const others = leftOut.filter((other) => other !== name);
    inputs.set({
      without: `${new URLSearchParams((isIn ? others : [...others, name]).map((each) => ["name", each]))}`,
    });
  };
  const ratingOf = (name: string) => (isRated ? inputs.optional(`rating.${name}`) : undefined);
  const pool = names.filter((name) => !leftOut.includes(name));
  const copula =
    correlation === undefined ? undefined : { correlation: fromPercent(correlation), sectorCorrelation: 1 };
  const recovery = inputs.optionalNumber("recovery");
  const rate = inputs.optionalNumber("rate");
  const discountCurve = rate === undefined ? undefined : [{ time: 1, rate: fromPercent(rate) }];
  const shared = ratings && {
    model: {
      ...model.input,
      copula,
      discountCurve,
      recovery: recovery === undefined ? undefined : [fromPercent(recovery)],
    },
    names: pool.map((id) => ({ id, rating: ratingOf(id) })),
    terms: { maturity, spread: fromBasisPoints(premium) },
    numerics: NUMERICS,
  };
  const basket = useAnswer(QUOTED_BASKET, shared && contract === "basket" ? { ...shared, trigger, nth } : undefined);
  const tranche = useAnswer(
    TRANCHE,
    shared && contract === "tranche"
      ? { ...shared, attach: fromPercent(attach), detach: fromPercent(detach) }
      : undefined,
  );
  const answer = contract === "basket" ? basket : tranche;
  const recoveryText = recovery === undefined ? own.recovery : `${brief(recovery)}%`;
  const per = contract === "basket" ? "one name’s notional" : "the tranche";
  return (
    <>
      <Fields label="Market">
        <ModelField inputs={inputs} model={model} choices={choices} dependents={["without"]} />
        <OptionalNumberField
          label="Correlation (%)"
          path="model.copula"
          inPercent
          min={0}
          max={100}
          placeholder="Model’s"
          value={correlation}
          onChange={setter("correlation")}
        />
        <OptionalNumberField
          label="Recovery (%)"
          path="model.recovery"
          inPercent
          min={0}
          max={100}
          placeholder="Model’s"
          value={recovery}
          onChange={setter("recovery")}
        />
        <OptionalNumberField
          label="Interest rate (%)"
          path={["model.discountCurve", "model.shortRate"]}
          inPercent
          placeholder="Model’s"
          value={rate}
          onChange={setter("rate")}
        />
        <NumberField
          label="Maturity (years)"
          path="terms.maturity"
          min={0}
          value={maturity}
          onChange={setter("maturity")}
        />
        <NumberField label="Running premium (bp)" min={0} value={premium} onChange={setter("premium")} />
      </Fields>
      <Card
        title="Price"
        about="For the buyer of protection, who pays the premium each quarter. All names have the same notional."
        request={answer.request}
      >
        <Fields label="Terms">
          <SelectField label="Contract" value={contract} choices={CONTRACTS} onChange={setter("contract")} />
          {contract === "basket" ? (
            <>
              {isRated && (
                <SelectField
                  label="Trigger"
                  path="trigger"
                  value={trigger}
                  choices={TRIGGERS}
                  onChange={setter("trigger")}
                />
              )}
              <NumberField label="Names needed" path="nth" min={1} step={1} value={nth} onChange={setter("nth")} />
            </>
          ) : (
            <>
              <NumberField
                label="Attaches at (%)"
                path="attach"
                inPercent
                min={0}
                max={100}
                value={attach}
                onChange={setter("attach")}
              />
              <NumberField
                label="Detaches at (%)"
                path="detach"
                inPercent
                min={0}
                max={100}
                value={detach}
                onChange={setter("detach")}
              />
            </>
          )}
        </Fields>
        <Folded
          startsOpen={isRated}
          summary={`Choose the names${isRated ? " and their ratings" : ""} (${pool.length} of ${names.length})`}
        >
          <div className="rows">
            {names.map((name) => (
              <Fields key={name} label={`Terms of ${name}`}>
                <CheckField label={name} value={pool.includes(name)} onChange={(isIn) => cover(name, isIn)} />
                {isRated && (
                  <SelectField
                    label="Rating"
                    value={ratingOf(name) ?? ""}
                    choices={[["", "As stored"], ...labelledAsIs(ratings!)]}
                    onChange={setter(`rating.${name}`)}
                  />
                )}
              </Fields>
            ))}
          </div>
        </Folded>
        <Answered answer={answer} waiting="Pricing…">
          {({ pricer: { swap, notices } }) => (
            <>
              <Figures>
                <Figure label="Par spread" note="A year">
                  <Estimated estimate={swap.parSpread} unit={BASIS_POINTS} />
                </Figure>
                <Figure label="Upfront" note={`Of ${per}, at ${brief(premium)} bp running`}>
                  <Estimated estimate={swap.value} unit={PERCENT} />
                </Figure>
                <Figure label="Protection leg" note={`Present value, of ${per}`}>
                  <Estimated estimate={swap.protectionLeg} unit={PERCENT} />
                </Figure>
                <Figure label="Annuity" note="Present value of 1 a year">
                  <Estimated estimate={swap.annuity} unit={{ ...PLAIN, decimals: 3 }} />
                </Figure>
              </Figures>
              <Assumptions
                items={[
                  ["Model", own.model],
                  ["Calibration", own.calibration],
                  ["Pool", counted(pool.length, "name")],
                  ["Trigger", contract === "basket" && TRIGGERS[trigger].toLowerCase()],
                  ["Dependence", copula ? describeCopula(copula) : own.dependence],
                  ["Interest", rate === undefined ? own.rates : `${brief(rate)}%`],
                  ["Recovery", recoveryText && `${recoveryText} where a quote has none`],
                  ["Paths", swap.parSpread.standardError > 0 && `${brief(NUMERICS.paths)}, seed ${NUMERICS.seed}`],
                ]}
              />
              <Notices notices={notices} />
            </>
          )}
        </Answered>
      </Card>
    </>
  );
}
