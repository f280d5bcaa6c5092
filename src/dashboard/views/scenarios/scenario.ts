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

/** Empty if it shocks nothing. */
export function describeScenario(scenario: Scenario): string {
  const { defaulted, commonFactor, notches, recoveryShift, rateShift } = scenario;
  const scaled = (what: string, scale?: number | null) => (scale ?? 1) !== 1 && `${what} ×${brief(scale!)}`;
  const narrowCount = [scenario.sectorShocks, scenario.obligorShocks, scenario.factorShocks].flatMap((shocks) =>
    (shocks ?? []).map(() => 1),
  ).length;
  return [
    defaulted?.length && `default of ${defaulted.join(", ")}`,
    typeof commonFactor === "number" && `common factor at ${brief(commonFactor)}`,
    scaled("downgrade and default rates", scenario.downgradeScale),
    scaled("all migration", scenario.clockScale),
    scaled("contagion", scenario.contagionScale),
    notches && `ratings down by ${brief(notches)}`,
    recoveryShift && `recoveries shifted by ${brief(asPercent(recoveryShift))} points`,
    rateShift && `interest rates shifted by ${brief(asPercent(rateShift))} points`,
    narrowCount && `${counted(narrowCount, "shock")} to a sector, obligor or factor`,
  ]
    .filter(Boolean)
    .join("; ");
}
