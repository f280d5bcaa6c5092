import type { ReactNode } from "react";
import type { Inputs } from "../../address.ts";
import { Assumptions, RiskAssumptions, useModelAssumptions } from "../../components/assumptions.tsx";
import { capitalMemory } from "../../components/book-memory.ts";
import { ofBook } from "../../components/book-view.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { numberColumn, textColumn } from "../../components/columns.tsx";
import { Fields, NumberField, OptionalNumberField } from "../../components/fields.tsx";
import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import type { BookProps, RiskSettings } from "../../components/risk-fields.tsx";
import { nameOf } from "../../components/stored-field.tsx";
import { Table } from "../../components/table.tsx";
import { brief, COUNT, counted, format, formatEstimate, fromPercent, PERCENT, unitFor } from "../../format.ts";
import type { Message } from "../../messages/message.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { CAPITAL_LEVEL } from "../risk/measures.ts";
import { ALLOWANCE, ECONOMIC_CAPITAL, IRB_CAPITAL, LARGE_EXPOSURES } from "./queries.ts";

/** Of Tier 1. A list that began above the limit would leave out breaches. */
const LIMIT_PERCENT = 25;

export function readCapitalTerms(inputs: Inputs) {
  return {
    tier1: inputs.optionalNumber("tier1"),
    thresholdPercent: Math.min(inputs.number("threshold", 10), LIMIT_PERCENT),
    rules: { notches: inputs.number("stageNotches", 2) },
  };
}

export function CapitalFields({
  inputs,
  settings: { currency, portfolio },
  children,
}: BookProps & { children?: ReactNode }) {
  const { tier1, thresholdPercent, rules } = readCapitalTerms(inputs);
  const setter = (name: string) => (value: number | undefined) => {
    capitalMemory.keep(portfolio.key, { ...capitalMemory.recall(portfolio.key), [name]: value });
    inputs.set({ [name]: value });
  };
  return (
    <Fields label="Capital settings">
      <OptionalNumberField
        label={`Tier 1 capital${currency ? ` (${currency})` : ""}`}
        className="amount"
        path="tier1"
        min={0}
        value={tier1}
        onChange={setter("tier1")}
      />
      <NumberField
        label="Large from (% of Tier 1)"
        path="threshold"
        inPercent
        min={0}
        max={LIMIT_PERCENT}
        value={thresholdPercent}
        onChange={setter("threshold")}
      />
      <NumberField
        label="Stage 2 after (ratings lost)"
        min={1}
        step={1}
        value={rules.notches}
        onChange={setter("stageNotches")}
      />
      {children}
    </Fields>
  );
}

/** For the figures that are not simulated, and so owe nothing to the dependence or the paths. */
function useFormulaAssumptions({ portfolio, input, model, overrides }: RiskSettings): [string, string | undefined][] {
  const own = useModelAssumptions(model);
  const recovery = overrides.recovery === undefined ? own.recovery : `${brief(overrides.recovery)}%`;
  return [
    ["Portfolio", nameOf(portfolio)],
    ["As of", input.asOf],
    ["Model", own.model],
    ["Calibration", own.calibration ?? undefined],
    ["Recovery", recovery && `${recovery} where a position has none`],
  ];
}

const useEconomicCapital = ({ portfolio, input }: RiskSettings) =>
  useAnswer(ECONOMIC_CAPITAL, { ...portfolio, input, level: CAPITAL_LEVEL });

const useIrbCapital = ({ portfolio, input: { model, asOf } }: RiskSettings) =>
  useAnswer(IRB_CAPITAL, { ...portfolio, model, asOf });

interface LaterCardProps extends BookProps {
  /** The warnings of the cards before it. */
  shownAbove: Message[];
}

