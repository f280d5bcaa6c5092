// Every guarantee's worth from one set of paths. Until its debtor defaults, a guarantee changes nothing. So what it
// pays is read off each path, and a path is run again without its link only where it was called.
import { emptyOutcomes, type Simulation } from "../../simulation/outcomes.ts";
import { startSimulation } from "../../simulation/simulation.ts";
import { Ledger } from "../ledger/ledger.ts";
import type { LossTable } from "../loss-table.ts";
import type { Block } from "../simulate.ts";
import type { GuaranteedBook } from "./prepare.ts";

/** Places among a guarantee's sums over paths. `unpaid` is the amount × years of fee that a default cuts off. */
export const SUM = {
  saved: 0,
  savedSquared: 1,
  added: 2,
  addedSquared: 3,
  netSquared: 4,
  unpaid: 5,
  unpaidSquared: 6,
  netTimesUnpaid: 7,
} as const;
export const SUM_COUNT = Object.keys(SUM).length;

/** A guarantee whose debtor has defaulted on this path while it was in force. */
interface Call {
  guarantee: number;
  debtor: number;
  saved: number;
  unpaid: number;
  /** Whether its link may have changed the path. */
  mayStrain: boolean;
}

/** One simulation, with what its last path lost and what any guarantee paid on it. */
class PaidPaths {
  readonly ledger: Ledger;
  private readonly pair = emptyOutcomes(2, 0);
  private readonly pairLedger: Ledger;

  constructor(
    table: LossTable,
    readonly engine: Simulation,
  ) {
    this.ledger = new Ledger(table, engine);
    const commonFactorOf = (name: number) => engine.commonFactorOf(name);
    this.pairLedger = new Ledger(table, { outcomes: this.pair, commonFactorOf });
  }

  /** What a live guarantor pays for the default at `entry`: by how much more that loses if the guarantor has gone too. */
  cover(seed: number, path: number, entry: number, guarantor: number): number {
    const { pair, pairLedger } = this;
    const { defaulters, defaultTimes, lastRatings } = this.engine.outcomes;
    pair.defaulters[0] = defaulters[entry];
    pair.defaultTimes[0] = defaultTimes[entry];
    pair.lastRatings[0] = lastRatings[entry];
    pair.defaulters[1] = guarantor;
    pair.defaultCount = 1;
    const covered = pairLedger.total(seed, path);
    pair.defaultCount = 2;
    pairLedger.total(seed, path);
    return pairLedger.losses[0] - covered;
  }

  /** The last path's loss, had this guarantor paid nothing for this debtor. */
  lossWithoutCover(seed: number, path: number, debtor: number, guarantor: number): number {
    const { defaulters, defaultCount } = this.engine.outcomes;
    const fallen = defaulters.subarray(0, defaultCount);
    const entry = fallen.includes(guarantor) ? -1 : fallen.indexOf(debtor);
    return this.ledger.total(seed, path) + (entry < 0 ? 0 : this.cover(seed, path, entry, guarantor));
  }
}

class GuaranteePaths {
  private static last?: GuaranteePaths;
  private readonly whole: PaidPaths;
  private readonly unlinked = new Map<number, PaidPaths>();
  /** Per name, when it defaults on this path. */
  private readonly times: Float64Array;

  /** Setting up costs as much as many paths, so consecutive blocks share one. */
  static of(book: GuaranteedBook): GuaranteePaths {
    if (GuaranteePaths.last?.book.simulation.id !== book.simulation.id) GuaranteePaths.last = new GuaranteePaths(book);
    return GuaranteePaths.last;
  }

  private constructor(private readonly book: GuaranteedBook) {
    const { plan, table } = book.simulation;
    this.whole = new PaidPaths(table, startSimulation(plan));
    this.times = new Float64Array(book.tables.firstOfDebtor.length - 1).fill(Infinity);
  }

