export interface Copula {
  correlation: number;
  sectorCorrelation: number;
  degreesOfFreedom?: number | null;
}
