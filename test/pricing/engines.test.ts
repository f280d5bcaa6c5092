import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { withGuaranteeLinks } from "../../src/model/guarantees.ts";
import { applyScenario } from "../../src/model/scenario.ts";
import { meansAt, swapByFullChain } from "./full-chain.ts";
import { clockedEffects, networks, swapsOn, transfers } from "./random-models.ts";
import { answer, exactly, expectClose, FOUR_GRADES, JUMPY, networkOf, on } from "./support.ts";

const SMALL = fc.oneof(
  networks({ names: 3, size: 3 }),
  networks({ names: 2, size: 4 }),
  networks({ names: 4, size: 2 }),
);
const withSwap = (arbitrary) => arbitrary.chain((network) => fc.tuple(fc.constant(network), swapsOn(network)));
const CIRCLE = (count) =>
  range(count).map((debtor) => ({ debtor, guarantor: (debtor + 1) % count, share: 1 - 0.2 * debtor }));
const check = (arbitrary, numRuns, holds) => fc.assert(fc.property(arbitrary, holds), { numRuns, endOnFailure: true });

describe("the reductions agree with the full chain", () => {
  it("on swaps and baskets", () => {
    check(withSwap(SMALL), 40, ([network, swap]) => {
      const { protection, annuity, causes } = swapByFullChain(network, swap);
      expectClose(exactly(network, { kind: "swap", swap }).slice(0, 2), [protection, annuity], 6);
      expectClose(exactly(network, { kind: "triggerCauses", swap }), causes, 6);
    });
  });

  it("on the laws at a horizon, also after a default at time 0", () => {
    check(fc.tuple(SMALL, fc.subarray(["n1"])), 25, ([calm, defaulted]) => {
      const network = applyScenario(calm, { defaulted });
      const [names, last, horizon] = [range(network.names.length), network.ratings.length - 1, 1.5];
      const mean = meansAt(network, horizon);
      const defaults = (state) => state.filter(({ rating }) => rating === last).length;
      const counts = range(names.length + 1).map((count) => mean((state) => defaults(state) === count));
      expectClose(exactly(network, { kind: "defaultCount", names, horizon }), counts, 7);
      expectClose(exactly(network, { kind: "noneAndAll", names, horizon }), [counts[0], counts.at(-1)], 7);
      const each = names.map((place) => mean((state) => state[place].rating === last));
      expectClose(exactly(network, { kind: "defaultProbabilities", names, horizon }), each, 7);
      const ratings = range(last + 1).map((rating) => mean(([first]) => first.rating === rating));
      expectClose(exactly(network, { kind: "ratingLaw", name: 0, horizon }), ratings, 7);
      const before = range(last).map((held) => mean(([first]) => first.rating === last && first.held === held));
      expectClose(exactly(network, { kind: "defaultTimeLaw", name: 0, times: [horizon] }), before, 7);
    });
  });

  it("on a guaranty and on each guarantee's worth", () => {
    check(fc.tuple(SMALL, fc.integer({ min: 1, max: 4 })), 12, ([network, count]) => {
      const guarantees = CIRCLE(network.names.length).slice(0, count);
      const last = network.ratings.length - 1;
      const loss = (paying, contagious) =>
        Math.exp(-network.shortRate.constant) *
        meansAt(
          withGuaranteeLinks(network, contagious),
          1,
        )((state) =>
          sum(
            network.names.map(({ notional, recovery }, place) => {
              const alive = paying.filter(
                ({ debtor, guarantor }) => debtor === place && state[guarantor].rating !== last,
              );
              return state[place].rating === last
                ? notional * (1 - recovery[state[place].held]) * (1 - sum(alive.map(({ share }) => share)))
                : 0;
            }),
          ),
        );
      const [bare, calm, full, fewer] = [
        loss([], []),
        loss(guarantees, []),
        loss(guarantees, guarantees),
        loss(guarantees.slice(1), guarantees.slice(1)),
      ];
      const guaranty = { guarantees, maturity: 1 };
      expectClose(exactly(network, { kind: "guaranty", guaranty }), [bare - full, bare - calm, full - calm], 6);
      expectClose(exactly(network, { kind: "guaranteeWorth", guaranty, index: 0 }), [fewer - full], 6);
    });
  });
});

