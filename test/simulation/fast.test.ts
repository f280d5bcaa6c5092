import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { foldConstantStress } from "../../src/model/scenario.ts";
import { planChain } from "../../src/simulation/chain/chain-plan.ts";
import { ChainSimulation } from "../../src/simulation/chain/chain-simulation.ts";
import { FastSimulation } from "../../src/simulation/fast/fast-simulation.ts";
import { planFast } from "../../src/simulation/fast/plan.ts";
import { planSimulation, startSimulation } from "../../src/simulation/simulation.ts";
import { DEPENDENCES, randomCases, requestOf } from "./random-networks.ts";

const PATHS = 6000;
const RUNS = { numRuns: 10, endOnFailure: true };

const fastPlanOf = (request) => planFast({ ...request, network: foldConstantStress(request.network) });
const chainOf = ({ network, horizon, dates }) =>
  new ChainSimulation(planChain(network, horizon, dates), network.names.length);

/** Means and their variances: of each name's default, its time, its last and its final rating, and of the count's square. */
function statistics(simulation, { network, migrations }, defaulter = -1) {
  const size = network.names.length;
  const [sums, squares] = [new Float64Array(4 * size + 1), new Float64Array(4 * size + 1)];
  const add = (at, value) => {
    sums[at] += value / PATHS;
    squares[at] += (value * value) / PATHS;
  };
  const { outcomes } = simulation;
  for (let path = 0; path < PATHS; path++) {
    simulation.run(1, path, defaulter);
    for (let at = 0; at < outcomes.defaultCount; at++) {
      const name = outcomes.defaulters[at];
      [1, outcomes.defaultTimes[at], outcomes.lastRatings[at]].forEach((value, part) => add(part * size + name, value));
    }
    for (let at = 0; migrations && at < outcomes.moveCount; at++) {
      add(3 * size + outcomes.movers[at], outcomes.newRatings[at] - network.names[outcomes.movers[at]].rating);
    }
    add(4 * size, outcomes.defaultCount ** 2);
  }
  return Array.from(sums, (mean, at) => ({ mean, variance: Math.max(0, squares[at] - mean * mean) / PATHS }));
}

function expectSameLaw(ours, theirs) {
  const misses = ours.flatMap(({ mean, variance }, at) => {
    const allowed = 4.5 * Math.sqrt(variance + theirs[at].variance) + 1e-9;
    return Math.abs(mean - theirs[at].mean) <= allowed ? [] : { at, ours: mean, theirs: theirs[at].mean, allowed };
  });
  expect(misses).toEqual([]);
}

function defaultsOn(simulation, path) {
  simulation.run(1, path);
  const { defaulters, defaultTimes, defaultCount } = simulation.outcomes;
  return new Map(Array.from(defaulters.subarray(0, defaultCount), (name, at) => [name, defaultTimes[at]]));
}

describe.each(DEPENDENCES)("the fast simulation (dependence: %s)", (dependence) => {
  it("has the general chain's law", () => {
    const property = fc.property(randomCases(dependence), fc.constantFrom(-1, -1, 0), (given, defaulter) => {
      const request = requestOf(given);
      const fast = new FastSimulation(fastPlanOf(request));
      expectSameLaw(statistics(fast, request, defaulter), statistics(chainOf(request), request, defaulter));
    });
    fc.assert(property, RUNS);
  });

  it("gives the same paths with the screen switched off", () => {
    const property = fc.property(randomCases(dependence), (given) => {
      const plan = fastPlanOf(requestOf(given));
      const [screened, unscreened] = [false, true].map(
        (off) =>
          new FastSimulation({
            ...plan,
            settings: { ...plan.settings, unscreened: off, triesHits: plan.settings.triesHits && !off },
          }),
      );
      let widestGap = 0;
      for (let path = 0; path < PATHS / 10; path++) {
        const [ours, theirs] = [defaultsOn(screened, path), defaultsOn(unscreened, path)];
        for (const name of [...ours.keys(), ...theirs.keys()])
          widestGap = Math.max(widestGap, Math.abs(ours.get(name) - theirs.get(name)));
      }
      expect(widestGap).toBeLessThan(1e-6);
    });
    fc.assert(property, RUNS);
  });

  it("gives a path whatever ran before it", () => {
    const property = fc.property(randomCases(dependence), (given) => {
      const plan = fastPlanOf(requestOf(given));
      const [used, fresh] = [new FastSimulation(plan), new FastSimulation(plan)];
      const forwards = Array.from({ length: 50 }, (_, path) => defaultsOn(used, path));
      expect(forwards.map((_, path) => defaultsOn(fresh, 49 - path)).reverse()).toEqual(forwards);
    });
    fc.assert(property, RUNS);
  });
});

it("gives the general chain's ratings at the horizon under a copula with effects", () => {
  const property = fc.property(randomCases("copula"), (given) => {
    const request = { ...requestOf({ ...given, rated: true }), migrations: true };
    expectSameLaw(statistics(startSimulation(planSimulation(request)), request), statistics(chainOf(request), request));
  });
  fc.assert(property, RUNS);
});
