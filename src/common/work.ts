// The model of work. Every cost estimate, budget and task size is in one unit: about 5 ns of one core, which is what
// one name costs on one path of a plain copula. An engine counts its own steps, and prices them from this table.

export const WORK_PER_SECOND = 2e8;

/** An estimate of work, and how it arises in a user's words, such as "100000 paths × 2000 obligors". */
export type Cost = [work: number, what: string];

/** The work for one of each thing. */
export const WORK_PER = {
  // Inputs
  fileByte: 40,
  requestByte: 4,
  /** To parse and validate it. */
  queryCharacter: 200,
  /** To check one value of an argument and build on it. */
  inputValue: 200,
  /** To read it from the database, with whatever it leaves to the stored obligors. */
  loadedRow: 1000,
  /** To bind it to its names and lay it out. */
  boundRow: 1000,
  /** To check it and write it. */
  savedRow: 500,
  /** To apply it to the names that it mentions. */
  checkedScenario: 5000,

  // Calibration
  ratingEvent: 400,
  /** One period of the credit cycle's filter, forwards and backwards. */
  filteredPeriod: 20_000,
  /** To carry one pool of like obligors through the exact law of a year's defaults. */
  backtestPool: 2e6,
  /** To draw what is left today of one jump of one factor. */
  pastJump: 400,
  confidenceInterval: 10_000,
  /** Times the cube of the number of ratings. */
  matrixExponential: 20,

  // Pricing
  /** To copy a name, link or guarantee to a thread, stress it and find whether it matters. */
  pricerElement: 300,
  exactClaim: 5000,
  paymentDate: 30,
  /** To pay a claim at its horizon on one path, and to look at one default for that. */
  horizonClaim: 5,
  paidDefault: 1.5,
  /** To fit one step of a clock that drives ratings or loads on factors. */
  fittedQuote: 100_000,
  /** One name's default probability, given a copula's factor. */
  conditionalDefault: 8,
  /** To add one name to one state of a law of losses. */
  lossState: 0.5,
  /** To value one period of a standard CDS for every trial of its hazard, and again for its CS01. */
  bootstrappedPeriod: 400,
  /** To build and check its Gauss rules. */
  liborPeriod: 10_000,

  // Paths of the factors
  factorStep: 10,
  factorJump: 150,

  // The general chain
  /** What any of its paths costs. */
  chainPath: 20,
  /** To find whether one name moves at all, by looking ahead. */
  lookedAtName: 0.5,
  /** To make one move, or to pass an effect to one name. */
  chainMove: 15,
  /** To draw, and accept or reject, one thinning candidate of a sector effect. */
  thinningCandidate: 60,
  /** To find when one name next moves, if that is mostly beyond the horizon. */
  plannedName: 12,
  /** To find the time of one move and make it. */
  reaction: 150,

  // Portfolios
  /** To set it up and read it, beyond the exact engine's own work. */
  exactCurve: 15_000,
  /** To read one position's curves at one date. */
  positionDate: 100,
  /** What any path of the fast simulation costs. The next ones are per path too. */
  fastPath: 40,
  copulaSector: 8,
  /** One clock at one node of the grid. */
  clockNode: 1,
  /** Per node of the forward equation, times the cube of the number of ratings. */
  forwardEntry: 0.2,
  blockBound: 6,
  ownDefault: 2,
  screenedLink: 1.5,
  screenedName: 0.2,
  followedName: 35,
  /** For ratings drawn under a copula: any name, a threshold of alike names, and a name that moves. */
  drawnName: 0.06,
  rung: 2,
  migratedName: 1.2,
  /** To sort or to measure one path's loss. */
  loss: 20,
  /** To search and sort one row of the table of obligors. */
  tableRow: 500,
  /** To write it as CSV, and as cells of a workbook. */
  exportedRow: 3000,
  workbookRow: 70_000,

  // These are priced far above their time, so that the budget bounds something else too.
  /** Bounds a sweep's storage. */
  storedLoss: 5000,
  /** Bounds nested `under` to 100,000 pricers at the standard budget. */
  stressedPricer: 5e5,
  /** Bounds what the event loop writes out. */
  resultRow: 5e4,
} as const;

/** The sizes at which work is handled differently. */
export const WORK_SIZE = {
  /** Too little to look for a cheaper way. */
  slight: 1e5,
  /** A job that takes no more is answered as soon as it is planned. */
  quick: 2e5,
  /** What one request may do on the event loop: about 2.5 ms. */
  eventLoop: 5e5,
  /** A block of portfolio paths: some tens of milliseconds. */
  pathBlock: 1e7,
  /** About 0.1 s. */
  task: 2e7,
  /** About a second, for a task that is costly to send or to queue. */
  longTask: 2e8,
} as const;
