import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { buildModel } from "../../src/model/credit-model.ts";
import { closeRows } from "../../src/model/generator.ts";
import { bindNames } from "../../src/model/network.ts";
import { applyScenario } from "../../src/model/scenario.ts";
import { planChain } from "../../src/simulation/chain/chain-plan.ts";
import { RatingChain } from "../../src/simulation/chain/rating-chain.ts";
import { expectMean } from "./support.ts";

const RATINGS = ["A", "B", "D"];
const generatorOf = (ab, ad, ba, bd) => ({
  ratings: RATINGS,
  rates: closeRows([
    [0, ab, ad],
    [ba, 0, bd],
    [0, 0, 0],
  ]),
});
const generator = generatorOf(0.5, 0.1, 0.4, 0.45);
const networkOf = (model, names, scenario) => applyScenario(bindNames(buildModel(model), names), scenario);

/**
 * The law of the joint state at `horizon` by small steps of the forward equation, written straight from the rules for
 * effects. A name's digit is 0 or 1 while it lives, and 2 or 3 after a default from that rating.
 */
function jointLaw({ names, links, sectorEffects, rates }, horizon) {
  const digit = (state, name) => (state >> (2 * name)) & 3;
  const flows = range(4 ** names.length).flatMap((state) =>
    names.flatMap(({ clock, sector }, name) => {
      const from = digit(state, name);
      if (from > 1) return [];
      const fallen = range(names.length).filter((other) => digit(state, other) > 1 && names[other].sector === sector);
      const active = [
        ...links.filter((link) => link.target === name && link.when[Math.min(2, digit(state, link.source))]),
        ...sectorEffects.flatMap((own) => (own.sector === sector ? fallen.map((source) => ({ ...own, source })) : [])),
      ];
      const row = (active.findLast(({ effect }) => effect.rates)?.effect.rates ?? rates)[from];
      const multiplier = active.reduce((product, { effect }) => product * effect.multiplier, 1);
      const transferred = (source) => names[source].clock.constant * rates[digit(state, source) & 1][2];
      const added = active.reduce(
        (sum, { effect: e, source }) => sum + e.addHazard + e.transfer * transferred(source),
        0,
      );
      return [
        [state, state ^ (1 << (2 * name)), clock.constant * row[1 - from] * (from === 0 ? multiplier : 1)],
        [state, state + (2 << (2 * name)), clock.constant * row[2] * multiplier + added],
      ];
    }),
  );
  const law = range(4 ** names.length).map(() => 0);
  law[stateOf(names.map(({ rating, lastLiveRating }) => (rating === 2 ? 2 + lastLiveRating : rating)))] = 1;
  for (let step = 0; step < 4000; step++) {
    const before = [...law];
    for (const [from, to, rate] of flows) {
      law[from] -= (before[from] * rate * horizon) / 4000;
      law[to] += (before[from] * rate * horizon) / 4000;
    }
  }
  return law;
}

const stateOf = (digits) => digits.reduce((state, value, name) => state + (value << (2 * name)), 0);

function finalDigits(chain, network) {
  const digits = network.names.map(({ rating }) => rating);
  chain.reportOutcomes({
    recordDefault: (name, _, lastLive) => (digits[name] = 2 + lastLive),
    recordMove: (name, rating) => (digits[name] = rating),
  });
  return digits;
}

const pick = (...values) => fc.constantFrom(...values);
const effects = fc.record({
  multiplier: pick(1, 1, 0, 0.4, 1.3, 3),
  addHazard: pick(0, 0, 0.5),
  transfer: pick(0, 0, 1.5),
  generator: pick(undefined, undefined, generatorOf(1.5, 0, 0.1, 1), generatorOf(0, 0.6, 1, 0.2)),
});
const links = fc
  .record({
    source: fc.nat(2),
    step: pick(1, 2),
    when: pick(undefined, ["B"], ["B", "D"], ["A", "B"]),
    effect: effects,
  })
  .map(({ source, step, ...link }) => ({ ...link, source: `n${source}`, target: `n${(source + step) % 3}` }));
const names = fc.record({ rating: pick("A", "B"), sector: pick("S", "S", "T"), constant: pick(0.5, 1, 2) });

