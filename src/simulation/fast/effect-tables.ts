// Links and clusters as the kernel reads them, four targets to a quad, with the bounds that the screen needs.
import { bucketsOf } from "../../common/buckets.ts";
import { range, sum } from "../../common/lists.ts";
import { isInert, NO_EFFECT, type Effect } from "../../model/effects.ts";
import { RecordTable } from "../../numerics/kernel-layout.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { clustersOf, multipliersOf, type Cluster } from "../../model/clusters.ts";
import { totalRates } from "./generator-tables.ts";
import { LAYOUT } from "./layout.ts";
import type { Arrangement } from "./name-tables.ts";

/** A bound that lets every name through. */
const UNBOUNDED = 1e30;
/** The log of a multiplier of 0: no product of others makes up for it, and it can still be taken off again. */
const LOG_OF_ZERO = -1e5;

const quadsFor = (targets: number) => Math.ceil(targets / 4);

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** The top 16 bits of a float, rounded up. */
function topHalf(bound: number): number {
  float[0] = Math.min(UNBOUNDED, bound);
  return bound > 0 ? (floatBits[0] >>> 16) + 1 : 0;
}

/** `rates` is the generator that the kernel is given. */
export function effectTables(arrangement: Arrangement, rates: Matrix) {
  const { request, copula, slotOf, order } = arrangement;
  const { network } = request;
  const linkPlaces = range(network.links.length).filter((place) => !isInert(network.links[place].effect));
  const links = linkPlaces.map((place) => network.links[place]);
  const lanes = new Int32Array(network.links.length).fill(-1);
  // At a correlation of 1 a name's own hazard jumps from 0 to infinity, and no multiplier changes that.
  const isRigid = (place: number) => copula?.correlations[copula.sectorOf[place]] === 1;
  const clusters = clustersOf(network).map((cluster) => {
    if (!cluster.isSector || !isRigid(cluster.members[0])) return cluster;
    return {
      ...cluster,
      effects: cluster.effects.map((own) => ({ ...own, effect: { ...own.effect, multiplier: 1 } })),
    };
  });
  const bySource = bucketsOf(
    links.map(({ source }) => slotOf[source]),
    order.length,
  );
  const quadStarts = new Int32Array(order.length + 1);
  for (let slot = 0; slot < order.length; slot++) {
    quadStarts[slot + 1] = quadStarts[slot] + quadsFor(bySource.starts[slot + 1] - bySource.starts[slot]);
  }
  const quadCount = quadStarts[order.length] + sum(clusters.map(({ members }) => quadsFor(members.length)));
  const quads = new QuadWriter(arrangement, rates, clusters, quadCount, isRigid);
  const effects = new EffectList();
  for (let slot = 0; slot < order.length; slot++) {
    for (let at = bySource.starts[slot], lane = 4 * quadStarts[slot]; at < bySource.starts[slot + 1]; at++, lane++) {
      const { source, target, effect, until } = links[bySource.items[at]];
      lanes[linkPlaces[bySource.items[at]]] = lane;
      quads.setTarget(lane, target, effects.placeOf(effect, until));
      quads.boundMultiplier(lane, target, effect.multiplier);
      quads.boundAddedHazard(lane, source, effect);
    }
  }
  const inClusters = clusterTables(clusters, slotOf, quadStarts[order.length], quads, effects);
  const clusterEvents = sum(clusters.map((cluster) => 2 * cluster.members.length * cluster.effects.length));
  const linkSwitches = { lanes, off: effects.placeOf(NO_EFFECT, -1) };
  return {
    quadStarts,
    linkSwitches,
    clusters,
    sizes: {
      quads: quadCount,
      events: 2 * links.length + clusterEvents,
      changes: clusterEvents,
      clusters: clusters.length,
    },
    settings: {
      hasEffects: quadCount > 0,
      hasAddedHazards: links.some(({ effect }) => effect.addHazard > 0 || effect.transfer > 0),
      hasClusters: clusters.length > 0,
      hasSectorMultipliers: clusters.some(
        (cluster) => cluster.isSector && multipliersOf(cluster).largestMultiplier > 1,
      ),
    },
    tables: {
      quads: quads.quads.bytes,
      links: quads.links.bytes,
      effects: RecordTable.of(LAYOUT.records.Effect, effects.records),
      ...inClusters,
    },
  };
}

function clusterTables(
  clusters: Cluster[],
  slotOf: Int32Array,
  firstQuad: number,
  quads: QuadWriter,
  effects: EffectList,
) {
  const memberships = new RecordTable(LAYOUT.records.Membership, clusters.length > 0 ? slotOf.length : 0);
  memberships.bytes.fill(0xff);
  const clusterEffects: { effect: number; compounds: boolean }[] = [];
  const records = clusters.map((cluster, place) => {
    const { isSector, members } = cluster;
    const multipliers = multipliersOf(cluster);
    const record = { ...multipliers, isSector, firstQuad, size: members.length, firstEffect: clusterEffects.length };
    for (const { effect, compounds } of cluster.effects)
      clusterEffects.push({ effect: effects.placeOf(effect), compounds });
    const bySlot = members.toSorted((a, b) => slotOf[a] - slotOf[b]);
    bySlot.forEach((member, at) => {
      const lane = 4 * firstQuad + at;
      memberships.set(slotOf[member], isSector ? { sector: place } : { group: place });
      quads.setTarget(lane, member, clusterEffects[record.firstEffect].effect);
      // The kernel scales a sector's bounds by its multiplier's excess over 1.
      if (isSector) quads.boundExcess(lane, member, 1, multipliers.weakens);
      else quads.boundMultiplier(lane, member, cluster.effects[0].effect.multiplier);
    });
    firstQuad += quadsFor(members.length);
    return { ...record, endEffect: clusterEffects.length };
  });
  return {
    memberships: memberships.bytes,
    clusters: RecordTable.of(LAYOUT.records.Cluster, records),
    clusterEffects: RecordTable.of(LAYOUT.records.ClusterEffect, clusterEffects),
  };
}