describe("simulation agrees with the exact engines", () => {
  const PATHS = 5000;
  function expectAgreement(network, question) {
    const truths = exactly(network, question);
    answer(network, question, { method: "MONTE_CARLO", paths: PATHS }).forEach(
      ({ value, standardError, engine }, place) => {
        expect(engine).toBe("SIMULATION");
        expect(Math.abs(value - truths[place]), `${question.kind} ${place}`).toBeLessThan(4.5 * standardError + 1e-9);
      },
    );
  }

  it.each([
    ["one rated name under factors", networks({ names: 1, size: 4, clocks: "own" })],
    ["linked names on constant clocks", SMALL],
    ["linked names on one random clock", networks({ names: 2, size: 3, clocks: "shared", effect: clockedEffects })],
    ["two names with transfers", networks({ names: 2, size: 2, clocks: "own", effect: transfers })],
    [
      "unlinked names on shared factors",
      networks({ names: 4, size: 2, clocks: "own", effect: fc.constant({}), mostLinks: 0 }),
    ],
  ])("for %s", (_, arbitrary) => {
    check(withSwap(arbitrary), 4, ([network, swap]) => {
      const { maturity } = swap.terms;
      const names = range(network.names.length);
      expectAgreement(network, { kind: "swap", swap });
      expectAgreement(network, { kind: "triggerCauses", swap });
      expectAgreement(network, { kind: "defaultCount", names, horizon: maturity });
      expectAgreement(network, { kind: "defaultTimeLaw", name: 0, times: [maturity, maturity / 2] });
      const recoveryOf = swap.terms.accrued ? "PAR" : "TREASURY";
      expectAgreement(network, { kind: "bond", name: 0, terms: { maturity, coupon: 0.06, frequency: 2, recoveryOf } });
      if (names.length > 1)
        expectAgreement(network, { kind: "guaranty", guaranty: { guarantees: CIRCLE(names.length), maturity } });
    });
  });

  it("with intervals that cover the exact value at their stated rate", () => {
    const network = networkOf({ ...JUMPY, generator: FOUR_GRADES }, [{ id: "n", rating: "R1" }]);
    const terms = { maturity: 2, frequency: 1, spread: 0.03, accrued: true };
    const question = { kind: "swap", swap: { trigger: "DEFAULT", members: [0], notionals: [1], nth: 1, terms } };
    const truths = exactly(network, question);
    const runs = range(300).map((seed) => answer(network, question, { method: "MONTE_CARLO", paths: 800, seed }));
    truths.forEach((truth, place) => {
      const share = (width) =>
        runs.filter((run) => Math.abs(run[place].value - truth) <= width * run[place].standardError).length / 300;
      expect(Math.abs(share(1.96) - 0.95)).toBeLessThan(0.04);
      expect(Math.abs(share(1) - 0.683)).toBeLessThan(0.085);
    });
  });
});

describe("the choice of engine", () => {
  const terms = { maturity: 3, frequency: 4, spread: 0, accrued: true };
  const basketOn = (count, trigger, nth = 1) => ({
    trigger,
    members: range(count),
    notionals: range(count).map(() => 1),
    nth,
    terms,
  });
  const rated = (count, more = () => ({})) =>
    range(count).map((place) => ({ id: `n${place}`, rating: `R${place % 3}`, ...more(place) }));
  const chainOf = (count, effect) =>
    range(count - 1).map((place) => ({ source: `n${place}`, target: `n${place + 1}`, effect }));
  const engineOf = (network, swap, numerics) =>
    answer(network, { kind: "swap", swap }, { paths: 1000, ...numerics })[0].engine;

  it("keeps a first jump exact on any number of linked names, and simulates a second default", () => {
    const network = networkOf({ generator: FOUR_GRADES, links: chainOf(300, { multiplier: 2 }) }, rated(300));
    expect(engineOf(network, basketOn(1, "DEFAULT"))).toBe("AFFINE");
    expect(engineOf(network, basketOn(3, "DEFAULT", 2))).toBe("JOINT_CHAIN");
    expect(engineOf(network, basketOn(300, "JUMP"))).toBe("FIRST_EVENT");
    expect(engineOf(network, basketOn(300, "DEFAULT", 2))).toBe("SIMULATION");
    expect(() => engineOf(network, basketOn(300, "DEFAULT", 2), { method: "EXACT" })).toThrow(/joint states/);
  });

  it("says why factors leave no exact engine", () => {
    const names = rated(2, (place) => ({ clock: on({ cycle: 1 }, place) }));
    const network = networkOf({ ...JUMPY, generator: FOUR_GRADES }, names);
    expect(() => engineOf(network, basketOn(2, "DEFAULT"), { method: "EXACT" })).toThrow(/multiples of one clock/);
  });

  it.each([
    ["DEFAULT", 1],
    ["DEFAULT", 3],
    ["DOWNGRADE", 4],
  ])("values independent names apart as the joint chain does: %s %i", (trigger, nth) => {
    const model = {
      generator: FOUR_GRADES,
      recovery: [0.6, 0.4, 0.1],
      discountCurve: [
        { time: 1, rate: 0.01 },
        { time: 2, rate: 0.04 },
      ],
    };
    const names = rated(7, (place) => ({ clock: { constant: 0.5 + place / 5 } }));
    const swap = { ...basketOn(6, trigger, nth), notionals: range(6).map((place) => 1 + place), seller: 6 };
    const apart = networkOf(model, names);
    const joined = networkOf(
      { ...model, links: [{ source: "n0", target: "n1", when: ["R0"], effect: { addHazard: 1e-15 } }] },
      names,
    );
    expect([engineOf(apart, swap), engineOf(joined, swap)]).toEqual(["INDEPENDENT", "JOINT_CHAIN"]);
    for (const kind of ["swap", "triggerCauses"])
      expectClose(exactly(apart, { kind, swap }), exactly(joined, { kind, swap }), 9);
  });

  it("simulates only the names that need it", () => {
    const names = rated(41, (place) => ({ sector: place < 40 ? "s" : undefined }));
    const network = networkOf(
      { generator: FOUR_GRADES, sectorEffects: [{ sector: "s", effect: { multiplier: 1.1 } }] },
      names,
    );
    const results = answer(network, { kind: "defaultProbabilities", names: [0, 40], horizon: 2 }, { paths: 1000 });
    expect(results.map(({ method }) => method)).toEqual(["MONTE_CARLO", "EXACT"]);
  });
});
