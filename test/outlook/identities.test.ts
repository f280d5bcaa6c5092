import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ObligoError } from "../../src/common/errors.ts";
import { range, sum } from "../../src/common/lists.ts";
import { gaussLegendre } from "../../src/numerics/quadrature.ts";
import { countBy, defaultOf, namesAt, outlookOf, RATED, REGIMES } from "../support/outlook.ts";
import { expectClose } from "../pricing/support.ts";

const HIDDEN = [undefined, { regimes: REGIMES }, { gammaVariance: 0.8 }];

describe.each(HIDDEN)("under the hidden state %j", (hidden) => {
  it("an outlook, averaged over the evidence that can come next, is today's", () => {
    const model = {
      generator: RATED,
      links: [
        { source: "b", target: "a", when: ["C", "D"], effect: { multiplier: 3 } },
        { source: "a", target: "b", effect: { addHazard: 0.1, transfer: 0.5 } },
      ],
    };
    const names = [
      { id: "a", rating: "B" },
      { id: "b", rating: "C" },
      { id: "c", rating: "B" },
    ];
    const lagging = [
      { name: "a", aliveAt: 0.5 },
      { name: "c", defaultedAt: 0.7 },
    ];
    const at = (now, ...sightings) =>
      outlookOf(
        { model, names, hidden, evidence: { now, sightings: [...lagging, ...sightings] } },
        defaultOf(0, 4),
        countBy(2),
      );
    const today = at(1);
    const { nodes, weights } = gaussLegendre(8);
    // By time 2, b has either lasted or defaulted at some time between.
    const outcomes = [[1, at(2)], ...nodes.map((node, k) => [weights[k], at(2, { name: "b", defaultedAt: 1 + node })])];
    const mean = (read) =>
      sum(outcomes.map(([weight, next]) => weight * Math.exp(next.logLikelihood - today.logLikelihood) * read(next)));
    expect(mean(() => 1)).toBeCloseTo(1, 9);
    expect(mean((next) => next.expectedClockScale)).toBeCloseTo(today.expectedClockScale, 9);
    expectClose(
      today.values.map((_, place) => mean((next) => next.values[place])),
      today.values,
      9,
    );
  });

  it.each([{}, { generator: RATED }])(
    "in an exchangeable pool, names add nothing to the times of defaults: %j",
    (model) => {
      const [size, times] = [300, range(40).map((k) => (k + 1) / 21)];
      const names = range(size).map((place) => ({
        id: `n${place}`,
        ...(model.generator ? { rating: "B" } : { pd: 0.05 }),
      }));
      const sightings = times.map((defaultedAt, place) => ({ name: `n${place}`, defaultedAt }));
      const given = (evidence) =>
        outlookOf({ model, names, hidden, evidence: { now: 2, ...evidence } }, defaultOf(299, 3), countBy(3));
      const [named, unnamed] = [given({ sightings }), given({ unnamedDefaults: times })];
      expect(unnamed.logLikelihood - named.logLikelihood).toBeCloseTo(sum(times.map((_, k) => Math.log(size - k))), 8);
      expect(unnamed.values[0]).toBeCloseTo(40 / size + (1 - 40 / size) * named.values[0], 10);
      expectClose(unnamed.values.slice(1), named.values.slice(1), 10);
    },
  );
});

describe("on random evidence", () => {
  const time = fc.integer({ min: 1, max: 8 }).map((step) => step / 2);
  const sighting = fc.oneof(
    fc.constant(undefined),
    fc.constant(undefined),
    fc.record({ aliveAt: fc.oneof(time, fc.constant(0)) }),
    fc.record({ defaultedAt: time }),
    time.chain((aliveAt) => time.map((span) => ({ aliveAt: aliveAt - 0.5, defaultedBy: aliveAt + span }))),
  );
  const name = fc.record({
    rating: fc.constantFrom("A", "B", "C", "C", "D"),
    constant: fc.constantFrom(0.5, 1.3),
    sighting,
  });
  const cases = fc.record({
    members: fc.array(name, { minLength: 2, maxLength: 3 }),
    unnamed: fc.subarray([0.5, 1.2, 2]),
    hidden: fc.constantFrom(...HIDDEN),
    by: time,
  });

  it("the products over independent names agree with the filter on their joint chain", () => {
    const agree = ({ members, unnamed, hidden, by }) => {
      const names = members.map(({ rating, constant }, place) => ({
        id: `n${place}`,
        rating,
        sector: "s",
        clock: { constant },
      }));
      const live = members
        .map((member, place) => ({ ...member, name: `n${place}` }))
        .filter(({ rating }) => rating !== "D");
      const sightings = live.flatMap(({ name, sighting }) => (sighting ? { name, ...sighting } : []));
      const evidence = { now: 2, sightings, unnamedDefaults: unnamed.slice(0, live.length - sightings.length) };
      const questions = [
        defaultOf(0, by),
        defaultOf(1, by, true),
        countBy(by),
        countBy(2 + by, 2),
        { meanCountBy: by },
      ];
      // An effect too small to matter still calls for the joint chain.
      const [alone, linked] = [1, 1 + 1e-14].map((multiplier) => {
        const model = {
          generator: RATED,
          recovery: [0.6, 0.4, 0.1],
          sectorEffects: [{ sector: "s", effect: { multiplier } }],
        };
        const { values, logLikelihood, expectedClockScale } = outlookOf(
          { model, names, hidden, evidence },
          ...questions,
        );
        return [...values, logLikelihood, expectedClockScale];
      });
      expectClose(alone, linked, 10);
    };
    fc.assert(fc.property(cases, agree), { numRuns: 60 });
  });
});

it("gives probabilities or a refusal for extreme numbers", () => {
  const odd = (...values) => fc.constantFrom(0, 1e-300, 1e-9, 1, ...values);
  const extremes = fc.record({
    clocks: fc.array(odd(0.1, 1e6), { minLength: 3, maxLength: 3 }),
    now: odd(200),
    share: odd(0.5),
    hidden: fc.oneof(
      fc.record({ gammaVariance: odd(1000) }),
      odd(1e6).map((clockScale) => ({ regimes: [{ ...REGIMES[0], clockScale }, REGIMES[1]] })),
    ),
    kind: fc.constantFrom("defaultedAt", "defaultedBy", "aliveAt", "unnamed"),
    generator: fc.constantFrom(undefined, RATED),
  });
  const check = ({ clocks, now, share, hidden, kind, generator }) => {
    const names = namesAt(clocks).map((name) => ({ ...name, rating: generator && "A" }));
    const news =
      kind === "unnamed"
        ? { unnamedDefaults: [share * now, now] }
        : { sightings: [{ name: "n0", [kind]: share * now }] };
    try {
      const request = { model: { generator }, names, hidden, evidence: { now, ...news } };
      const { values, logLikelihood, expectedClockScale } = outlookOf(request, defaultOf(0, 200), countBy(200));
      expect(logLikelihood + expectedClockScale).toSatisfy(Number.isFinite);
      expect(values[0]).toSatisfy((value) => value >= 0 && value < 1 + 1e-6);
      expect(sum(values.slice(1))).toBeCloseTo(1, 6);
    } catch (error) {
      if (!(error instanceof ObligoError)) throw error;
    }
  };
  fc.assert(fc.property(extremes, check), { numRuns: 300 });
});
