// Simulating every obligor's default would cost a whole risk calculation each. A rough formula picks the few that are
// worth it, and its figures go no further.
import { range, sum } from "../../common/lists.ts";
import { toDigits } from "../../common/numbers.ts";
import { clustersOf, type Cluster } from "../../model/clusters.ts";
import { isInert, type Effect } from "../../model/effects.ts";
import { lossAtDefault } from "../../model/exposure.ts";
import { transitionMatrix } from "../../model/generator.ts";
import { withGuaranteeLinks } from "../../model/guarantees.ts";
import { defaultRating, nameFinder, type Network } from "../../model/network.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { roughlyElapsed } from "../../simulation/chain/chain-work.ts";
import { guaranteesOf, recoveryOf, type Book } from "../book.ts";
import type { RiskInputs, Variant } from "../inputs.ts";
import { knockOnStakes } from "../measures/stakes.ts";
import { bindVariant } from "../prepare.ts";

/** How many steps of a cascade the formula follows. */
const CASCADE_DEPTH = 5;
/** A default that comes later has, on average, half of the horizon left to spread in. */
const LATER = 0.5;
const SURE_DEFAULT = 30;

export interface Shortlist {
  /** A `stake` is what one default that this name brings about would lose. */
  names: { id: string; place: number; stake: number }[];
  /** How many live names can affect another's loss. */
  candidateCount: number;
}

export interface ShortlistRequest {
  inputs: RiskInputs;
  variant: Variant;
  size: number;
  /** Instead of the formula's choice. */
  obligors?: string[];
}

export function shortlist({ inputs, variant, size, obligors }: ShortlistRequest): Shortlist {
  const book = bindVariant(inputs, variant);
  const network = withGuaranteeLinks(book.network, guaranteesOf(book));
  const { names, links } = network;
  const acting = new Set([
    ...links.filter(({ effect }) => !isInert(effect)).map(({ source }) => source),
    ...book.holdings.map(({ guarantor }) => guarantor),
    ...clustersOf(network).flatMap(({ members }) => members),
  ]);
  const candidates = range(names.length).filter(
    (place) => names[place].rating !== defaultRating(network) && acting.has(place),
  );
  const chosen = obligors ? placesOf(network, obligors) : likeliest(book, network, inputs.horizon, candidates, size);
  const stakes = knockOnStakes(book, chosen);
  return {
    names: chosen.map((place, at) => ({ id: names[place].id, place, stake: stakes[at] })),
    candidateCount: candidates.length,
  };
}

function placesOf({ names }: Network, obligors: string[]): number[] {
  const placeOf = nameFinder(names);
  return [...new Set(obligors.map((id, index) => placeOf(`obligors[${index}]`, id)))];
}

function likeliest(book: Book, network: Network, horizon: number, candidates: number[], size: number): number[] {
  const hazards = new RoughHazards(network, horizon);
  const losses = network.names.map(() => 0);
  const lostCover = network.names.map(() => 0);
  for (const holding of book.holdings) {
    const { name, position, guarantor, share, maturity = horizon } = holding;
    const recovery = recoveryOf(network, holding, network.names[name].lastLiveRating);
    const loss = lossAtDefault(position, recovery) * Math.min(1, maturity / horizon);
    losses[name] += loss * (1 - share);
    if (guarantor >= 0) lostCover[guarantor] -= loss * share * Math.expm1(-hazards.own(name));
  }
  const most = sum(losses) + sum(lostCover);
  const clusters = clustersOf(network);
  let scores = lostCover;
  for (let depth = 0; depth < CASCADE_DEPTH; depth++) {
    const stakes = losses.map((loss, name) => loss + LATER * scores[name]);
    scores = spread(network, clusters, hazards, stakes).map((score, name) => Math.min(most, score + lostCover[name]));
  }
  return candidates.toSorted((a, b) => scores[b] - scores[a]).slice(0, size);
}

/** Per name, the rise in its targets' default probabilities times their `stakes`. */
function spread(network: Network, clusters: Cluster[], hazards: RoughHazards, stakes: number[]): number[] {
  const { names, links } = network;
  const scores = names.map(() => 0);
  for (const { source, target, when, effect } of links) {
    const switched = Number(when[when.length - 1]) - Number(when[names[source].rating]);
    scores[source] += switched * hazards.rise(target, effect, hazards.transferred(source)) * stakes[target];
  }
  for (const { members, effect } of clusters.flatMap((own) => own.effects.map(({ effect }) => ({ ...own, effect })))) {
    const harms = members.map((name) => hazards.rise(name, effect, 0) * stakes[name]);
    const [harm, atStake] = [sum(harms), sum(members.map((name) => stakes[name]))];
    members.forEach((name, at) => {
      const chanceOfTransfer = -Math.expm1(-effect.transfer * hazards.transferred(name));
      scores[name] += harm - harms[at] + chanceOfTransfer * (atStake - stakes[name]);
    });
  }
  return scores;
}

/** Cumulative default hazards to the horizon, with every clock at a typical speed. */
class RoughHazards {
  private readonly elapsed: number[];
  private readonly matrices = new Map<Matrix, Map<number, Matrix>>();

  constructor(
    private readonly network: Network,
    private readonly horizon: number,
  ) {
    const elapsed = roughlyElapsed(network, horizon);
    this.elapsed = network.names.map(({ clock }) => toDigits(elapsed(clock), 2));
  }

  own(name: number, rates = this.network.rates): number {
    const byTime = this.matrices.get(rates) ?? new Map<number, Matrix>();
    const matrix = byTime.get(this.elapsed[name]) ?? transitionMatrix(rates, this.elapsed[name]);
    this.matrices.set(rates, byTime.set(this.elapsed[name], matrix));
    return Math.min(SURE_DEFAULT, -Math.log1p(-matrix[this.network.names[name].rating][rates.length - 1]));
  }

  /** What a `transfer` of 1 from this name adds. */
  transferred(source: number): number {
    const { names, rates } = this.network;
    return this.elapsed[source] * rates[names[source].lastLiveRating][rates.length - 1];
  }

  /** In the name's default probability, under an effect from time 0. */
  rise(name: number, { rates, multiplier, addHazard, transfer, duration }: Effect, transferred: number): number {
    const added =
      multiplier * this.own(name, rates) - this.own(name) + addHazard * this.horizon + transfer * transferred;
    const hazard = this.own(name) + added * Math.min(1, duration / this.horizon);
    return Math.exp(-this.own(name)) - Math.exp(-hazard);
  }
}
