// The memory of the fast simulation's kernel.
//
// A "slot" is a name's place in the kernel's own order. A "point" is a time, counted in steps of the path's grid: 2.5
// is halfway through the third step. A "level" is a cumulative hazard.
import type { KernelLayout } from "../../numerics/kernel-layout.ts";

export const LAYOUT = {
  constants: {
    /** Tables of a function of x > 0 are indexed by the bits of x as a float, from 2^LOWEST_OCTAVE on. */
    LOWEST_OCTAVE: -40,
    OCTAVE_TABLE_LENGTH: 88 * 128 + 1,
    STEPS_PER_OCTAVE: 128,
    /** `normalLevels` runs from −NORMAL_REACH to NORMAL_REACH. */
    NORMAL_REACH: 9,
    STEPS_PER_DEVIATION: 256,
    /** Above this level most marks would fall on names that have one, so each remaining name draws for itself. */
    DENSE_LEVEL: 2,
    MARKS_AT_ONCE: 512,
    /** Screenings go through each pass in batches, so that their cache misses overlap. */
    SCREENED_AT_ONCE: 64,
    /** A name with more is followed, so that no list of hits is read over and over. */
    MOST_HITS: 4,
    MOST_MOVES: 4096,
    MOST_BRIDGE_TERMS: 1024,
  },

  settings: {
    /** The fastest rate at which any rating is left, per unit of a clock. */
    fastestExit: "f64",
    fastestFall: "f64",
    nameCount: "i32",
    blockCount: "i32",
    profileCount: "i32",
    shapeCount: "i32",
    stressedClockCount: "i32",
    startingDefaultCount: "i32",
    liveRatings: "i32",
    /** Live ratings and default, rounded up to a multiple of 8. */
    lawWidth: "i32",
    mostNodes: "i32",
    bridgeTerms: "i32",
    /** Whether the marginal hazard comes from a generator with several live ratings. */
    rated: "bool",
    /** Whether names move through those ratings, which they do not under a copula. */
    migrates: "bool",
    copula: "bool",
    student: "bool",
    hasEffects: "bool",
    hasAddedHazards: "bool",
    hasClusters: "bool",
    hasSectorMultipliers: "bool",
    /** Whether a name that is hit once is first tried on that hit alone, unless its sector has effects. */
    triesHits: "bool",
    /** Whether only who defaults is wanted, and no effect acts. */
    plain: "bool",
    wantsLastRatings: "bool",
    /** Follows every name that an effect reaches, which must change no outcome. */
    unscreened: "bool",
  },

  records: {
    Name: {
      /** Under a copula, its threshold at the horizon. Otherwise its hazard by then over its profile's. */
      weight: "f32",
      /** Its clock over the clock's shape. */
      scale: "f32",
      profile: "i32",
      firstQuad: "i32",
      endQuad: "i32",
      /** Its place among the network's names. */
      place: "i32",
      outcome: "Outcome | null",
      /** Whether the time of its default is wanted. */
      timed: "bool",
      lastLiveRating: "u8",
    },
    /** Names whose default curves differ only by their scales. */
    Profile: {
      /** Per unit of weight, the level at the end of each quarter of the grid on this path. Not under a copula. */
      levels: "v128",
      /** weight · slope + offset is a name's level at the horizon, or under a copula its place in `normalLevels`. */
      slope: "f32",
      offset: "f32",
      rating: "i32",
      shape: "i32",
      copulaSector: "i32",
      /** Its clock's place among those whose forward equation is solved, or −1. */
      stressedClock: "i32",
      scale: "f32",
    },
    /** Names that share one stream of marks. */
    Block: { levels: "v128", firstSlot: "i32", size: "i32", firstBound: "i32", endBound: "i32" },
    /** The greatest scale among a block's names of one profile. Under a copula, its threshold after each quarter. */
    Bound: { weights: "v128", scale: "f32", profile: "i32" },
    /** A shape's integrals at a node: the clock times the stress for falls, and the clock for upgrades. */
    Node: { time: "f64", down: "f64", up: "f64" },
    Rating: { down: "f64", up: "f64", toDefault: "f64" },
    StressedClock: { scale: "f64", shape: "i32" },
    /** Four names that one source or cluster acts on, with upper bounds on what that adds to their rates. */
    Quad: {
      /** Slots. One of `nameCount` or more has no multiplier. */
      targets: "v128",
      /** The top halves of two floats each: the extra rate of falling in any rating, then in the starting one. */
      extraFalls: "v128",
      addedHazards: "v128",
      /** The rate of leaving the starting rating. Under a copula, the target's block. */
      exits: "v128",
    },
    /** Four to a quad. */
    Link: { target: "i32", effect: "i32" },
    Effect: {
      multiplier: "f64",
      logMultiplier: "f64",
      addHazard: "f64",
      transfer: "f64",
      duration: "f64",
      until: "f64",
    },
    Membership: { sector: "i32", group: "i32" },
    /** A sector or a group that has effects. Its members stand in the links of its quads. */
    Cluster: {
      /** The product of its multipliers above 1, each taken once. */
      largestMultiplier: "f64",
      firstQuad: "i32",
      size: "i32",
      firstEffect: "i32",
      endEffect: "i32",
      isSector: "bool",
      compounds: "bool",
      weakens: "bool",
      // Its state on this path.
      touched: "bool",
      defaults: "i32",
      logMultiplier: "f64",
      /** The multiplier up to which its members have been screened, or 0. */
      screenedTo: "f64",
      activeEffects: "i32",
      firstChange: "Change | null",
      lastChange: "Change | null",
      followed: "Outcome | null",
      ownDefaults: "Outcome | null",
    },
    ClusterEffect: { effect: "i32", compounds: "bool", expiry: "Event | null", hazard: "Event | null" },
    /** A cluster's multiplier from `point` on. */
    Change: { point: "f64", multiplier: "f64", next: "Change | null" },

    /** What befalls a name on this path. It stands in the event queue like an Event, so it begins like one. */
    Outcome: {
      queuePlace: "i32",
      kind: "u8",
      /** The earliest quarter from which its links have been screened, or 4. */
      quarter: "u8",
      defaulted: "bool",
      lastRating: "u8",
      slot: "i32",
      /** The level at which it defaults without effects. */
      level: "f32",
      /** When it defaults without effects, and as far as effects are known. Negative until worked out. */
      ownPoint: "f64",
      point: "f64",
      history: "History | null",
      nextOwnDefault: "Outcome | null",
      nextInSector: "Outcome | null",
      nextInGroup: "Outcome | null",
    },
    /** The state at `point` of a name that is followed. */
    History: {
      point: "f64",
      /** The hazard that it has yet to take on before its next extra event. */
      wait: "f64",
      linkMultiplier: "f64",
      logMultiplier: "f64",
      /** Of its next move without effects. */
      ownPoint: "f64",
      defaultPoint: "f64",
      sectorChange: "Change | null",
      groupChange: "Change | null",
      activeLinks: "i32",
      extraEvents: "i32",
      ownMoves: "i32",
      ownRating: "u8",
      rating: "u8",
      /** Once an effect has changed its history, it moves at its full rates on fresh draws. */
      diverged: "bool",
    },
    Event: {
      queuePlace: "i32",
      kind: "u8",
      /** Where an added hazard ends. */
      end: "f64",
      subject: "Outcome | null",
      /** A slot or a cluster. */
      target: "i32",
      /** A place in `effects`, or for a cluster in `clusterEffects`. */
      effect: "i32",
      draws: "i32",
    },
    QueueEntry: { point: "f64", event: "Event" },
    /** One quad's screening. `number` is the quad's among those of its source. A group's has no source. */
    Screening: {
      earlierHits: "v128",
      source: "Outcome | null",
      quad: "i32",
      number: "i32",
      quarter: "u8",
      passed: "u8",
    },
    /** The next time that a link was switched, in a history that is being caught up with. */
    Switch: { point: "f64", link: "i32", isOn: "bool" },
    Move: { point: "f64", rating: "i32" },
  },

  tables: {
    // Set for each path.
    keys: "i32",
    /** By shape, then by node. */
    nodes: "Node",
    /** Per copula sector, slope and offset: a name defaults if its own normal is below threshold · slope + offset. */
    copulaSectors: "f64",
    /** Own defaults that were drawn elsewhere: slots, and Φ of their own normals. */
    givenSlots: "i32",
    givenUniforms: "f64",

    // The path's defaults.
    defaulters: "i32",
    defaultTimes: "f64",
    lastRatings: "u8",

    names: "Name",
    profiles: "Profile",
    blocks: "Block",
    bounds: "Bound",
    startingDefaults: "i32",
    quads: "Quad",
    links: "Link",
    effects: "Effect",
    memberships: "Membership",
    clusters: "Cluster",
    clusterEffects: "ClusterEffect",
    stressedClocks: "StressedClock",
    ratings: "Rating",
    /** The generator's rows for the live ratings, `lawWidth` apart, with zeros on the diagonal. */
    rates: "f64",
    /** Running sums of those from default upwards: of the falls, and of the upgrades. */
    fallsFrom: "f64",
    upgradesFrom: "f64",
    /** The rows of I + generator / fastestExit. */
    uniformised: "f64",
    /** By starting rating and n: row of that matrix to the nth power, then the row's rate of default. */
    powers: "f64",
    /** Per live rating, octave tables: the level at fastestExit times a clock's reading, and the inverse. */
    ratingLevels: "f32",
    ratingReadings: "f32",
    /** −ln(1 − Φ(z)), and an octave table of its inverse. */
    normalLevels: "f32",
    normalThresholds: "f32",
    /** The octave table of thresholds under Student's law. */
    studentThresholds: "f32",

    // The kernel's own.
    markLevels: "f32",
    markSlots: "i32",
    markLimits: "f32",
    markBlocks: "i32",
    keptMarks: "i32",
    stamps: "u8",
    blockLimits: "f32",
    lastHits: "i32",
    followedOn: "u8",
    outcomes: "Outcome",
    histories: "History",
    events: "Event",
    queue: "QueueEntry",
    screenings: "Screening",
    passing: "i32",
    changes: "Change",
    touchedClusters: "i32",
    moves: "Move",
    switches: "Switch",
    /** By stressed clock, node and starting rating: the probability of each rating. */
    laws: "f32",
    /** By stressed clock, starting rating and node. */
    stressedLevels: "f32",
    stepRates: "f32",
    stepChain: "f64",
    stepPowers: "f64",
    termWeights: "f64",
  },
} as const satisfies KernelLayout;
