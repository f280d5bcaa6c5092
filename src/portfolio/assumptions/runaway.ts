// A sector effect that compounds makes its sector's defaults a birth process, which can speed up until nobody is left.
// The time to its end is a sum of exponential waits, whose law is read by Barndorff-Nielsen's saddlepoint formula.
import { inQuotes } from "../../common/errors.ts";
import { evenCuts, groupBy, product, range, sum } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { clamp, toDigits } from "../../common/numbers.ts";
import { assetCorrelations } from "../../model/copula.ts";
import type { Effect } from "../../model/effects.ts";
import { scaleDowngrades, transitionMatrix } from "../../model/generator.ts";
import { defaultRating, type Name, type Network } from "../../model/network.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../numerics/normal.ts";
import { findRoot } from "../../numerics/roots.ts";
import { averagesOver } from "./clocks.ts";
import { percent } from "./sizes.ts";

/** In a smaller sector, the default of all is an ordinary outcome of strong contagion. */
const FEWEST_NAMES = 10;
const NEARLY_ALL = 0.9;
/** The first reaches a value at risk, and the second the expected loss. */
const PROBABILITY = { noted: 0.001, grave: 0.02 };
const MOST_STAGES = 100;
/** Of the common factor, in standard deviations. */
const YEARS = range(33).map((node) => (node - 16) / 4);

/** Equal names. After k defaults, each one's hazard is hazard × multiplier^k + k × (addHazard + transfer × hazard). */
export interface Cascade extends Pick<Effect, "multiplier" | "addHazard" | "transfer"> {
  alive: number;
  fallen: number;
  hazard: number;
}

/** That nearly all of the names default within `time`. */
export function collapseProbability(cascade: Cascade, time: number): number {
  const { alive, fallen, hazard, multiplier, addHazard, transfer } = cascade;
  const steps = Math.ceil(NEARLY_ALL * alive);
  // Stages widen as they go, since the first waits are the long ones.
  const cuts =
    steps <= MOST_STAGES
      ? evenCuts(steps, steps)
      : range(MOST_STAGES + 1).map((cut) => cut + Math.round((steps - MOST_STAGES) * (cut / MOST_STAGES) ** 3));
  const stages = cuts.slice(1).map((end, stage) => {
    const middle = (cuts[stage] + end - 1) / 2;
    const own = hazard * multiplier ** (fallen + middle) + (fallen + middle) * (addHazard + transfer * hazard);
    return { count: end - cuts[stage], rate: (alive - middle) * own };
  });
  const slowest = Math.min(...stages.map(({ rate }) => rate));
  // One wait that long rules it out by itself.
  if (!(slowest * time > 1e-9)) return 0;
  const moment = (s: number, power: number) => sum(stages.map(({ count, rate }) => count / (rate - s) ** power));
  const deviations = (time - moment(0, 1)) / Math.sqrt(moment(0, 2));
  if (deviations < -6) return 0;
  if (deviations > 20) return 1;
  const saddle = findRoot((s) => moment(s, 1) - time, (-2 * steps) / time, slowest - 0.5 / time);
  const cumulant = -sum(stages.map(({ count, rate }) => count * Math.log1p(-saddle / rate)));
  const w = Math.sign(saddle) * Math.sqrt(Math.max(0, 2 * (saddle * time - cumulant)));
  return Math.abs(w) < 1e-4 ? 0.5 : normalCdf(w + Math.log((saddle * Math.sqrt(moment(saddle, 2))) / w) / w);
}

export function runawayNotices(network: Network, horizon: number): Notice[] {
  const compounding = network.sectorEffects.filter(
    ({ compounds, effect }) => compounds && (effect.multiplier > 1 || effect.addHazard + effect.transfer > 0),
  );
  if (compounding.length === 0 || horizon === 0) return [];
  const members = groupBy(network.names, ({ sector }) => sector);
  const runaways = [...groupBy(compounding, ({ sector }) => sector)].flatMap(([sector, own]) => {
    const effects = own.map(({ effect }) => effect);
    const names = members.get(sector) ?? [];
    const probability = runawayProbability(network, names, effects, horizon);
    return probability >= PROBABILITY.noted ? [{ sector, names, probability, first: own[0] }] : [];
  });
  if (runaways.length === 0) return [];
  const { sector, names, probability, first } = runaways.sort((a, b) => b.probability - a.probability)[0];
  const more = runaways.length > 1 ? ` So can those of ${runaways.length - 1} more sectors.` : "";
  const message =
    `The effect on sector ${inQuotes(sector)} compounds with each default, and takes nearly all of its ${names.length} ` +
    `names down with a probability of roughly ${percent(probability)}.${more} Set compounds: false, give the effect ` +
    "a short duration, or weaken it.";
  return [
    (probability >= PROBABILITY.grave ? serious : caution)(message, {
      reason: "RUNAWAY_SECTOR_EFFECT",
      path: `model.sectorEffects[${network.sectorEffects.indexOf(first)}]`,
      values: { sector, names: names.length, probability: toDigits(probability, 2), sectors: runaways.length },
    }),
  ];
}