describe("the rating chain", () => {
  it("has the joint law of the forward equation under random effects, with and without a listener", () => {
    const cases = fc.record({
      links: fc.array(links, { maxLength: 4 }),
      sectorEffects: fc.array(fc.record({ sector: pick("S"), effect: effects }), { maxLength: 2 }),
      specs: fc.array(names, { minLength: 3, maxLength: 3 }),
      defaulted: pick([], [], [], ["n0"], ["n2"], ["n1", "n2"]),
      listener: pick(undefined, () => undefined),
    });
    const property = fc.property(cases, ({ specs, defaulted, listener, ...model }) => {
      const named = specs.map(({ constant, ...name }, place) => ({ ...name, id: `n${place}`, clock: { constant } }));
      const network = networkOf({ generator, ...model }, named, { defaulted });
      const chain = new RatingChain(planChain(network, 1), listener);
      const law = jointLaw(network, 1);
      const counts = law.map(() => 0);
      const paths = 20_000;
      for (let path = 0; path < paths; path++) {
        chain.run(3, path);
        counts[stateOf(finalDigits(chain, network))]++;
      }
      law.forEach((p, state) => expect(Math.abs(counts[state] - paths * p)).toBeLessThan(5 * Math.sqrt(paths * p) + 3));
    });
    fc.assert(property, { numRuns: 40, endOnFailure: true });
  });

  it("gives the guaranty paper's joint default probability under two CIR factors and transfer", () => {
    const clock = (x, z) => ({
      loadings: [
        { on: "x", weight: x },
        { on: "z", weight: z },
      ],
    });
    const model = {
      factors: [
        { id: "x", initial: 0.03, meanReversion: 0.5, level: 0.05, volatility: 0.5 },
        { id: "z", initial: 0.01, meanReversion: 0.8, level: 0.02, volatility: 0.2 },
      ],
      links: [{ source: "B", target: "A", effect: { transfer: 0.5 } }],
    };
    const network = networkOf(model, [
      { id: "A", clock: clock(0.2, 0.8) },
      { id: "B", clock: clock(0.8, 0.2) },
    ]);
    const chain = new RatingChain(planChain(network, 5));
    // Bao, Li and Liu (2010), at η = 0.5.
    expectMean(60_000, [0.1523, 0.038], (path) => {
      chain.run(1, path);
      const [a, b] = finalDigits(chain, network).map((digit) => digit >> 1);
      return [b, a * b];
    });
  });

  it.each([1.03, 1.15, 0.9, 0, 1e6])(
    "follows the birth chain of a large sector whose multiplier is %d",
    (multiplier) => {
      const size = 80;
      const model = { clock: { constant: 0.05 }, sectorEffects: [{ sector: "S", effect: { multiplier } }] };
      const network = networkOf(
        model,
        range(size).map((id) => ({ id: `n${id}`, sector: "S" })),
      );
      const chain = new RatingChain(planChain(network, 1));
      const law = range(size + 1).map((count) => (count === 0 ? 1 : 0));
      for (let step = 0; step < 20_000; step++) {
        const leaving = law.map(
          (p, n) => -p * Math.expm1((-0.05 * (size - n) * Math.min(1e9, multiplier ** n)) / 20_000),
        );
        leaving.forEach((p, n) => ((law[n] -= p), n < size && (law[n + 1] += p)));
      }
      expectMean(5000, [law.reduce((mean, p, n) => mean + p * n, 0)], (path) => {
        chain.run(1, path);
        return [finalDigits(chain, network).filter((digit) => digit > 1).length];
      });
    },
  );

  it("tells a listener of every move in order, and stops when asked", () => {
    const model = { generator, links: [{ source: "a", target: "b", when: ["B"], effect: { multiplier: 2 } }] };
    const network = networkOf(
      model,
      ["a", "b", "c"].map((id) => ({ id, rating: "A" })),
    );
    const plan = planChain(network, 6);
    let [heard, limit] = [[], Infinity];
    const listening = new RatingChain(plan, (...move) => heard.push(move) >= limit);
    const quiet = new RatingChain(plan);
    for (let path = 0; path < 200; path++) {
      heard = [];
      listening.run(1, path);
      quiet.run(1, path);
      const held = [0, 0, 0];
      heard.forEach(([time, name, from, to], place) => {
        expect([from, time >= (heard[place - 1]?.[0] ?? 0) && time <= 6]).toEqual([held[name], true]);
        held[name] = to === 2 ? 2 + from : to;
      });
      expect(finalDigits(quiet, network)).toEqual(held);
    }
    [heard, limit] = [[], 1];
    listening.run(1, 0);
    expect(heard).toHaveLength(1);
  });

  it("keeps the order of time, and Jarrow and Yu's survival, among thousands of names", () => {
    const [pairs, rate, added, horizon] = [2500, 0.3, 2, 1.5];
    const ids = range(2 * pairs).map((id) => ({ id: `n${id}` }));
    const links = range(pairs).map((n) => ({ source: `n${n}`, target: `n${n + pairs}`, effect: { addHazard: added } }));
    const network = networkOf({ clock: { constant: rate }, links }, ids);
    let times;
    const chain = new RatingChain(planChain(network, horizon), (time) => void times.push(time));
    const spared = (added * Math.exp(-rate * horizon) - rate * Math.exp(-added * horizon)) / (added - rate);
    expectMean(100, [pairs * Math.exp(-rate * horizon) * spared], (path) => {
      times = [];
      chain.run(1, path);
      expect(times.findIndex((time, place) => time < times[place - 1])).toBe(-1);
      return [finalDigits(chain, network).filter((digit, name) => name >= pairs && digit === 0).length];
    });
  });

  it("only adds defaults to a path when contagion is switched on", () => {
    const ids = range(30).map((id) => ({ id: `n${id}`, sector: "S" }));
    const model = {
      clock: { constant: 0.1 },
      links: range(29).map((n) => ({
        source: `n${n}`,
        target: `n${n + 1}`,
        effect: { multiplier: 3, addHazard: 0.2 },
      })),
      sectorEffects: [{ sector: "S", effect: { addHazard: 0.01 } }],
    };
    const networks = [0, 1].map((contagionScale) => networkOf(model, ids, { contagionScale }));
    const chains = networks.map((network) => new RatingChain(planChain(network, 1)));
    for (let path = 0; path < 300; path++) {
      const [calm, catching] = chains.map((chain) => (chain.run(1, path), finalDigits(chain, networks[0])));
      expect(calm.every((digit, name) => digit <= catching[name])).toBe(true);
    }
  });

  it("refuses a name that would move without end", () => {
    const network = networkOf({ generator: generatorOf(1e4, 0, 1e4, 0), clock: { constant: 1e3 } }, [
      { id: "a", rating: "A" },
    ]);
    expect(() => new RatingChain(planChain(network, 1)).run(1, 0)).toThrow(/more than 100000 times/);
  });
});
