// Each name's default curve without effects, year by year. It comes from the product of yearly transition matrices,
// and a year with a value of the cycle has its matrix shifted as in Belkin, Suchower and Forest (1998), "A one-parameter
// representation of credit risk and transition matrices". Under random factors it is the model's own curve.
import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { range, sum } from "../../common/lists.ts";
import { remembered } from "../../common/remembered.ts";
import { assetCorrelations } from "../../model/copula.ts";
import { isConstant } from "../../model/factors.ts";
import { scaleDowngrades, transitionMatrix } from "../../model/generator.ts";
import { defaultRating, type ClockStep, type Name, type Network } from "../../model/network.ts";
import type { Support } from "../../model/parts.ts";
import { rowTimes, type Matrix } from "../../numerics/matrix.ts";
import { normalCdf, normalQuantile } from "../../numerics/normal.ts";
import { noDiscounting } from "../../pricing/discounting.ts";
import { SINGLE_NAME } from "../../pricing/single-name-support.ts";
import { defaultLegs } from "../../pricing/single-name.ts";

/** The copula counts where a cycle or a scenario fixes its factor. */
export const REGULATORY = { ...SINGLE_NAME, copula: "takes" } satisfies Support;

/** Per year, ln(survival at its start / survival at its end). */
export type YearlyHazards = readonly number[];

/** Stands for a certain default, which then comes at the start of its year. */
const CERTAIN = 1e12;

const hazardOf = (probability: number) => (probability < 1 ? -Math.log1p(-Math.max(0, probability)) : CERTAIN);

/** A function from a live name to its hazards in the first `years` years. `cycle` needs a Gaussian copula. */
export function yearlyHazards(
  network: Network,
  years: number,
  cycle: readonly number[] = [],
): (name: Name) => YearlyHazards {
  const { copula, stress } = network;
  const isConditional = cycle.length > 0 || copula?.commonFactor !== undefined;
  const ownCorrelation = copula && isConditional ? assetCorrelations(copula) : () => 0;
  const byMatrices = matrixHazards(network, years, cycle);
  const givenFactor = commonFactorHazards(network);
  const curveOf = (name: Name, correlation: number) => {
    const isRandom = !isConstant(name.clock) || !isConstant(stress);
    return givenFactor(isRandom ? ownHazards(network, name, years) : byMatrices(name, correlation), correlation);
  };
  // Names that are alike share their clocks, and so their curves.
  const curves = remembered((correlation: number) =>
    range(defaultRating(network)).map(() => ({ correlation, byClock: new Map<object, YearlyHazards>() })),
  );
  return (name) => {
    const { correlation, byClock } = curves(ownCorrelation(name.sector) * (copula?.sectorCorrelation ?? 1))[
      name.rating
    ];
    const clock = name.clockSteps ?? name.clock;
    return byClock.get(clock) ?? byClock.set(clock, curveOf(name, correlation)).get(clock)!;
  };
}

function ownHazards(network: Network, name: Name, years: number): YearlyHazards {
  const curves = defaultLegs(network, name, years, noDiscounting(network));
  return hazardsOfCurve(range(years).map((year) => curves.legs([year + 1]).trigger));
}

/** `defaulted` has the probability of default by the end of each year. */
const hazardsOfCurve = (defaulted: number[]) =>
  defaulted.map((by, year) => hazardOf((by - (defaulted[year - 1] ?? 0)) / (1 - (defaulted[year - 1] ?? 0))));

/** The time that passes on a stepped clock within one year. */
function elapsedIn(steps: ClockStep[], year: number): number {
  let [elapsed, from] = [0, 0];
  steps.forEach(({ until, constant }, place) => {
    const to = place === steps.length - 1 ? Infinity : until;
    elapsed += constant * Math.max(0, Math.min(to, year + 1) - Math.max(from, year));
    from = to;
  });
  return elapsed;
}

