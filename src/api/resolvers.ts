// Every export of this file is a resolver class of the schema.
export { AccessResolver } from "./access/resolver.ts";
export { CalibrationResolver } from "./calibrations/resolver.ts";
export { GuaranteeValueResolver } from "./committee/guarantee-resolver.ts";
export { ComparisonDetailResolver, PortfolioChangeResolver } from "./committee/change-resolver.ts";
export { JobResolver } from "./jobs/resolver.ts";
export { PackJobResolver, PackResolver } from "./committee/pack.ts";
export { AssetCorrelationResolver, CycleRegressionResolver } from "./estimation/correlation-resolver.ts";
export { BacktestResolver } from "./estimation/backtest.ts";
export { ModelFitJobResolver, ModelFitResolver } from "./estimation/fit-resolver.ts";
export { ModelResolver, ModelVersionResolver } from "./models/resolver.ts";
export { PortfolioResolver, PositionResolver } from "./portfolios/resolver.ts";
export { RatingScaleResolver } from "./ratings/scale-resolver.ts";
export { ExampleResolver } from "./imports/example-resolver.ts";
export { ImportResolver } from "./imports/resolver.ts";
export { CalibrationViewResolver } from "./calibrations/view-resolver.ts";
export { ComparisonResolver } from "./calibrations/comparison-resolver.ts";
export { MigrationResolver } from "./ratings/migration-resolver.ts";
export {
  GuaranteeNameResolver,
  LargeExposureNameResolver,
  NameEstimateResolver,
  NetworkNodeResolver,
} from "./ratings/name-resolver.ts";
export { ObligorResolver } from "./ratings/obligor-resolver.ts";
export { LiborPricerResolver } from "./libor/pricer.ts";
export { LiborModelResolver, LiborModelVersionResolver } from "./libor/stored-models.ts";
export * from "./risk/resolver.ts";
export * from "./regulatory/resolver.ts";
export { PricerResolver } from "./pricing/pricer-resolver.ts";
export { ContractResolver } from "./pricing/contract-resolver.ts";
export { GuarantyResolver } from "./pricing/guaranty-resolver.ts";
export { SpreadCalibrationResolver } from "./pricing/spread-resolver.ts";
export { PortfolioAnalysisResolver } from "./risk/analysis-resolver.ts";
export { PortfolioOutlookResolver } from "./outlook/portfolio-resolver.ts";
export { OutlookResolver } from "./outlook/resolver.ts";
export { PortfolioPricerResolver } from "./pricing/portfolio-resolver.ts";
export { RunResolver, SweepResolver } from "./sweeps/resolver.ts";
export { ScenarioSetResolver, ScenarioSetVersionResolver } from "./sweeps/scenario-sets.ts";
export { ReverseStressResolver } from "./sweeps/reverse-stress.ts";
export { QuoteResolver } from "./market/quotes.ts";
export { SwapResolver, TrancheResolver } from "./market/swaps.ts";
export { StandardCdsResolver } from "./market/standard-cds.ts";
export { ObligorTableResolver, PortfolioObligorsResolver } from "./committee/obligor-resolver.ts";
