// The outlook engine, run in this thread.
import { buildModel } from "../../src/model/credit-model.ts";
import { bindNames } from "../../src/model/network.ts";
import { EVER } from "../../src/outlook/block.ts";
import { posterior } from "../../src/outlook/posterior.ts";
import { bindSituation } from "../../src/outlook/situation.ts";

export const RATED = {
  ratings: ["A", "B", "C", "D"],
  rates: [
    [-0.11, 0.1, 0.01, 0],
    [0.05, -0.2, 0.12, 0.03],
    [0.01, 0.1, -0.36, 0.25],
    [0, 0, 0, 0],
  ],
};

export const REGIMES = [
  { probability: 0.7, clockScale: 0.6, signalDrift: 0.5, recoveryBeta: [6, 4] },
  { probability: 0.3, clockScale: 3, signalDrift: -0.8, recoveryBeta: [2, 5] },
];

/** Names n0, n1, … with these default intensities. */
export const namesAt = (clocks) => clocks.map((constant, place) => ({ id: `n${place}`, clock: { constant } }));

export const defaultOf = (name, by, isLoss = false) => ({ claims: [{ name, by, amount: 1, isLoss }] });
export const countBy = (by, countSince = EVER) => ({ countSince, by });

/** The posterior, with every answer's numbers in one list. */
export function outlookOf({ model = {}, names, hidden, evidence }, ...questions) {
  const situation = bindSituation(bindNames(buildModel(model), names), hidden, evidence);
  const { answers, ...summary } = posterior({ situation, questions });
  return { ...summary, values: answers.flatMap((answer) => [...answer]) };
}
