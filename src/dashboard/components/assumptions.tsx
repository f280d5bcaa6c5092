// The assumptions in force, to stand beside a figure on the screen and on paper.
import type { ResultOf } from "gql.tada";
import { asPercent, brief, counted } from "../format.ts";
import { graphql } from "../requests/graphql.ts";
import { useAnswer } from "../requests/hooks.ts";
import type { Copula } from "./copula.ts";
import { OWN_PDS, type ChosenModel } from "./model-field.tsx";
import { MODES, type RiskSettings } from "./risk-settings.ts";
import { nameOf, type Reference } from "./stored-field.tsx";

const MODEL_OUTLINE = graphql(`
  query ModelOutline($key: ID!, $version: Int!) {
    model(key: $key, version: $version) {
      calibration {
        key
        version
      }
      definition {
        recovery
        shortRate {
          constant
          loadings {
            on
          }
        }
        discountCurve {
          rate
        }
        factors {
          id
        }
        copula {
          correlation
          sectorCorrelation
          degreesOfFreedom
          sectors {
            sector
          }
        }
      }
    }
  }
`);

type Outline = Partial<NonNullable<ResultOf<typeof MODEL_OUTLINE>["model"]>["definition"]>;

/** Those without a text are left out. */
export type Assumption = [name: string, text: string | false | null | undefined];

const percent = (fraction: number) => `${brief(asPercent(Number(fraction.toPrecision(4))))}%`;

function rangeOf(fractions: number[]): string {
  const [low, high] = [Math.min(...fractions), Math.max(...fractions)];
  return low === high ? percent(low) : `${percent(low)} to ${percent(high)}`;
}

function describeRates({ discountCurve, shortRate }: Outline): string {
  if (discountCurve?.length) return rangeOf(discountCurve.map(({ rate }) => rate));
  if (shortRate?.loadings?.length) return "random";
  return shortRate ? percent(shortRate.constant) : "none";
}

export function describeCopula({ correlation, sectorCorrelation, degreesOfFreedom }: Copula): string {
  const kind = degreesOfFreedom ? `Student t copula (${brief(degreesOfFreedom)})` : "Gaussian copula";
  return `${kind}, correlation ${percent(correlation)}, between sectors ${percent(sectorCorrelation)}`;
}

function describeDependence({ copula, factors }: Outline): string {
  if (copula?.sectors?.length)
    return `${describeCopula(copula)}, own correlations in ${counted(copula.sectors.length, "sector")}`;
  if (copula) return describeCopula(copula);
  return factors?.length ? counted(factors.length, "factor") : "none";
}

/** What a chosen model says, in words. Its own parts are undefined until they have been read. */
export function useModelAssumptions({ choice, stored, key, version, latest }: ChosenModel) {
  const found = useAnswer(MODEL_OUTLINE, stored ? { key, version } : undefined).data?.model;
  const outline: Outline | undefined = stored ? found?.definition : {};
  const newer = version < latest ? ` (the latest is v${latest})` : "";
  return {
    model: choice === OWN_PDS ? "the portfolio’s own PDs" : nameOf({ key, version }) + newer,
    calibration: found?.calibration && nameOf(found.calibration),
    copula: outline?.copula,
    hasSectorCorrelations: Boolean(outline?.copula?.sectors?.length),
    dependence: outline && describeDependence(outline),
    rates: outline && describeRates(outline),
    recovery: outline && rangeOf(outline.recovery ?? [0.4]),
  };
}

/** In words: `copula`, or else that of the stored `model`. Undefined until the model has been read. */
export function useDependenceOf(copula?: Copula | null, model?: Reference | null): string | undefined {
  const { data } = useAnswer(MODEL_OUTLINE, model ? { key: model.key, version: model.version } : undefined);
  if (copula) return describeCopula(copula);
  const outline = model ? data?.model?.definition : {};
  return outline && describeDependence(outline);
}

export const useDependence = ({ dependence, model }: RiskSettings) =>
  useDependenceOf(dependence.copula, model.stored ? model : undefined);

export function Assumptions({ items }: { items: Assumption[] }) {
  return (
    <dl className="assumptions" aria-label="Assumptions">
      {items.map(
        ([name, text]) =>
          text && (
            <div key={name}>
              <dt>{name}</dt> <dd>{text}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function describeContagion({ contagion: { kind, multipliers }, model }: RiskSettings): string {
  if (!multipliers) return kind === "model" && model.stored ? "as in the model" : "off";
  const set = `×${brief(multipliers.guarantor)} on a guarantor, ×${brief(multipliers.group)} within a group`;
  return model.stored ? `${set}, and the model’s links and sector effects` : set;
}

/** The settings that replace parts of the model, in a few words. */
export function describeOverrides(settings: RiskSettings): string {
  const { contagion, model, overrides } = settings;
  return [
    (contagion.kind === "set" || (contagion.kind === "off" && model.stored)) &&
      `contagion ${describeContagion(settings)}`,
    overrides.rate !== undefined && `interest ${brief(overrides.rate)}%`,
    overrides.recovery !== undefined && `recovery ${brief(overrides.recovery)}%`,
  ]
    .filter(Boolean)
    .join("; ");
}

/** `more` are the view's own, such as a scenario. */
export function RiskAssumptions({ settings, more = [] }: { settings: RiskSettings; more?: Assumption[] }) {
  const { portfolio, overrides, input } = settings;
  const dependence = useDependence(settings);
  const own = useModelAssumptions(settings.model);
  const recovery = overrides.recovery === undefined ? own.recovery : `${brief(overrides.recovery)}%`;
  return (
    <Assumptions
      items={[
        ["Portfolio", nameOf(portfolio)],
        ["As of", input.asOf],
        ["Horizon", counted(input.horizon, "year")],
        ["Model", own.model],
        ["Calibration", own.calibration],
        ["Dependence", dependence],
        ["Contagion", describeContagion(settings)],
        ["Losses from", MODES[input.mode].toLowerCase()],
        ["Interest", overrides.rate === undefined ? own.rates : `${brief(overrides.rate)}%`],
        ["Recovery", recovery && `${recovery} where a position has none`],
        ["Paths", `${brief(input.numerics.paths)}, seed ${input.numerics.seed}`],
        ...more,
      ]}
    />
  );
}
