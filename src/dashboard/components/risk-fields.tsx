// The fields of a risk calculation, which all views of a book share.
import type { ReactNode } from "react";
import { addressOf, useInputs, type Inputs, type Values } from "../address.ts";
import type { Catalogue } from "../requests/catalogue.ts";
import { bookMemory, CAPITAL_INPUTS, capitalMemory, MODEL_INPUTS } from "./book-memory.ts";
import { Card } from "./card.tsx";
import { ConfidenceField, DateField, Fields, NumberField, OptionalNumberField, SelectField } from "./fields.tsx";
import { latestOf, ModelField, modelChoices, OWN_PDS } from "./model-field.tsx";
import { Empty } from "./notices.tsx";
import { CONTAGIONS, DEPENDENCES, MODES, readRiskSettings, type RiskSettings } from "./risk-settings.ts";
import { StoredField } from "./stored-field.tsx";

export { readRiskSettings, type RiskSettings };

export interface BookProps {
  inputs: Inputs;
  catalogue: Catalogue;
  settings: RiskSettings;
}

const PERCENTAGE = { inPercent: true, min: 0, max: 100 };

/** Inputs that name something in one book. */
const BOOK_INPUTS = ["obligor", "fails", "borrower", "loanRating", "since", "run"];

/** Inputs whose changes are remembered for the book. */
function remembering(inputs: Inputs, book: string): Inputs {
  function set(changes: Values) {
    inputs.set(changes);
    if (!MODEL_INPUTS.some((name) => name in changes)) return;
    bookMemory.keep(book, Object.fromEntries(new URLSearchParams(location.hash.split("?")[1])));
  }
  return { ...inputs, set, setter: (name) => (value) => set({ [name]: value }) };
}

/** Each version has its own date, and each book its own model and capital. */
function BookField({ inputs, catalogue, settings: { portfolio } }: BookProps) {
  const ofOtherBook = Object.fromEntries(
    [...MODEL_INPUTS, ...CAPITAL_INPUTS, ...BOOK_INPUTS].map((name) => [name, undefined]),
  );
  return (
    <StoredField
      label="Portfolio"
      stored={catalogue.portfolios}
      value={portfolio}
      onChange={({ key, version }) =>
        inputs.set({ ...(key !== portfolio.key && ofOtherBook), portfolio: key, version, asOf: undefined })
      }
    />
  );
}

function BookModelField({ inputs, catalogue, settings: { portfolio, model } }: BookProps) {
  return (
    <ModelField
      inputs={remembering(inputs, portfolio.key)}
      versionOf={(choice) => (choice === OWN_PDS ? undefined : latestOf(choice, catalogue))}
      model={model}
      choices={[...modelChoices(catalogue), [OWN_PDS, "The portfolio’s own PDs"]]}
      dependents={["dependence", "contagion"]}
    />
  );
}

function DependenceFields({ inputs: { setter }, settings: { dependence } }: Omit<BookProps, "catalogue">) {
  const { kind, percents, copula } = dependence;
  return (
    <>
      <SelectField
        label="Dependence"
        path="copula"
        value={kind}
        choices={DEPENDENCES}
        onChange={setter("dependence")}
      />
      {percents && (
        <>
          <NumberField
            label="Correlation (%)"
            path="copula.correlation"
            {...PERCENTAGE}
            value={percents.correlation}
            onChange={setter("correlation")}
          />
          <NumberField
            label="Between sectors (%)"
            path="copula.sectorCorrelation"
            {...PERCENTAGE}
            value={percents.sectorCorrelation}
            onChange={setter("sectorCorrelation")}
          />
        </>
      )}
      {copula?.degreesOfFreedom !== undefined && (
        <NumberField
          label="Degrees of freedom"
          path="copula.degreesOfFreedom"
          min={0}
          value={copula.degreesOfFreedom}
          onChange={setter("degreesOfFreedom")}
        />
      )}
    </>
  );
}

