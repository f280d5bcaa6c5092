import { gravestFirst, textsOf, type Notice } from "../common/notices.ts";
import type { ModelSpec, NameSpec } from "../model/spec.ts";
import type { EvidenceSpec } from "../outlook/evidence.ts";
import type { HiddenSpec } from "../outlook/hidden.ts";
import { outlookOn } from "../services/outlook/outlook.ts";
import { inProcess } from "./computing.ts";
import { MODEL, NAME, unknownFieldNotices, type FieldsOf } from "./unknown-fields.ts";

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
  notices(): Notice[];
}

const FIELDS = { model: MODEL, names: NAME, hidden: true, evidence: true } satisfies FieldsOf<OutlookOptions>;

export function outlook(options: OutlookOptions): Outlook {
  const { model, names, hidden, evidence } = options;
  const unknown = unknownFieldNotices(options, FIELDS);
  const engine = outlookOn(inProcess(), { model, names, hidden, evidence });
  return {
    defaultProbability: (name, by) => engine.defaultProbability(name, by),
    defaultCount: (by) => engine.defaultCount(by),
    zeroBond: (name, maturity) => engine.zeroBond(name, maturity),
    regimeProbabilities: () => engine.regimeProbabilities(),
    expectedClockScale: () => engine.expectedClockScale(),
    logLikelihood: () => engine.logLikelihood(),
    warnings: () => textsOf([...engine.warnings(), ...unknown]),
    notices: () => gravestFirst([...engine.warnings(), ...unknown]),
  };
}
