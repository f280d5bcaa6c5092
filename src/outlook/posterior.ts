// Bayes' rule over the hidden state: each value's answers, weighted by its prior and by the evidence's likelihood.
import { LONGEST_TIME } from "../common/checks.ts";
import { badInput } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { fastestExit } from "../model/generator.ts";
import { averageOverGamma } from "./frailty.ts";
import { GivenScale, Layout } from "./given-scale.ts";
import { logDensityOfMarks, logDensityOfNoise, meanRecovery, type Regime } from "./hidden.ts";
import { Mixture, type Conditional } from "./mixture.ts";
import type { Question, Situation } from "./situation.ts";

export interface Posterior {
  /** ln of the evidence's probability, which is a density in each exact time, recovery and signal. */
  logLikelihood: number;
  expectedClockScale: number;
  /** Empty under a gamma scale. */
  regimeProbabilities: number[];
  /** One per question. */
  answers: Float64Array[];
}

export function posterior({ situation, questions }: { situation: Situation; questions: Question[] }): Posterior {
  const { network, hidden, evidence } = situation;
  const layout = new Layout(situation, questions);
  // One vector holds the scale and then each answer.
  const bounds = [1];
  for (const question of questions)
    bounds.push(bounds.at(-1)! + ("countSince" in question ? network.names.length + 1 : 1));
  const split = (values: Float64Array) =>
    questions.map((_, place) => values.subarray(bounds[place], bounds[place + 1]));
  const given = (scale: number, recovery?: number): Conditional & { impossible?: string } => {
    const outlook = new GivenScale(layout, scale, recovery);
    const values = () => {
      const all = new Float64Array(bounds[questions.length]).fill(scale, 0, 1);
      split(all).forEach((into, place) => outlook.answer(questions[place], into));
      return all;
    };
    return { logLikelihood: outlook.logLikelihood, impossible: outlook.impossible, values };
  };

  let mixture = new Mixture();
  const weighRegime = (regime: Regime) => {
    const conditional = given(regime.clockScale, meanRecovery(regime));
    const logWeight = Math.log(regime.probability) + logDensityOfMarks(regime, evidence) + conditional.logLikelihood;
    if (logWeight > -Infinity) mixture.add(logWeight, conditional.values());
    return { logWeight, impossible: conditional.impossible };
  };
  const regimes = "regimes" in hidden ? hidden.regimes.map(weighRegime) : [];
  if ("regimes" in hidden) {
    if (mixture.logTotal === -Infinity) refuse(regimes.find(({ impossible }) => impossible)?.impossible);
  } else {
    const { impossible } = given(1);
    if (impossible) refuse(impossible);
    mixture = averageOverGamma(hidden.gammaVariance, flatScale(situation), given);
  }
  return {
    logLikelihood: mixture.logTotal + logDensityOfNoise(evidence),
    expectedClockScale: mixture.mean[0],
    regimeProbabilities: regimes.map(({ logWeight }) => Math.exp(logWeight - mixture.logTotal)),
    answers: split(mixture.mean),
  };
}

function refuse(culprit = "The evidence"): never {
  throw badInput(
    `${culprit} has probability zero in this model, given the rest of the evidence. ` +
      "Check the times, and that no clock, default rate or regime rules it out.",
    { reason: "IMPOSSIBLE_EVIDENCE", path: "evidence" },
  );
}

/** About the scale below which no clock moves any name within the longest horizon. */
function flatScale({ network }: Situation): number {
  const fastest = fastestExit(network.rates);
  return 1 / (LONGEST_TIME * fastest * sum(network.names.map(({ clock }) => clock.constant)));
}
