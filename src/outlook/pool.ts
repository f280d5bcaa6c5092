import { sum } from "../common/lists.ts";
import { EVER, type Block, type DefaultEvent } from "./block.ts";
import { certainly, convolve, meanOf, type CountLaw } from "./count-law.ts";
import type { Evidence } from "./evidence.ts";
import type { Lifetime } from "./lifetime.ts";
import { chooseMatching } from "./matching/choice.ts";
import type { Candidates, Matching } from "./matching/matching.ts";
import type { Kind, Kinds } from "./partition.ts";

/** Names that no effect touches, some of which have defaulted without our being told which. */
export class Pool implements Block {
  readonly logLikelihood: number;
  readonly impossible?: string;
  private readonly candidates: Candidates[];
  private readonly matching?: Matching;
  private counting?: Matching;
  /** Alike names have the same answers, and each answer can cost a whole sum. */
  private readonly means = new Map<string, number>();

  constructor(
    private readonly kinds: Kinds,
    private readonly evidence: Evidence,
    private readonly lifetime: Lifetime,
    private readonly scale: number,
  ) {
    const survivals = kinds.list.map(({ rating, clock }) => lifetime.logSurvival(rating, scale * clock * evidence.now));
    const times = evidence.unnamedDefaults.length;
    const table = new Float64Array(kinds.list.length * times);
    this.candidates = kinds.sizes.map((size, place) => ({
      size,
      odds: table.subarray(place * times, (place + 1) * times),
    }));
    kinds.list.forEach((kind, place) => this.writeLogOdds(kind, survivals[place], this.candidates[place].odds));
    const logScale = exponentiate(this.candidates);
    const able = sum(this.candidates.map(({ size, odds }) => (odds.some((weight) => weight > 0) ? size : 0)));
    if (logScale > -Infinity && able >= times) this.matching = this.match(false);
    const lasted = sum(survivals.map((logSurvival, place) => kinds.sizes[place] * logSurvival));
    this.logLikelihood = lasted + logScale + (this.matching?.logTotal ?? -Infinity);
    if (this.logLikelihood === -Infinity) this.impossible = "evidence.unnamedDefaults";
  }

  expect({ name, by }: DefaultEvent, values?: number[]): number {
    const place = this.kinds.find(name)!;
    const key = [place, by, values].join();
    const mean = this.means.get(key) ?? this.expectOfKind(place, by, values);
    this.means.set(key, mean);
    return mean;
  }

  count(since: number, by: number): CountLaw {
    const { now, unnamedDefaults } = this.evidence;
    const past = certainly(unnamedDefaults.filter((time) => time > since && time <= by).length);
    if (by <= now) return past;
    const chances = this.kinds.list.map((kind) => this.expectOfSurvivor(kind, by) - this.expectOfSurvivor(kind, since));
    this.counting ??= this.match(true);
    return convolve(past, this.counting.survivorCount(chances));
  }

  meanCount(by: number): number {
    return meanOf(this.count(EVER, by));
  }

  private match(counting: boolean): Matching {
    const [plain, chosen] = [false, counting].map((counts) =>
      chooseMatching(this.kinds.sizes, this.evidence.unnamedDefaults.length, counts),
    );
    return (plain.match === chosen.match && this.matching) || chosen.match(this.candidates);
  }

  private writeLogOdds({ rating, clock }: Kind, logSurvivalToNow: number, logOdds: Float64Array): void {
    const { lifetime } = this;
    const times = this.evidence.unnamedDefaults;
    const speed = this.scale * clock;
    for (let k = 0, hazard = NaN, logRate = NaN; k < times.length; k++) {
      // Without ratings the hazard never changes, which saves most of the logarithms.
      const next = lifetime.hazard(rating, speed * times[k]);
      if (next !== hazard) logRate = Math.log(speed * (hazard = next));
      logOdds[k] = logRate + lifetime.logSurvival(rating, speed * times[k]) - logSurvivalToNow;
    }
  }

  private expectOfKind(place: number, by: number, values?: number[]): number {
    const { lifetime } = this;
    const kind = this.kinds.list[place];
    const atTimes = this.evidence.unnamedDefaults.map((time) => {
      const onClock = this.scale * kind.clock * time;
      return time > by ? 0 : lifetime.hazard(kind.rating, onClock, values) / lifetime.hazard(kind.rating, onClock) || 0;
    });
    return this.matching!.expect(place, atTimes, this.expectOfSurvivor(kind, by, values));
  }

  private expectOfSurvivor({ rating, clock }: Kind, by: number, values?: number[]): number {
    const { now } = this.evidence;
    const speed = this.scale * clock;
    return by <= now ? 0 : this.lifetime.window(rating, speed * now, speed * (by - now), values);
  }
}

/** Turns log odds into odds whose largest at each time is 1. Returns ln of the product of what it divided by. */
function exponentiate(candidates: Candidates[]): number {
  const largest = candidates[0].odds.slice();
  for (const { odds } of candidates)
    for (let k = 0; k < odds.length; k++) if (odds[k] > largest[k]) largest[k] = odds[k];
  for (const { odds } of candidates) for (let k = 0; k < odds.length; k++) odds[k] = Math.exp(odds[k] - largest[k]);
  return sum(largest);
}
