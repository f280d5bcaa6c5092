// What a model and a stress assume, in words for a reader who has not seen their fields.
import { listSome } from "../../common/errors.ts";
import type { AffineSpec, CopulaSpec, EffectSpec, ModelSpec, NameShock, Scenario } from "../../model/spec.ts";
import { capitalised, counted, percent } from "./sheet.ts";

type Part = string | false | undefined;

const MOST_SHOCKS = 8;

const joined = (parts: Part[], separator = ", ") => parts.filter(Boolean).join(separator);
const figure = (value: number) => String(Number(value.toPrecision(4)));
const signed = (value: number) => `${value > 0 ? "+" : ""}${figure(value)}`;
const differs = (value: number | undefined, neutral: number): value is number => (value ?? neutral) !== neutral;

/** Under a copula there are no downgrades to multiply. */
function effectInWords(effect: EffectSpec, copula?: CopulaSpec): string {
  const { generator, multiplier, addHazard, transfer, duration } = effect;
  const text = joined([
    generator && "migration rates of its own",
    differs(multiplier, 1) && `${copula ? "default rate" : "downgrade and default rates"} × ${figure(multiplier)}`,
    differs(addHazard, 0) && `default rate + ${percent(addHazard)} a year`,
    differs(transfer, 0) && `a transfer of ${percent(transfer)} of the defaulted firm's default rate`,
    duration === undefined ? "for ever" : `for ${counted(duration, "year")}`,
  ]);
  return capitalised(text);
}

const affineInWords = ({ constant = 0, loadings = [] }: AffineSpec, inWords = figure) =>
  joined(
    [constant !== 0 && inWords(constant), ...loadings.map(({ on, weight }) => `${figure(weight)} × ${on}`)],
    " + ",
  ) || "0";

function copulaInWords({ correlation, sectorCorrelation = 1, degreesOfFreedom, sectors = [] }: CopulaSpec): string {
  const own = listSome(sectors.map(({ sector, correlation }) => `${sector} ${percent(correlation)}`));
  return joined([
    degreesOfFreedom === undefined ? "Gaussian" : `Student's t with ${degreesOfFreedom} degrees of freedom`,
    `asset correlation ${percent(correlation)}${own && ` (${own})`}`,
    `correlation of sectors' factors ${percent(sectorCorrelation)}`,
  ]);
}

/** Pairs of a subject and what the model says of it. */
export function modelInWords(model: ModelSpec): [string, string][] {
  const { generator, copula, factors, clock, sectorClocks, stress, links, sectorEffects, recovery, recoveryRisk } =
    model;
  const { shortRate, discountCurve, quotes, guaranteeEffect, groupEffect } = model;
  const listed = <Item>(items: Item[] | undefined, say: (item: Item) => string) => listSome(items?.map(say) ?? []);
  const parts: Record<string, Part> = {
    Ratings: generator ? generator.ratings.join(", ") : "None: each obligor has its own default probability",
    Copula: copula ? copulaInWords(copula) : "None",
    Factors: listed(
      factors,
      ({ id, initial, level, meanReversion, volatility = 0 }) =>
        `${id} (from ${figure(initial)} towards ${figure(level)}, reversion ${figure(meanReversion)}, volatility ${figure(volatility)})`,
    ),
    "Jumps of factors": listed(
      model.jumpSources,
      ({ id, rate, meanSize }) => `${id} (${figure(rate)} a year, of mean size ${figure(meanSize)})`,
    ),
    "Speed of migration": clock && affineInWords(clock),
    "Speed of migration by sector": listed(sectorClocks, (own) => `${own.sector}: ${affineInWords(own.clock)}`),
    "Scale of downgrades and defaults": stress && affineInWords(stress),
    "Market quotes":
      !!quotes?.length &&
      `${counted(quotes.length, "quote")}, which set the default rates of those quoted names that are in the book`,
    "Contagion along links": !!links?.length && counted(links.length, "link"),
    "A default’s effect on its guarantor": guaranteeEffect && effectInWords(guaranteeEffect, copula),
    "A default’s effect on its group": groupEffect && effectInWords(groupEffect, copula),
    "A default’s effect on its sector": listed(
      sectorEffects,
      ({ sector, effect, compounds = true }) =>
        `${sector} (${effectInWords(effect, copula)}, ${compounds ? "once for each default" : "however many default"})`,
    ),
    "Recovery where a loan has none": recovery && listed(recovery, percent),
    "Random recoveries":
      recoveryRisk &&
      `Beta with concentration ${figure(recoveryRisk.concentration)}, correlation with the sector's factor ${percent(recoveryRisk.correlation ?? 0)}`,
    "Interest rate": shortRate && `${affineInWords(shortRate, percent)} a year`,
    "Discount curve": listed(discountCurve, ({ time, rate }) => `${percent(rate)} at ${counted(time, "year")}`),
  };
  return Object.entries(parts).flatMap(([subject, text]): [string, string][] => (text ? [[subject, text]] : []));
}

const shockInWords = ({ clockScale, notches, recoveryShift }: NameShock) =>
  joined([
    differs(clockScale, 1) && `all migration × ${figure(clockScale)}`,
    differs(notches, 0) && `${notches > 0 ? "down" : "up"} ${counted(Math.abs(notches), "rating")}`,
    differs(recoveryShift, 0) && `recoveries ${signed(100 * recoveryShift)} points`,
  ]);

/** Empty if it changes nothing. */
export function scenarioInWords(scenario: Scenario): string {
  const { downgradeScale, contagionScale, rateShift, commonFactor, defaulted = [] } = scenario;
  const shocks = [
    ...(scenario.sectorShocks ?? []).map((shock) => `${shock.sector}: ${shockInWords(shock)}`),
    ...(scenario.obligorShocks ?? []).map((shock) => `${shock.obligor}: ${shockInWords(shock)}`),
    ...(scenario.factorShocks ?? []).map(
      ({ factor, scale = 1, shift = 0 }) => `${factor} starts × ${figure(scale)}, ${signed(shift)}`,
    ),
  ];
  const parts = [
    commonFactor !== undefined && `common factor at ${signed(commonFactor)} standard deviations`,
    differs(downgradeScale, 1) && `downgrades and defaults × ${figure(downgradeScale)}`,
    shockInWords(scenario),
    differs(contagionScale, 1) && `contagion × ${figure(contagionScale)}`,
    differs(rateShift, 0) && `interest rates ${signed(100 * rateShift)} points`,
    defaulted.length > 0 && `default of ${listSome(defaulted)}`,
    ...shocks.slice(0, MOST_SHOCKS),
    shocks.length > MOST_SHOCKS && counted(shocks.length - MOST_SHOCKS, "more shock"),
  ];
  return joined(parts, "; ");
}
