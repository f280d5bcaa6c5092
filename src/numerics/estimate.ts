export type Method = "EXACT" | "MONTE_CARLO";

export interface Estimate {
  value: number;
  /** Zero when exact. */
  standardError: number;
  method: Method;
  /** Which engine gave the value, where there was a choice. */
  engine?: string;
  /** Why a simulated value is less sure than its paths make it look. */
  warning?: string;
}

export interface NameEstimate {
  name: string;
  estimate: Estimate;
}

export interface Numerics {
  /** If omitted, exact wherever that is feasible. */
  method?: Method;
  paths: number;
  seed: number;
}

export const DEFAULT_NUMERICS: Numerics = { paths: 100_000, seed: 1 };

export const exact = (value: number): Estimate => ({ value, standardError: 0, method: "EXACT" });

export const simulated = (value: number, standardError: number): Estimate => ({
  value,
  standardError,
  method: "MONTE_CARLO",
});
