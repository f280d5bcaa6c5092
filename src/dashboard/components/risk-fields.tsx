// The inputs of a risk calculation, which the portfolio and the sweeps share.
import { addressOf, type Inputs } from "../address.ts";
import { brief, fromPercent } from "../format.ts";
import type { Catalogue } from "../requests/catalogue.ts";
import type { Schema } from "../requests/graphql.ts";
import { DateField, Fields, NumberField, SelectField } from "./fields.tsx";
import { ModelField, modelChoices, OWN_PDS, readModel } from "./model-field.tsx";
import { Empty } from "./notices.tsx";
import { latestVersion, StoredField } from "./stored-field.tsx";

const DEPENDENCES = { model: "The model’s own", gaussian: "Gaussian copula", student: "Student t copula" };
const MODES: Record<Schema<"LossMode">, string> = { DEFAULT: "Defaults", MIGRATION: "Migrations too" };

/** A stored model that is older than the portfolio may be about other obligors, so a calibration comes before it. */
function usualModel(
  { models: [model], calibrations: [calibration] }: Catalogue,
  portfolio?: Catalogue["portfolios"][number],
): string {
  if (portfolio?.positions.nodes.some(({ pd }) => pd !== null)) return OWN_PDS;
  if (model && (!calibration || model.createdAt >= (portfolio?.createdAt ?? ""))) return `model:${model.key}`;
  return calibration ? `calibration:${calibration.key}` : OWN_PDS;
}

function readDependence(inputs: Inputs, usual: keyof typeof DEPENDENCES) {
  const kind = inputs.choice("dependence", DEPENDENCES, usual);
  if (kind === "model") return { kind };
  const percents = {
    correlation: inputs.number("correlation", 20),
    sectorCorrelation: inputs.number("sectorCorrelation", 70),
  };
  const copula = {
    correlation: fromPercent(percents.correlation),
    sectorCorrelation: fromPercent(percents.sectorCorrelation),
    degreesOfFreedom: kind === "student" ? inputs.number("degreesOfFreedom", 5) : undefined,
  };
  return { kind, percents, copula };
}

/** The catalogue must hold a portfolio. */
export function readRiskSettings(inputs: Inputs, catalogue: Catalogue) {
  const key = inputs.text("portfolio", catalogue.portfolios[0].key);
  const portfolio = { key, version: inputs.number("version", latestVersion(catalogue.portfolios, key)) };
  const latest = catalogue.portfolios.find((stored) => stored.key === key);
  const model = readModel(inputs, catalogue, usualModel(catalogue, latest));
  const dependence = readDependence(inputs, model.stored ? "model" : "gaussian");
  const input = {
    model: model.input,
    copula: dependence.copula,
    mode: inputs.choice("mode", MODES, "DEFAULT"),
    asOf: inputs.text("asOf", latest?.reportingDate ?? new Date().toISOString().slice(0, 10)),
    horizon: inputs.number("horizon", 1),
    numerics: { paths: inputs.number("paths", 20_000), seed: inputs.number("seed", 1) },
  } satisfies Schema<"RiskInput">;
  const percent = inputs.number("level", 99);
  return { portfolio, model, dependence, input, percent, level: fromPercent(percent), levelText: `${brief(percent)}%` };
}

export type RiskSettings = ReturnType<typeof readRiskSettings>;

export function RiskFields({
  inputs,
  catalogue,
  settings,
}: {
  inputs: Inputs;
  catalogue: Catalogue;
  settings: RiskSettings;
}) {
  const { portfolio, model, dependence, input, percent } = settings;
  const { set, setter } = inputs;
  return (
    <Fields label="Risk settings">
      <StoredField
        label="Portfolio"
        stored={catalogue.portfolios}
        value={portfolio}
        onChange={({ key, version }) =>
          set({ portfolio: key, version, obligor: undefined, ...(key !== portfolio.key && { asOf: undefined }) })
        }
      />
      <ModelField
        inputs={inputs}
        model={model}
        choices={[...modelChoices(catalogue), [OWN_PDS, "The portfolio’s own PDs"]]}
        dependents={["dependence"]}
      />
      <SelectField label="Dependence" value={dependence.kind} choices={DEPENDENCES} onChange={setter("dependence")} />
      {dependence.percents && (
        <>
          <NumberField
            label="Correlation (%)"
            min={0}
            max={100}
            value={dependence.percents.correlation}
            onChange={setter("correlation")}
          />
          <NumberField
            label="Between sectors (%)"
            min={0}
            max={100}
            value={dependence.percents.sectorCorrelation}
            onChange={setter("sectorCorrelation")}
          />
        </>
      )}
      {dependence.copula?.degreesOfFreedom !== undefined && (
        <NumberField
          label="Degrees of freedom"
          min={0}
          value={dependence.copula.degreesOfFreedom}
          onChange={setter("degreesOfFreedom")}
        />
      )}
      <SelectField label="Losses from" value={input.mode} choices={MODES} onChange={setter("mode")} />
      <DateField label="As of" value={input.asOf} onChange={setter("asOf")} />
      <NumberField label="Horizon (years)" min={0} value={input.horizon} onChange={setter("horizon")} />
      <NumberField label="Confidence (%)" min={0} max={100} value={percent} onChange={setter("level")} />
      <NumberField label="Paths" min={1} step={1} value={input.numerics.paths} onChange={setter("paths")} />
      <NumberField label="Seed" step={1} value={input.numerics.seed} onChange={setter("seed")} />
    </Fields>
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
