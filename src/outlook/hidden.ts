// The unobserved state that scales every clock, and what a signal and recoveries say about it.
import betaln from "@stdlib/math-base-special-betaln";
import { checkBetween, checkFraction } from "../common/checks.ts";
import { badInput, limitExceeded, inQuotes } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { caution, type Notice } from "../common/notices.ts";
import { toDigits } from "../common/numbers.ts";
import { checkParameter, LARGEST_PARAMETER } from "../model/factors.ts";
import type { Network } from "../model/network.ts";
import type { Evidence } from "./evidence.ts";

const MOST_REGIMES = 1000;
const LARGEST_VARIANCE = 1000;
/** A gamma scale with less variance is 1 to the last digit of any result. */
const SMALLEST_VARIANCE = 1e-20;
/** Thirds that are typed to six decimals pass. */
const SUM_TOLERANCE = 1e-5;

export interface Regime {
  probability: number;
  clockScale: number;
  signalDrift?: number;
  /** The two shapes of the beta law of recoveries. */
  recoveryBeta?: number[];
}

export interface HiddenSpec {
  regimes?: Regime[];
  gammaVariance?: number;
}

/** With no hidden state there is one regime, which is certain. */
export type Hidden = { regimes: Regime[] } | { gammaVariance: number };

const NOTHING_HIDDEN: Hidden = { regimes: [{ probability: 1, clockScale: 1 }] };

export function checkHidden(spec?: HiddenSpec): Hidden {
  if (!spec) return NOTHING_HIDDEN;
  const { regimes, gammaVariance } = spec;
  if (regimes && gammaVariance === undefined) return { regimes: checkRegimes(regimes) };
  if (regimes || gammaVariance === undefined)
    throw badInput("hidden needs exactly one of regimes and gammaVariance.", {
      reason: "NEEDS_EXACTLY_ONE",
      path: "hidden",
    });
  checkBetween("hidden.gammaVariance", gammaVariance, 0, LARGEST_VARIANCE);
  return gammaVariance < SMALLEST_VARIANCE ? NOTHING_HIDDEN : { gammaVariance };
}

function checkRegimes(regimes: Regime[]): Regime[] {
  if (regimes.length > MOST_REGIMES) {
    throw limitExceeded(`hidden.regimes has ${regimes.length}, over the limit of ${MOST_REGIMES}. Merge some.`, {
      reason: "TOO_MANY_REGIMES",
      path: "hidden.regimes",
      values: { length: regimes.length, most: MOST_REGIMES },
    });
  }
  regimes.forEach(({ probability, clockScale, signalDrift = 0, recoveryBeta }, index) => {
    const field = `hidden.regimes[${index}]`;
    checkFraction(`${field}.probability`, probability);
    checkParameter(`${field}.clockScale`, clockScale);
    checkBetween(`${field}.signalDrift`, signalDrift, -LARGEST_PARAMETER, LARGEST_PARAMETER);
    if (recoveryBeta && recoveryBeta.length !== 2) {
      throw badInput(`${field}.recoveryBeta needs two shape parameters, but has ${recoveryBeta.length}.`, {
        reason: "WRONG_LENGTH",
        path: `${field}.recoveryBeta`,
        values: { length: recoveryBeta.length, expected: 2 },
      });
    }
    recoveryBeta?.forEach((shape) =>
      checkBetween(`${field}.recoveryBeta`, shape, 1 / LARGEST_PARAMETER, LARGEST_PARAMETER),
    );
  });
  const total = sum(regimes.map(({ probability }) => probability));
  if (Math.abs(total - 1) > SUM_TOLERANCE) {
    throw badInput(`The probabilities of hidden.regimes must sum to 1, but sum to ${toDigits(total, 8)}.`, {
      reason: "SUM_NOT_ONE",
      path: "hidden.regimes",
      values: { total },
    });
  }
  return regimes.map((regime) => ({ ...regime, probability: regime.probability / total }));
}

/** Refuses recoveries that the regimes cannot weigh, and warns of evidence that tells nothing. */
export function checkMarks(network: Network, hidden: Hidden, { sightings, signal }: Evidence): Notice[] {
  const regimes = "regimes" in hidden ? hidden.regimes : [];
  const recovered = [...sightings].filter(([, { recovery }]) => recovery !== undefined);
  const lawless = regimes.findIndex(({ recoveryBeta }) => !recoveryBeta);
  const weighsRecoveries = regimes.some(({ recoveryBeta }) => recoveryBeta);
  for (const [place, { recovery }] of weighsRecoveries ? recovered : []) {
    const of = `The recovery of ${inQuotes(network.names[place].id)}`;
    if (lawless >= 0)
      throw badInput(`${of} cannot be weighed: give hidden.regimes[${lawless}] a recoveryBeta too.`, {
        reason: "NO_RECOVERY_LAW",
        path: `hidden.regimes[${lawless}].recoveryBeta`,
      });
    if (recovery === 0 || recovery === 1) {
      throw badInput(
        `${of} is ${recovery}, which has probability zero under a beta law. Give one strictly between 0 and 1.`,
        { reason: "IMPOSSIBLE_RECOVERY", path: "evidence.sightings", values: { value: recovery } },
      );
    }
  }
  const warnings: Notice[] = [];
  if (recovered.length > 0 && !weighsRecoveries) {
    warnings.push(
      caution("No regime has a recoveryBeta, so recoveries value their own names and say nothing about the others.", {
        reason: "IDLE_RECOVERIES",
        path: "hidden.regimes",
      }),
    );
  }
  if (signal !== undefined && new Set(regimes.map(({ signalDrift = 0 }) => signalDrift)).size < 2) {
    warnings.push(
      caution("No two regimes differ in signalDrift, so evidence.signal says nothing about defaults.", {
        reason: "IDLE_SIGNAL",
        path: "evidence.signal",
      }),
    );
  }
  return warnings;
}

/** ln of the joint density of the signal and the recoveries, less `logDensityOfNoise`. */
export function logDensityOfMarks({ signalDrift = 0, recoveryBeta }: Partial<Regime>, evidence: Evidence): number {
  const { now, signal, sightings } = evidence;
  // The square is expanded so that the part that tells regimes apart survives a very short time.
  const ofSignal = signal === undefined ? 0 : signalDrift * (signal - (signalDrift * now) / 2);
  if (!recoveryBeta) return ofSignal;
  const [a, b] = recoveryBeta;
  const logBeta = betaln(a, b);
  const densities = [...sightings.values()].map(({ recovery }) =>
    recovery === undefined ? 0 : (a - 1) * Math.log(recovery) + (b - 1) * Math.log1p(-recovery) - logBeta,
  );
  return ofSignal + sum(densities);
}

/** ln of the density of a signal without drift. */
export const logDensityOfNoise = ({ now, signal }: Evidence) =>
  signal === undefined ? 0 : -(signal ** 2 / now + Math.log(2 * Math.PI * now)) / 2;

export const meanRecovery = ({ recoveryBeta }: Partial<Regime>) =>
  recoveryBeta && recoveryBeta[0] / (recoveryBeta[0] + recoveryBeta[1]);