function matrixHazards(network: Network, years: number, cycle: readonly number[]) {
  const rates = scaleDowngrades(network.rates, network.stress.constant);
  const last = defaultRating(network);
  const matrixOver = remembered((elapsed: number) => transitionMatrix(rates, elapsed));
  const shifted = cycle.map((z) =>
    remembered((correlation: number) => remembered((matrix: Matrix) => matrixGiven(matrix, correlation, z))),
  );
  return ({ clock, clockSteps, rating }: Name, correlation: number): YearlyHazards => {
    const elapsed = (year: number) => (clockSteps ? elapsedIn(clockSteps, year) : clock.constant);
    // Two states need no matrices, which matters where every name has a pd of its own.
    if (last === 1) {
      return range(years).map((year) => {
        const hazard = Math.min(CERTAIN, rates[0][1] * elapsed(year));
        return year < cycle.length
          ? hazardOf(probabilityGiven(-Math.expm1(-hazard), correlation, cycle[year]))
          : hazard;
      });
    }
    // The law of the rating among the survivors.
    let law = range(last + 1).map((state): number => (state === rating ? 1 : 0));
    return range(years).map((year) => {
      const matrix = matrixOver(elapsed(year));
      const next = rowTimes(law, year < cycle.length ? shifted[year](correlation)(matrix) : matrix);
      const alive = sum(next.slice(0, last));
      if (alive > 0) law = next.map((probability, state) => (state < last ? probability / alive : 0));
      return hazardOf(next[last]);
    });
  };
}

/** P(√ρ z + √(1 − ρ) ε < threshold). */
function belowThreshold(threshold: number, correlation: number, z: number): number {
  if (correlation === 1) return threshold > z ? 1 : 0;
  return normalCdf((threshold - Math.sqrt(correlation) * z) / Math.sqrt(1 - correlation));
}

const probabilityGiven = (probability: number, correlation: number, z: number) =>
  belowThreshold(normalQuantile(Math.min(1, probability)), correlation, z);

/** Shifts each probability of reaching a rating or a worse one. */
function matrixGiven(matrix: Matrix, correlation: number, z: number): Matrix {
  return matrix.map((row) => {
    const orWorse = row.map((_, to) => (to === 0 ? 1 : probabilityGiven(sum(row.slice(to)), correlation, z)));
    return orWorse.map((probability, to) => Math.max(0, probability - (orWorse[to + 1] ?? 0)));
  });
}

/** A scenario's common factor holds for all years at once, as in the simulation, and Student's χ² stays random. */
function commonFactorHazards({ copula }: Network): (hazards: YearlyHazards, correlation: number) => YearlyHazards {
  if (copula?.commonFactor === undefined) return (hazards) => hazards;
  const { commonFactor: z, degreesOfFreedom: freedom } = copula;
  const scales = freedom === undefined ? [] : chiScales(freedom);
  const given = (probability: number, correlation: number) => {
    if (freedom === undefined) return probabilityGiven(probability, correlation, z);
    const threshold = tQuantile(probability, freedom);
    return sum(scales.map(({ scale, weight }) => weight * belowThreshold(threshold * scale, correlation, z)));
  };
  return (hazards, correlation) => {
    let total = 0;
    return hazardsOfCurve(hazards.map((hazard) => given(-Math.expm1(-(total += hazard)), correlation)));
  };
}

/** A rule for √(χ²/ν): the trapezoid rule in u = ln(χ²/ν), whose density is in proportion to exp(ν (1 + u − eᵘ) / 2). */
function chiScales(freedom: number): { scale: number; weight: number }[] {
  const step = Math.min(0.25, 0.7 / Math.sqrt(freedom));
  const nodes: { scale: number; weight: number }[] = [];
  for (const direction of [1, -1]) {
    for (let u = direction > 0 ? 0 : -step; ; u += direction * step) {
      const weight = Math.exp((freedom * (u - Math.expm1(u))) / 2);
      if (weight < 1e-20) break;
      nodes.push({ scale: Math.exp(u / 2), weight });
    }
  }
  const total = sum(nodes.map(({ weight }) => weight));
  return nodes.map(({ scale, weight }) => ({ scale, weight: weight / total }));
}
