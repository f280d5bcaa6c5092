// A forecast's factor means that forecast only under the copula that it was found for. A stored scenario has no field
// for that copula, so its name carries it, into the pack and the API too.
import type { Inputs } from "../../address.ts";
import type { Message } from "../../messages/message.ts";

export interface Origin {
  /** Such as "GDP at −4". */
  forecast: string;
  /** The copula, in words. */
  foundFor: string;
}

/** For a factor that is typed in. */
export const NO_ORIGIN = { forecast: undefined, foundFor: undefined };

export function readOrigin(inputs: Inputs): Origin | undefined {
  const [factor, forecast, foundFor] = ["commonFactor", "forecast", "foundFor"].map(inputs.optional);
  return factor && forecast && foundFor ? { forecast, foundFor } : undefined;
}

export function nameWithOrigin(name: string, { forecast, foundFor }: Origin): string {
  return `${name.includes(forecast) ? name : `${name}: ${forecast}`} (factor found for ${foundFor})`;
}

export function splitName(name: string): { title: string; foundFor?: string } {
  const match = /^(.*) \(factor found for (.+)\)$/s.exec(name);
  return match ? { title: match[1], foundFor: match[2] } : { title: name };
}

/** Empty if the factor still fits, or while the `dependence` in force is not known. */
export function staleFactorNotices(foundFor: string | undefined, dependence: string | undefined): Message[] {
  if (!foundFor || !dependence || foundFor === dependence) return [];
  const message =
    `The factor was found for another dependence (${foundFor}) than the one in force (${dependence}), so it no ` +
    "longer stands for its forecast. Find it again under Stress, Scenarios.";
  return [{ severity: "SERIOUS", message }];
}