class EffectList {
  readonly records: Record<keyof typeof LAYOUT.records.Effect, number>[] = [];
  private readonly places = new Map<Effect, number>();

  placeOf(effect: Effect, until = Infinity): number {
    const known = until === Infinity ? this.places.get(effect) : undefined;
    if (known !== undefined) return known;
    if (until === Infinity) this.places.set(effect, this.records.length);
    const { multiplier, addHazard, transfer, duration } = effect;
    const logMultiplier = Math.max(LOG_OF_ZERO, Math.log(multiplier));
    return this.records.push({ multiplier, logMultiplier, addHazard, transfer, duration, until }) - 1;
  }
}

/** A lane counts through all quads. Names are given by their places in the network. */
class QuadWriter {
  readonly quads: RecordTable<typeof LAYOUT.records.Quad>;
  readonly links: RecordTable<typeof LAYOUT.records.Link>;
  private readonly totals: ReturnType<typeof totalRates>;
  private readonly fastestFall: number;
  private readonly fastestDefault: number;
  private readonly blockOf: Int32Array;
  /** Per name, the most that its sector multiplies its rates by. */
  private readonly sectorMultipliers: Float64Array;

  constructor(
    private readonly arrangement: Arrangement,
    rates: Matrix,
    clusters: Cluster[],
    count: number,
    private readonly isRigid: (place: number) => boolean,
  ) {
    const { order, starts } = arrangement;
    this.quads = new RecordTable(LAYOUT.records.Quad, count);
    this.links = new RecordTable(LAYOUT.records.Link, 4 * count);
    for (let lane = 0; lane < 4 * count; lane++)
      this.quads.setLane(lane >> 2, "targets", "i32", lane & 3, order.length);
    this.totals = totalRates(rates);
    this.fastestFall = Math.max(...this.totals.map(({ down }) => down));
    this.fastestDefault = Math.max(...this.totals.map(({ toDefault }) => toDefault));
    this.blockOf = new Int32Array(order.length);
    starts.forEach((start, block) => this.blockOf.fill(block, start, starts[block + 1]));
    this.sectorMultipliers = new Float64Array(order.length).fill(1);
    for (const sector of clusters.filter(({ isSector }) => isSector)) {
      const { compounds, largestMultiplier } = multipliersOf(sector);
      for (const member of sector.members) this.sectorMultipliers[member] = compounds ? UNBOUNDED : largestMultiplier;
    }
  }

  setTarget(lane: number, target: number, effect: number): void {
    this.links.set(lane, { target: this.arrangement.slotOf[target], effect });
  }

  boundMultiplier(lane: number, target: number, multiplier: number): void {
    if (multiplier === 1) return;
    this.boundExcess(lane, target, Math.max(1, multiplier) * this.sectorMultipliers[target] - 1, multiplier < 1);
  }

  /** Under a multiplier that `weakens`, any own fall may be taken back, so a name that has one is always followed. */
  boundExcess(lane: number, target: number, excess: number, weakens: boolean): void {
    if (this.isRigid(target)) return;
    const { request, clocks, copula, slotOf } = this.arrangement;
    const [quad, own] = [lane >> 2, lane & 3];
    const { up, down } = this.totals[request.network.names[target].lastLiveRating];
    const scale = clocks.scaleOf[target];
    this.quads.setLane(quad, "targets", "i32", own, slotOf[target]);
    this.quads.setLane(quad, "extraFalls", "u16", 2 * own + 1, topHalf(copula ? excess : excess * scale * down));
    const inAnyRating = weakens ? UNBOUNDED : copula ? excess : excess * scale * this.fastestFall;
    this.quads.setLane(quad, "extraFalls", "u16", 2 * own, topHalf(inAnyRating));
    if (copula) this.quads.setLane(quad, "exits", "i32", own, this.blockOf[slotOf[target]]);
    else if (this.totals.length > 2) this.quads.setLane(quad, "exits", "f32", own, scale * (up + down));
  }

  boundAddedHazard(lane: number, source: number, { addHazard, transfer }: Effect): void {
    const { request, clocks, copula } = this.arrangement;
    const rate = copula ? this.totals[request.network.names[source].lastLiveRating].toDefault : this.fastestDefault;
    const bound = Math.min(UNBOUNDED, addHazard + transfer * clocks.scaleOf[source] * rate);
    this.quads.setLane(lane >> 2, "addedHazards", "f32", lane & 3, bound);
  }
}