const clockAt = ({ clock, clockSteps }: Name, time: number) =>
  clockSteps
    ? {
        ...clock,
        constant: (clockSteps.find(({ until }) => until >= time) ?? clockSteps[clockSteps.length - 1]).constant,
      }
    : clock;

/** That nearly all of a sector defaults, or 0 if that is not mainly due to the effects. */
function runawayProbability(network: Network, names: Name[], effects: Effect[], horizon: number): number {
  const live = names.filter(({ rating }) => rating !== defaultRating(network));
  if (live.length < FEWEST_NAMES) return 0;
  const { hazardIn, elasticity } = sectorHazard(network, live, horizon);
  // Defaults build on each other only within one duration, and the horizon holds several of those.
  const window = Math.min(horizon, Math.max(...effects.map(({ duration }) => duration)));
  const [withEffects, without] = [effects, []].map((acting) => {
    const cascade = {
      alive: live.length,
      fallen: names.length - live.length,
      multiplier: product(acting.map(({ multiplier }) => multiplier)) ** elasticity,
      addHazard: sum(acting.map(({ addHazard }) => addHazard)),
      transfer: sum(acting.map(({ transfer }) => transfer)),
    };
    const given = (year: number) =>
      1 - (1 - collapseProbability({ ...cascade, hazard: hazardIn(year) }, window)) ** (horizon / window);
    if (hazardIn(0) === hazardIn(1)) return given(0);
    return sum(YEARS.map((year) => normalDensity(year) * given(year))) / sum(YEARS.map(normalDensity));
  });
  return withEffects > 2 * without ? withEffects : 0;
}

/**
 * The names' mean hazard in a year that is some standard deviations worse than usual. A multiplier speeds up their
 * downgrades too, so it acts on that hazard to the power `elasticity`.
 */
function sectorHazard(network: Network, live: Name[], horizon: number) {
  const { rates, copula, rated } = network;
  const averageOf = averagesOver(network, horizon);
  const clock = sum(live.map((name) => averageOf(clockAt(name, horizon / 2)).mean)) / live.length;
  const stress = averageOf(network.stress);
  const probabilityAt = (scale: number) => {
    const matrix = transitionMatrix(scaleDowngrades(rates, scale * stress.mean), clock * horizon);
    return clamp(sum(live.map(({ rating }) => matrix[rating][defaultRating(network)])) / live.length, 0, 1 - 1e-9);
  };
  const hazardOf = (probability: number) => -Math.log1p(-Math.min(probability, 1 - 1e-9)) / horizon;
  const probability = probabilityAt(1);
  const hazard = hazardOf(probability);
  if (hazard === 0) return { hazardIn: () => 0, elasticity: 1 };
  if (copula) {
    const correlation = Math.min(0.999, assetCorrelations(copula)(live[0].sector));
    const threshold = normalQuantile(probability);
    const given = (year: number) => (threshold + Math.sqrt(correlation) * year) / Math.sqrt(1 - correlation);
    return { hazardIn: (year: number) => hazardOf(normalCdf(given(year))), elasticity: 1 };
  }
  // The clock and the stress stand as one lognormal scale.
  const logVariance = sum(
    [averageOf(live[0].clock), stress].map(({ mean, variance }) => Math.log1p(variance / mean ** 2) || 0),
  );
  return {
    hazardIn: (year: number) => hazard * Math.exp(Math.sqrt(logVariance) * year - logVariance / 2),
    elasticity: rated ? Math.max(1, Math.log2(hazardOf(probabilityAt(2)) / hazard)) : 1,
  };
}
