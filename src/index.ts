// The package's public face, which every later release must keep. docs/library.md describes it.
export { ObligoError, type ErrorCode } from "./common/errors.ts";
export type { Notice, Severity } from "./common/notices.ts";
export * from "./library/calibration.ts";
export * from "./library/estimation.ts";
export * from "./library/libor.ts";
export * from "./library/outlook.ts";
export * from "./library/spreads.ts";
export * from "./library/standard-cds.ts";
export * from "./library/pricer.ts";
export * from "./library/risk.ts";
export type { Generator } from "./model/generator.ts";
export type { NameQuoteSpec } from "./model/quotes.ts";
export type { Position } from "./model/positions.ts";
export type { CopulaSpec, GuaranteeSpec, ModelSpec, NameSpec, Scenario } from "./model/spec.ts";
export type { Estimate, NameEstimate, Numerics } from "./numerics/estimate.ts";
export type { LiborSpec } from "./libor/spec.ts";
export type { EvidenceSpec } from "./outlook/evidence.ts";
export type { HiddenSpec } from "./outlook/hidden.ts";
