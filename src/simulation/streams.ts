/** The `purpose` of each stream of random numbers. Separate streams keep a change to one part from shifting the rest. */
export const STREAM = {
  jumps: 1,
  names: 2,
  commonFactors: 3,
  tailMixing: 4,
  importance: 5,
  recoveries: 12,
  assetReturns: 13,
  longRun: 15,
  /** The first of one stream per factor. */
  diffusion: 16,
} as const;
