// A typed program written against the library of release 0.1.0. It uses every export, on made-up data.
// Never edit it to suit a later release.
import * as obligo from "obligo";
import type { ErrorCode, Estimate, EvidenceSpec, Generator, GuaranteeSpec, HiddenSpec, LiborSpec } from "obligo";
import type { ModelSpec, NameEstimate, NameSpec, Numerics, Position, Scenario } from "obligo";

const figure = ({ value, standardError }: Estimate) => ({ value, standardError });
const figures = async (asked: Promise<Estimate>[]) => (await Promise.all(asked)).map(figure);
const byName = (list: NameEstimate[]) => Object.fromEntries(list.map(({ name, estimate }) => [name, figure(estimate)]));
const areTexts = (warnings: string[]) => warnings.every((warning) => typeof warning === "string");

const cells = [
  [92, 7.5, 0.5],
  [6, 90, 4],
];
const fit: obligo.MatrixFit = obligo.calibrateFromMatrix({ ratings: ["A", "B", "D"], cells }, { horizon: 1 });
const generator: Generator = fit.generator;
const names: NameSpec[] = [
  { id: "a", rating: "A" },
  { id: "b", rating: "B" },
];
const model: ModelSpec = {
  generator,
  shortRate: { constant: 0.03 },
  links: [{ source: "b", target: "a", effect: { multiplier: 3 } }],
};
const scenario: Scenario = { clockScale: 1.5 };
const numerics: Partial<Numerics> = { paths: 20_000, seed: 7 };

async function prices(pricer: obligo.Pricer) {
  const guarantees: GuaranteeSpec[] = [{ guarantor: "a", debtor: "b" }];
  const cds: obligo.Swap = pricer.cds("b", { maturity: 5, spread: 0.02 }, "a");
  const guaranty: obligo.Guaranty = pricer.guaranty(guarantees, 3);
  return {
    single: await figures([
      pricer.defaultProbability("a", 5),
      pricer.jointDefaultProbability(["a", "b"], 5),
      pricer.bond("a", { maturity: 3, coupon: 0.05 }),
    ]),
    ratings: (await pricer.ratingDistribution("a", 2)).map(figure),
    counts: (await pricer.defaultCount(5)).map(figure),
    cds: await figures([cds.protectionLeg, cds.annuity, cds.parSpread, cds.value]),
    basket: byName(await pricer.basket("DEFAULT", { maturity: 3 }, { nth: 1 }).triggeredBy),
    guaranty: await figures([guaranty.value, guaranty.mitigation, guaranty.contagionCost]),
    warnings: areTexts(pricer.warnings),
  };
}

const positions: Position[] = Array.from({ length: 40 }, (_, at) => ({
  obligor: names[at]?.id ?? `firm ${at}`,
  exposure: 10 + ((at * 37) % 23) / 3,
  rating: at % 2 === 0 ? "A" : "B",
  sector: at < 15 ? "Energy" : "Retail",
  maturity: "2030-06-30",
}));

async function measures(options: Partial<obligo.RiskOptions>) {
  const risk: obligo.Risk = await obligo.portfolioRisk({ positions, model, asOf: "2026-01-01", numerics, ...options });
  const bins: obligo.LossBin[] = await risk.histogram(10);
  return {
    moments: await figures([risk.expectedLoss(), risk.standardDeviation()]),
    tail: await figures([risk.valueAtRisk(0.95), risk.expectedShortfall(0.95), risk.probabilityOfLossAbove(20)]),
    contributions: byName(await risk.contributions(0.95, "SECTOR")),
    probability: bins.reduce((total, { probability }) => total + probability, 0),
    warnings: areTexts(await risk.warnings()),
  };
}

const hidden: HiddenSpec = { gammaVariance: 1 };
const evidence: EvidenceSpec = { now: 1, sightings: [{ name: "b", defaultedAt: 0.5 }] };
const twoStates = {
  ratings: ["B", "D"],
  rates: [
    [-0.1, 0.1],
    [0, 0],
  ],
};
const outlook: obligo.Outlook = obligo.outlook({
  model: { generator: twoStates },
  names: names.map(({ id }) => ({ id, rating: "B" })),
  hidden,
  evidence,
});

const tenor = [1, 2, 3];
const curve = (rate: number) => tenor.map((time) => Math.exp(-rate * time));
const liborModel: LiborSpec = {
  tenor,
  generator: twoStates,
  discountFactors: curve(0.03),
  classes: [{ rating: "B", discountFactors: curve(0.05), recovery: 0.4, spreadVolatility: [[0.2]] }],
  drivers: [{ pieces: [{ variance: 1 }] }],
  volatility: [[0.2]],
};
const libor: obligo.LiborPricer = await obligo.liborPricer({ model: liborModel, numerics: { paths: 2000 } });
const bond: obligo.LiborBondTerms = { rating: "B", maturity: 3 };
const option: obligo.LiborOptionTerms = { strike: 0.03, start: 1, end: 3 };

function refusal(): ErrorCode | undefined {
  try {
    obligo.transitionMatrix(generator, -1);
    return undefined;
  } catch (error) {
    return error instanceof obligo.ObligoError ? error.code : undefined;
  }
}

const answers = {
  fit: { generator, unobserved: fit.unobservedRatings, warnings: areTexts(fit.warnings) },
  matrix: obligo.transitionMatrix(generator, 2),
  exactPrices: await prices(obligo.pricer({ model, names, scenario })),
  simulatedPrices: await prices(obligo.pricer({ model, names, numerics: { ...numerics, method: "MONTE_CARLO" } })),
  contagion: await measures({ scenario }),
  copula: await measures({ model: { generator }, copula: { correlation: 0.2 }, mode: "MIGRATION" }),
  outlook: [
    await outlook.defaultProbability("a", 3),
    await outlook.defaultCount(3),
    await outlook.zeroBond("a", 3),
    await outlook.expectedClockScale(),
    await outlook.logLikelihood(),
    areTexts(outlook.warnings()),
  ],
  liborBonds: await figures([libor.simulatedBond(bond), libor.survival(bond), libor.cdsPremium(bond)]),
  liborOptions: await figures([libor.cap(option), libor.floor(option), libor.swap(option)]),
  liborWarnings: areTexts(await libor.warnings()),
  refusal: refusal(),
  ownError: new obligo.ObligoError("CONFLICT", "Made up.").code,
};
console.log(JSON.stringify(answers));
