import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { sharedWorths } from "../../src/pricing/contracts/guaranty.ts";
import { oddsRatios } from "../../src/pricing/contracts/probabilities.ts";
import { Simulation } from "../../src/pricing/paths/simulation.ts";
import { networks } from "./random-models.ts";
import { answer, exactly, expectClose, FOUR_GRADES, JUMPY, networkOf } from "./support.ts";

const GUARANTEES = [
  { debtor: 0, guarantor: 1, share: 0.5 },
  { debtor: 1, guarantor: 2, share: 1 },
  { debtor: 2, guarantor: 1, share: 0.7 },
  { debtor: 0, guarantor: 2, share: 0.3 },
];
const guaranty = { guarantees: GUARANTEES, maturity: 2 };

const BOOK = networkOf(
  {
    ...JUMPY,
    generator: FOUR_GRADES,
    links: [{ source: "n2", target: "n7", when: ["R2", "D"], effect: { multiplier: 2 } }],
    guaranteeEffect: { multiplier: 2, addHazard: 0.1, transfer: 0.5 },
    sectorEffects: [{ sector: "s", effect: { multiplier: 1.3, addHazard: 0.01 } }],
  },
  range(8).map((place) => ({ id: `n${place}`, rating: `R${place % 3}`, sector: place % 2 ? "s" : undefined })),
);
const totalsOf = (claims) => Array.from(new Simulation(claims).run(1, [0, 1000]));

describe("shortcuts in simulation", () => {
  it("lose nothing by running a path again only without the guarantees that were called on it", () => {
    const claims = sharedWorths(BOOK, guaranty, range(4)).claims([]);
    expectClose(totalsOf(claims), totalsOf(claims.map((claim) => ({ ...claim, variantOf: undefined }))), 8);
  });

  it("lose nothing by ending a path of odds ratios at its second default", () => {
    const [claim] = oddsRatios(BOOK, [1, 2, 5], 2).claims([1, 2, 5]);
    const [short, full] = [claim, { ...claim, mostDefaults: undefined }].map((each) => totalsOf([each]));
    expect(Math.min(...full)).toBeGreaterThan(5);
    short.forEach((count, place) => expect(Math.abs(count - full[place])).toBeLessThan(4 * Math.sqrt(full[place])));
  });

  it("give each guarantee's exact worth, within its error", () => {
    const holds = (network) =>
      answer(
        network,
        { kind: "sharedWorths", guaranty, indexes: range(4) },
        { method: "MONTE_CARLO", paths: 4000 },
      ).forEach(({ value, standardError }, index) => {
        const [truth] = exactly(network, { kind: "guaranteeWorth", guaranty, index });
        expect(Math.abs(value - truth)).toBeLessThanOrEqual(4.5 * standardError + 1e-12);
      });
    fc.assert(fc.property(networks({ names: 3, size: 3 }), holds), { numRuns: 10, endOnFailure: true });
  });
});
