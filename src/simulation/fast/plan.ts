import { sum } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { isConstant } from "../../model/factors.ts";
import { TWO_STATES } from "../../model/generator.ts";
import { defaultRating } from "../../model/network.ts";
import type { KernelTables } from "../../numerics/kernel.ts";
import { planCopula, type CopulaPlan } from "../copula/common-factors.ts";
import type { SimulationRequest } from "../outcomes.ts";
import { cutBlocks, LARGEST_BLOCK, typicalLevels } from "./blocks.ts";
import { nameClocks, planClocks, type ClockPlan } from "./clocks.ts";
import { effectTables } from "./effect-tables.ts";
import { generatorTables } from "./generator-tables.ts";
import { LAYOUT } from "./layout.ts";
import { normalTables, studentThresholds } from "./level-tables.ts";
import { nameTables } from "./name-tables.ts";
import { effectsWork } from "./work.ts";

const { DENSE_LEVEL, MARKS_AT_ONCE, MOST_HITS, MOST_MOVES, MOST_BRIDGE_TERMS, SCREENED_AT_ONCE } = LAYOUT.constants;

/** A network laid out for the kernel. Plain data. */
export interface FastPlan {
  settings: Record<keyof typeof LAYOUT.settings, number | boolean> & { nameCount: number; liveRatings: number };
  tables: KernelTables<typeof LAYOUT>;
  slotOf: Int32Array;
  /** Each of the network's links has a lane, or −1 if it is inert. `off` is an effect that nothing sets off. */
  linkSwitches: { lanes: Int32Array; off: number };
  clocks: ClockPlan;
  copula?: CopulaPlan;
  /** A rough cost per path. */
  work: number;
}

export function planFast(request: SimulationRequest): FastPlan {
  const { network, reference, horizon } = request;
  const copula = network.copula && planCopula(request, network.copula);
  const rated = defaultRating(network) > 1;
  const migrates = rated && !copula;
  const stressed = migrates && !isConstant(network.stress);
  const ownClocks = nameClocks(network, horizon);
  const referenceClocks =
    reference.names === network.names && reference.factors === network.factors
      ? ownClocks
      : nameClocks(reference, horizon);
  const blocks = cutBlocks(request, referenceClocks, copula?.referenceSectorOf);
  const scaleOf = rated ? ownClocks.scaleOf : ownClocks.scaleOf.map((scale) => scale * network.rates[0][1]);
  const arrangement = { ...blocks, request, copula, clocks: { ...ownClocks, scaleOf } };
  const rates = rated ? network.rates : TWO_STATES.rates;
  const generator = generatorTables(rates, {
    bridgeTerms: migrates && !stressed ? MOST_BRIDGE_TERMS : 0,
    curves: rated && !stressed,
  });
  const effects = effectTables(arrangement, rates);
  const names = nameTables(arrangement, effects.quadStarts);
  const clocks = planClocks(network, ownClocks, horizon, request.dates);
  const degreesOfFreedom = copula?.copula.degreesOfFreedom;
  const settings = {
    ...generator.settings,
    ...effects.settings,
    ...names.settings,
    ...{ rated, migrates, copula: Boolean(copula), student: degreesOfFreedom !== undefined },
    shapeCount: clocks.shapes.length,
    mostNodes: clocks.mostNodes,
    bridgeTerms: MOST_BRIDGE_TERMS,
    wantsLastRatings: request.lastRatings,
    plain: !effects.settings.hasEffects && !request.lastRatings && !request.timed.includes(1),
    triesHits: migrates,
    unscreened: false,
  };
  const tables = {
    ...generator.tables,
    ...effects.tables,
    ...names.tables,
    ...(copula ? normalTables() : { normalLevels: 0, normalThresholds: 0 }),
    studentThresholds: degreesOfFreedom === undefined ? 0 : studentThresholds(degreesOfFreedom),
    copulaSectors: 2 * (copula?.correlations.length ?? 0),
    ...workingSpace(settings, effects.sizes),
  };

  const levels = typicalLevels(network, ownClocks, horizon);
  const nodes = clocks.grid.times.length;
  const random = network.factors.length > 0;
  const timedDefaults = sum(
    levels.map((level, place) => (request.timed[place] || (request.lastRatings && migrates) ? level : 0)),
  );
  const work =
    WORK_PER.fastPath +
    clocks.grid.work +
    WORK_PER.copulaSector * (copula?.correlations.length ?? 0) +
    (random ? WORK_PER.clockNode * (nodes * clocks.shapes.length + 4 * settings.profileCount) : 0) +
    WORK_PER.forwardEntry * settings.stressedClockCount * nodes * settings.liveRatings ** 3 +
    WORK_PER.blockBound * names.boundCount +
    WORK_PER.ownDefault * (sum(levels) + settings.startingDefaultCount) +
    WORK_PER.followedName * timedDefaults +
    (settings.hasEffects
      ? effectsWork(network, effects.clusters, { levels, scaleOf: ownClocks.scaleOf, horizon, migrates })
      : 0);
  return { settings, tables, slotOf: blocks.slotOf, linkSwitches: effects.linkSwitches, clocks, copula, work };
}

type Counts = Record<
  "nameCount" | "blockCount" | "shapeCount" | "stressedClockCount" | "mostNodes" | "liveRatings" | "lawWidth",
  number
>;

/** The lengths of the tables that start empty. Each is enough for a path on which everything happens. */
function workingSpace(counts: Counts, sizes: Record<"quads" | "events" | "changes" | "clusters", number>) {
  const { nameCount, blockCount, shapeCount, stressedClockCount, mostNodes, liveRatings, lawWidth } = counts;
  const followed = sizes.quads > 0 ? nameCount + 2 : 0;
  const marks = MARKS_AT_ONCE + (2 * DENSE_LEVEL + 1) * LARGEST_BLOCK;
  const curves = stressedClockCount * mostNodes * liveRatings;
  return {
    keys: 2,
    nodes: shapeCount * mostNodes,
    givenSlots: nameCount,
    givenUniforms: nameCount,
    defaulters: nameCount + 1,
    defaultTimes: nameCount + 1,
    lastRatings: nameCount + 1,
    markLevels: marks,
    markSlots: marks,
    markLimits: marks,
    markBlocks: marks,
    keptMarks: marks,
    stamps: nameCount,
    blockLimits: blockCount,
    lastHits: followed,
    followedOn: followed,
    outcomes: nameCount + 1,
    histories: followed,
    events: sizes.events,
    queue: followed + sizes.events + 1,
    screenings: 2 * sizes.quads + 1,
    passing: SCREENED_AT_ONCE + 1,
    changes: sizes.changes,
    touchedClusters: sizes.clusters,
    moves: MOST_MOVES,
    switches: MOST_HITS,
    laws: curves * lawWidth,
    stressedLevels: curves,
    stepRates: 3 * lawWidth * lawWidth,
    stepChain: lawWidth * lawWidth,
    stepPowers: stressedClockCount > 0 ? (MOST_BRIDGE_TERMS + 1) * lawWidth : 0,
    termWeights: MOST_BRIDGE_TERMS,
  };
}
