// Every export of this file is a resolver class of the schema.
export { AccessResolver } from "./access/resolver.ts";
export { CalibrationResolver } from "./calibrations/resolver.ts";
export { ModelResolver } from "./models/resolver.ts";
export { PortfolioResolver, PositionResolver } from "./portfolios/resolver.ts";
export { RatingScaleResolver } from "./ratings/scale-resolver.ts";
export { ImportResolver } from "./imports/resolver.ts";
export { CalibrationViewResolver } from "./calibrations/view-resolver.ts";
export { ComparisonResolver } from "./calibrations/comparison-resolver.ts";
export { MigrationResolver } from "./ratings/migration-resolver.ts";
export { ObligorResolver } from "./ratings/obligor-resolver.ts";
export { LiborPricerResolver } from "./libor/pricer.ts";
export { LiborModelResolver } from "./libor/stored-models.ts";
export * from "./risk/resolver.ts";
export { PricerResolver } from "./pricing/pricer-resolver.ts";
export { ContractResolver } from "./pricing/contract-resolver.ts";
export { SpreadCalibrationResolver } from "./pricing/spread-resolver.ts";
export { PortfolioAnalysisResolver } from "./risk/analysis-resolver.ts";
