import type { Inputs } from "../../address.ts";
import { asPercent, brief, counted, fromPercent } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";

export type Scenario = Schema<"ScenarioInput">;

/** Only the shocks that are set. */
export function readScenario(inputs: Inputs): Scenario {
  const fails = inputs.optional("fails");
  const recoveryPoints = inputs.optionalNumber("recoveryPoints");
  return {
    defaulted: fails ? [fails] : undefined,
    commonFactor: inputs.optionalNumber("commonFactor"),
    downgradeScale: inputs.optionalNumber("downgradeScale"),
    notches: inputs.optionalNumber("notches"),
    recoveryShift: recoveryPoints === undefined ? undefined : fromPercent(recoveryPoints),
  };
}

const scaled = (what: string, scale?: number | null) => (scale ?? 1) !== 1 && `${what} ×${brief(scale!)}`;

const shifted = (what: string, shift?: number | null) =>
  shift && `${what} ${shift < 0 ? "down" : "up"} ${counted(asPercent(Math.abs(shift)), "point")}`;

/** The shocks that may hit the whole book, a sector or an obligor. */
const sharedShocks = ({ clockScale, notches, recoveryShift }: Scenario) =>
  [
    scaled("all migration", clockScale),
    notches && `ratings ${notches < 0 ? "up" : "down"} ${counted(Math.abs(notches), "step")}`,
    shifted("recoveries", recoveryShift),
  ].filter(Boolean);

/** Empty if it shocks nothing. A `forecast` stands in for the common factor that was found from it. */
export function describeScenario(scenario: Scenario, nameOf: (id: string) => string, forecast?: string): string {
  const { defaulted, commonFactor, sectorShocks, obligorShocks, factorShocks } = scenario;
  return [
    defaulted?.length && `default of ${defaulted.map(nameOf).join(", ")}`,
    typeof commonFactor === "number" && (forecast ?? `common factor at ${brief(commonFactor)}`),
    scaled("downgrade and default rates", scenario.downgradeScale),
    scaled("contagion", scenario.contagionScale),
    ...sharedShocks(scenario),
    shifted("interest rates", scenario.rateShift),
    ...(sectorShocks ?? []).map((shock) => `${shock.sector}: ${sharedShocks(shock).join(", ")}`),
    obligorShocks?.length && `shocks to ${counted(obligorShocks.length, "obligor")}`,
    factorShocks?.length && `shocks to ${counted(factorShocks.length, "factor")}`,
  ]
    .filter(Boolean)
    .join("; ");
}