function ContagionFields({ inputs: { setter }, settings: { contagion, model } }: Omit<BookProps, "catalogue">) {
  const { kind, multipliers } = contagion;
  const choices = Object.entries(CONTAGIONS).filter(([choice]) => model.stored || choice !== "model");
  return (
    <>
      <SelectField label="Contagion" value={kind} choices={choices} onChange={setter("contagion")} />
      {multipliers && (
        <>
          <NumberField
            label="On a guarantor (×)"
            path="model.guaranteeEffect"
            min={0}
            value={multipliers.guarantor}
            onChange={setter("guarantorMultiplier")}
          />
          <NumberField
            label="Within a group (×)"
            path="model.groupEffect"
            min={0}
            value={multipliers.group}
            onChange={setter("groupMultiplier")}
          />
        </>
      )}
    </>
  );
}

export function RiskFields(props: BookProps) {
  const { settings } = props;
  const { input, percent, overrides, portfolio } = settings;
  const inputs = remembering(props.inputs, portfolio.key);
  const { setter } = inputs;
  return (
    <div className="stack settings">
      <Fields label="Risk settings">
        <BookField {...props} />
        <BookModelField {...props} />
        <DependenceFields inputs={inputs} settings={settings} />
        <ContagionFields inputs={inputs} settings={settings} />
        <ConfidenceField value={percent} onChange={setter("level")} />
      </Fields>
      <Fields label="Further settings">
        <SelectField label="Losses from" path="mode" value={input.mode} choices={MODES} onChange={setter("mode")} />
        <DateField label="As of" path="asOf" value={input.asOf} onChange={setter("asOf")} />
        <NumberField
          label="Horizon (years)"
          path="horizon"
          min={0}
          value={input.horizon}
          onChange={setter("horizon")}
        />
        <OptionalNumberField
          label="Interest rate (%)"
          path={["model.discountCurve", "model.shortRate"]}
          inPercent
          placeholder="Model’s"
          value={overrides.rate}
          onChange={setter("rate")}
        />
        <OptionalNumberField
          label="Recovery (%)"
          path="model.recovery"
          {...PERCENTAGE}
          placeholder="Model’s"
          value={overrides.recovery}
          onChange={setter("recovery")}
        />
        <NumberField
          label="Paths"
          path="numerics.paths"
          min={1}
          step={1}
          value={input.numerics.paths}
          onChange={setter("paths")}
        />
        <NumberField label="Seed" path="numerics.seed" step={1} value={input.numerics.seed} onChange={setter("seed")} />
      </Fields>
    </div>
  );
}

export function NoPortfolio() {
  return (
    <Empty title="No portfolio is stored yet">
      <a href={addressOf("import", { kind: "PORTFOLIO" })}>Import a portfolio</a>, and unless it has default
      probabilities, <a href={addressOf("import", { kind: "MATRIX" })}>a transition matrix</a> for its ratings.
    </Empty>
  );
}

function ModelQuestion(props: BookProps) {
  return (
    <Card
      title="Which model does this book take?"
      about="The risk depends on it, so it is not guessed. This browser remembers your choice for the book."
    >
      <Fields label="Book and model">
        <BookField {...props} />
        <BookModelField {...props} />
      </Fields>
      <p className="hint">
        A book with ratings needs a calibration or a model:{" "}
        <a href={addressOf("import", { kind: "MATRIX" })}>import a transition matrix</a> if none fits.
      </p>
    </Card>
  );
}

/** Shows a view of a book once there is a book and it has a model. Until then it asks for them. */
export function WithBook({ catalogue, children }: { catalogue: Catalogue; children: (book: BookProps) => ReactNode }) {
  const address = useInputs();
  if (catalogue.portfolios.length === 0) return <NoPortfolio />;
  const settings = readRiskSettings(address, catalogue);
  const inputs = address.withUsual(capitalMemory.recall(settings.portfolio.key) ?? {});
  const book = { inputs, catalogue, settings };
  return settings.hasModel ? children(book) : <ModelQuestion {...book} />;
}