function EconomicCapital({ settings, answer }: BookProps & { answer: ReturnType<typeof useEconomicCapital> }) {
  return (
    <Card
      title="Economic capital"
      about="Value at risk less expected loss, always at Basel’s confidence of 99.9%."
      request={answer.request}
    >
      <Answered answer={ofBook(answer)} waiting="Simulating…">
        {({ risk: { economicCapital, expectedLoss, notices } }) => {
          const unit = unitFor(economicCapital.value, settings.currency);
          return (
            <>
              <Figures>
                <Figure
                  label="Economic capital, 99.9%"
                  note={`Beyond an expected loss of ${formatEstimate(expectedLoss, unit)}`}
                >
                  <Estimated estimate={economicCapital} unit={unit} />
                </Figure>
              </Figures>
              <RiskAssumptions settings={settings} />
              <Notices notices={notices} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}

function IrbCapital({ settings, answer, shownAbove }: LaterCardProps & { answer: ReturnType<typeof useIrbCapital> }) {
  const assumptions = useFormulaAssumptions(settings);
  return (
    <Card
      title="IRB capital"
      about="Basel’s formula, which knows no concentration and no contagion."
      request={answer.request}
    >
      <Answered answer={ofBook(answer)}>
        {({ irbCapital: { capital, riskWeightedAssets, exposureAtDefault, expectedLoss, notices } }) => {
          const amount = (value: number) => format(value, unitFor(value, settings.currency));
          return (
            <>
              <Figures>
                <Figure label="IRB capital" note={`Beyond an expected loss of ${amount(expectedLoss)}`}>
                  {amount(capital)}
                </Figure>
                <Figure label="Risk-weighted assets" note={`On an exposure at default of ${amount(exposureAtDefault)}`}>
                  {amount(riskWeightedAssets)}
                </Figure>
              </Figures>
              <Assumptions items={assumptions} />
              <Notices notices={notices} shownAbove={shownAbove} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}

function Allowance({ inputs, settings, shownAbove }: LaterCardProps) {
  const { model, asOf } = settings.input;
  const { rules } = readCapitalTerms(inputs);
  const answer = useAnswer(ALLOWANCE, { ...settings.portfolio, input: { model, asOf, ...rules } });
  const assumptions = useFormulaAssumptions(settings);
  return (
    <Card
      title="Allowance by stage"
      about="Expected credit loss under IFRS 9: over 12 months in stage 1, and for life in stages 2 and 3."
      request={answer.request}
    >
      <Answered answer={ofBook(answer)}>
        {({ expectedCreditLoss: { allowance, stages, notices } }) => {
          const unit = unitFor(allowance, settings.currency);
          const exposureUnit = unitFor(Math.max(...stages.map((row) => row.exposureAtDefault)), settings.currency);
          return (
            <>
              <Figures>
                <Figure label="Allowance">{format(allowance, unit)}</Figure>
              </Figures>
              <Table<(typeof stages)[number]>
                label="Stages"
                rows={stages}
                columns={[
                  textColumn("Stage", (row) => `${row.stage}`),
                  numberColumn("Positions", (row) => row.positionCount, COUNT),
                  numberColumn("Exposure at default", (row) => row.exposureAtDefault, exposureUnit),
                  numberColumn("Allowance", (row) => row.allowance, unit),
                  numberColumn(
                    "Coverage",
                    (row) => (row.exposureAtDefault > 0 ? row.allowance / row.exposureAtDefault : null),
                    PERCENT,
                  ),
                ]}
              />
              <Assumptions
                items={[
                  ...assumptions,
                  ["Stage 2", `after ${counted(rules.notches, "rating")} lost`],
                  ["Scenarios", "none"],
                ]}
              />
              <Notices notices={notices} shownAbove={shownAbove} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}

function LargeExposures({ inputs, settings }: BookProps) {
  const { portfolio, currency } = settings;
  const { asOf, model } = settings.input;
  const { tier1, thresholdPercent } = readCapitalTerms(inputs);
  const threshold = fromPercent(thresholdPercent);
  const answer = useAnswer(
    LARGE_EXPOSURES,
    tier1 === undefined ? undefined : { ...portfolio, tier1, threshold, asOf, model },
  );
  return (
    <Card
      title="Large exposures"
      about="Groups of connected clients, with what they guarantee for others. The limit is 25% of Tier 1, after collateral and guarantees."
      request={answer.request}
    >
      {tier1 === undefined ? (
        <Empty title="Tier 1 capital is not given">
          Large exposures are measured against it, so none were assessed.
        </Empty>
      ) : (
        <Answered answer={ofBook(answer)}>
          {({ largeExposures: rows }) => {
            const unit = unitFor(tier1 * Math.max(threshold, 0.1), currency);
            const breaches = rows.filter((row) => row.exceedsLimit).length;
            return (
              <>
                {breaches > 0 && (
                  <p>
                    <span className="status red">{brief(breaches)} above the limit</span> of the {brief(rows.length)}{" "}
                    listed.
                  </p>
                )}
                {rows.length === 0 ? (
                  <p>No group reaches {brief(thresholdPercent)}% of Tier 1.</p>
                ) : (
                  <Table<(typeof rows)[number]>
                    label="Groups against Tier 1"
                    pageRows={100}
                    rows={rows}
                    columns={[
                      textColumn("Group or obligor", (row) => row.obligorName ?? row.name),
                      numberColumn("Owes", (row) => row.direct, unit),
                      numberColumn("Guarantees for others", (row) => row.indirect, unit),
                      numberColumn("Of Tier 1", (row) => row.share, PERCENT),
                      numberColumn("Net", (row) => row.net, unit),
                      numberColumn("Net, of Tier 1", (row) => row.netShare, PERCENT),
                      {
                        heading: "Limit",
                        cell: (row) => (row.exceedsLimit ? <span className="status red">Exceeded</span> : "Within"),
                      },
                    ]}
                  />
                )}
                <Assumptions
                  items={[
                    ["Portfolio", nameOf(portfolio)],
                    ["As of", asOf],
                    ["Tier 1", format(tier1, unitFor(tier1, currency))],
                    ["Large from", `${brief(thresholdPercent)}%`],
                  ]}
                />
              </>
            );
          }}
        </Answered>
      )}
    </Card>
  );
}

export function CapitalCards(book: BookProps) {
  const economic = useEconomicCapital(book.settings);
  const irb = useIrbCapital(book.settings);
  const ofEconomic = economic.data?.portfolio?.risk.notices ?? [];
  const ofIrb = irb.data?.portfolio?.irbCapital.notices ?? [];
  return (
    <>
      <div className="columns">
        <EconomicCapital {...book} answer={economic} />
        <IrbCapital {...book} answer={irb} shownAbove={ofEconomic} />
      </div>
      <Allowance {...book} shownAbove={[...ofEconomic, ...ofIrb]} />
      <LargeExposures {...book} />
    </>
  );
}
