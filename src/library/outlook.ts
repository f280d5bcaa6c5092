import type { ModelSpec, NameSpec } from "../model/spec.ts";
import type { EvidenceSpec } from "../outlook/evidence.ts";
import type { HiddenSpec } from "../outlook/hidden.ts";
import { outlookOn } from "../services/outlook/outlook.ts";
import { inProcess } from "./computing.ts";

export interface OutlookOptions {
  model: ModelSpec;
  names: NameSpec[];
  hidden?: HiddenSpec;
  evidence: EvidenceSpec;
}

export interface Outlook {
  defaultProbability(name: string, by: number): Promise<number>;
  defaultCount(by: number): Promise<number[]>;
  zeroBond(name: string, maturity: number): Promise<number>;
  regimeProbabilities(): Promise<number[] | undefined>;
  expectedClockScale(): Promise<number>;
  logLikelihood(): Promise<number>;
  warnings(): string[];
}

export function outlook({ model, names, hidden, evidence }: OutlookOptions): Outlook {
  return outlookOn(inProcess(), { model, names, hidden, evidence });
}
