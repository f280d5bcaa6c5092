// A network as the exact copula engine takes it, or the reason why it does not.
import { remembered } from "../../common/remembered.ts";
import { assetCorrelations } from "../../model/copula.ts";
import { defaultRating, type Name, type Network } from "../../model/network.ts";
import { declinedPart, type Support } from "../../model/parts.ts";
import { noDiscounting } from "../discounting.ts";
import { clockOf, fixedAt, fixedIntegral, stepTimes } from "../exact/clock.ts";
import { defaultCurves, singleNameWork } from "../single-name.ts";
import { nodeCount } from "./common-factor.ts";
import type { Marginal, Pool } from "./conditional.ts";

const SUPPORT: Support = {
  copula: "takes",
  "name.clockSteps": "takes",
  factors: "declines",
  stress: "declines",
  links: "declines",
  sectorEffects: "declines",
  groupEffect: "declines",
  recoveryRisk: "no bearing",
  "link.when": "no bearing",
  "link.until": "no bearing",
  "sectorEffect.compounds": "no bearing",
  "effect.rates": "no bearing",
  "effect.multiplier": "no bearing",
  "effect.addHazard": "no bearing",
  "effect.transfer": "no bearing",
  "effect.duration": "no bearing",
};

/** Nearer 1, the integrand over the factor is all but a staircase. */
const HIGHEST_CORRELATION = 0.999;
const MOST_NAMES = 5000;
const MOST_NODES = 100_000;

/** `network` is a contract's scope. A string says what the names "have" that stands in the way. */
export function poolOf(network: Network, horizon: number): Pool | string {
  const { names, copula } = network;
  const declined = declinedPart(SUPPORT, network);
  if (declined) return declined.words;
  if (names.length > MOST_NAMES) return `more than ${MOST_NAMES} members`;
  if (copula && copula.sectorCorrelation < 1) {
    const oneSector = names.every(({ sector }) => sector === names[0].sector);
    if (!oneSector || copula.commonFactor !== undefined) return "sectors with factors of their own";
  }
  const correlationOf = copula ? assetCorrelations(copula) : () => 0;
  const correlations = names.map(({ sector }) => correlationOf(sector));
  if (correlations.some((each) => each > HIGHEST_CORRELATION)) return `a correlation above ${HIGHEST_CORRELATION}`;
  const pool = {
    marginals: marginalsOf(network, horizon),
    loadings: correlations.map(Math.sqrt),
    degreesOfFreedom: copula?.degreesOfFreedom,
    fixedFactor: copula?.commonFactor,
    knots: stepTimes(names.map(clockOf), horizon),
  };
  return nodeCount(pool) <= MOST_NODES ? pool : "a copula that needs too fine a quadrature";
}

/** Work units for the names' own default curves. */
export function marginalsWork(network: Network, horizon: number): number {
  if (!network.rated) return 0;
  return network.names.reduce((work, name) => work + singleNameWork(network, clockOf(name), horizon), 0);
}

/** Per name, its loss given default, if that does not depend on the way there. Under a copula it never does. */
export function lossRatesOf({ names, copula }: Network): number[] | undefined {
  const isFixed = ({ recovery }: Name) => recovery.every((each) => each === recovery[0]);
  return copula || names.every(isFixed)
    ? names.map(({ recovery, lastLiveRating }) => 1 - recovery[lastLiveRating])
    : undefined;
}

export function marginalsOf(network: Network, horizon: number): Marginal[] {
  // Planning makes a pool too, so the curves wait until they are read.
  const curvesOf = remembered((name: Name) => {
    const density = defaultCurves(
      network,
      name,
      Math.max(horizon, Number.EPSILON),
      noDiscounting(network),
    ).triggerDensity;
    return { density, probability: density.integral() };
  });
  return network.names.map((name): Marginal => {
    if (name.rating === defaultRating(network)) return { probability: () => 1, density: () => 0 };
    if (network.rated) {
      return {
        probability: (time) => (time > 0 ? curvesOf(name).probability.at(time) : 0),
        density: (time) => Math.max(0, curvesOf(name).density.at(time)),
      };
    }
    const [clock, rate] = [clockOf(name), network.rates[0][1]];
    return {
      probability: (time) => -Math.expm1(-rate * fixedIntegral(clock, time)),
      density: (time) => rate * fixedAt(clock, time) * Math.exp(-rate * fixedIntegral(clock, time)),
    };
  });
}