  /** Runs the path. */
  callsOn(path: number): Call[] {
    const { whole, times } = this;
    const { simulation, links, tables } = this.book;
    const { firstOfDebtor, guarantors, firstLoan, amounts, years } = tables;
    whole.engine.run(simulation.seed, path);
    const { defaulters, defaultTimes, defaultCount } = whole.engine.outcomes;
    for (let entry = 0; entry < defaultCount; entry++) times[defaulters[entry]] = defaultTimes[entry];
    const calls: Call[] = [];
    for (let entry = 0; entry < defaultCount; entry++) {
      const [debtor, time] = [defaulters[entry], defaultTimes[entry]];
      for (let guarantee = firstOfDebtor[debtor]; guarantee < firstOfDebtor[debtor + 1]; guarantee++) {
        const guarantor = guarantors[guarantee];
        const survives = times[guarantor] === Infinity;
        let [unpaid, inForce] = [0, false];
        for (let loan = firstLoan[guarantee]; loan < firstLoan[guarantee + 1]; loan++) {
          unpaid += amounts[loan] * Math.max(0, years[loan] - time);
          inForce ||= time <= years[loan];
        }
        if (!inForce) continue;
        const saved = survives ? whole.cover(simulation.seed, path, entry, guarantor) : 0;
        const mayStrain = links !== undefined && times[guarantor] >= time && !(survives && links.onlyHarm);
        calls.push({ guarantee, debtor, saved, unpaid, mayStrain });
      }
    }
    for (let entry = 0; entry < defaultCount; entry++) times[defaulters[entry]] = Infinity;
    return calls;
  }

  /** After `callsOn`: by how much each call's link has raised the loss, apart from that guarantee's own cover. */
  contagionOf(path: number, calls: Call[]): number[] {
    const { simulation, tables } = this.book;
    const { seed } = simulation;
    const loss = this.whole.ledger.total(seed, path);
    return calls.map(({ guarantee, debtor, saved, mayStrain }) => {
      if (!mayStrain) return 0;
      const rerun = this.runWithoutLink(path, guarantee);
      const added = loss + saved - rerun.lossWithoutCover(seed, path, debtor, tables.guarantors[guarantee]);
      // The same losses, summed in another order, differ in their last bits.
      return Math.abs(added) > 1e-12 * (loss + saved) ? added : 0;
    });
  }

  private runWithoutLink(path: number, guarantee: number): PaidPaths {
    const { seed, table } = this.book.simulation;
    const { first, plansWithout } = this.book.links!;
    if (!plansWithout) {
      this.whole.engine.rerunWithoutLink!(seed, path, first + guarantee);
      return this.whole;
    }
    const own = this.unlinked.get(guarantee) ?? new PaidPaths(table, startSimulation(plansWithout[guarantee]));
    this.unlinked.set(guarantee, own);
    own.engine.run(seed, path);
    return own;
  }
}

/** The mean numbers of calls on a path, and of those that need it run again. */
export function countCalls({ book, paths }: { book: GuaranteedBook; paths: number }) {
  const source = GuaranteePaths.of(book);
  let [calls, reruns] = [0, 0];
  for (let path = 0; path < paths; path++) {
    const own = source.callsOn(path);
    calls += own.length;
    reruns += own.filter(({ mayStrain }) => mayStrain).length;
  }
  return { calls: calls / paths, reruns: reruns / paths };
}

/** SUM_COUNT sums per guarantee. Contagion is measured on every `stride`th path, which then stands for that many. */
export function sumGuarantees({ book, block, stride }: { book: GuaranteedBook; block: Block; stride: number }) {
  const source = GuaranteePaths.of(book);
  const sums = new Float64Array(SUM_COUNT * book.tables.guarantors.length);
  const { paths } = book.simulation;
  const weight = paths / Math.ceil(paths / stride);
  for (let path = block.firstPath; path < block.firstPath + block.paths; path++) {
    const calls = source.callsOn(path);
    const measured = path % stride === 0 && calls.some(({ mayStrain }) => mayStrain);
    const contagion = measured ? source.contagionOf(path, calls) : undefined;
    calls.forEach(({ guarantee, saved, unpaid }, place) => {
      const at = SUM_COUNT * guarantee;
      const added = contagion ? weight * contagion[place] : 0;
      const net = saved - added;
      sums[at + SUM.saved] += saved;
      sums[at + SUM.savedSquared] += saved * saved;
      sums[at + SUM.added] += added;
      sums[at + SUM.addedSquared] += added * added;
      sums[at + SUM.netSquared] += net * net;
      sums[at + SUM.unpaid] += unpaid;
      sums[at + SUM.unpaidSquared] += unpaid * unpaid;
      sums[at + SUM.netTimesUnpaid] += net * unpaid;
    });
  }
  return sums;
}
