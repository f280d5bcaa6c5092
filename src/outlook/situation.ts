import type { Notice } from "../common/notices.ts";
import type { Network } from "../model/network.ts";
import { bindEvidence, type Evidence, type EvidenceSpec } from "./evidence.ts";
import { checkHidden, checkMarks, type Hidden, type HiddenSpec } from "./hidden.ts";
import { forOutlook } from "./support.ts";

/** Everything that an outlook depends on, checked. */
export interface Situation {
  network: Network;
  hidden: Hidden;
  evidence: Evidence;
  warnings: Notice[];
}

/** What is paid if a name defaults by `by`. */
export interface DefaultPayment {
  name: number;
  by: number;
  amount: number;
  /** Whether the amount is scaled by the loss given default. */
  isLoss: boolean;
  /** Instead of the recovery seen, the regime's mean and the model's. */
  recovery?: number;
  /** A guarantor that is alive at `at`, which is no sooner than `by`, bears its share. Not with unnamed defaults. */
  guarantee?: { guarantor: number; share: number; at: number };
}

/** The answers are: the claims' summed mean; one probability for each count from 0; the mean count. */
export type Question = { claims: DefaultPayment[] } | { countSince: number; by: number } | { meanCountBy: number };

export function bindSituation(given: Network, hiddenSpec: HiddenSpec | undefined, spec: EvidenceSpec): Situation {
  const network = forOutlook(given);
  const hidden = checkHidden(hiddenSpec);
  const evidence = bindEvidence(network, spec);
  return { network, hidden, evidence, warnings: [...network.warnings, ...checkMarks(network, hidden, evidence)] };
}

/** The names whose recovery by rating some question needs. */
export const valuedNames = (questions: Question[]) =>
  new Set(
    questions
      .flatMap((question) => ("claims" in question ? question.claims : []))
      .flatMap(({ name, isLoss, recovery }) => (isLoss && recovery === undefined ? name : [])),
  );
