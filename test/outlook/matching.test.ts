import fc from "fast-check";
import { expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { meanOf } from "../../src/outlook/count-law.ts";
import { matchByKinds } from "../../src/outlook/matching/by-kinds.ts";
import { matchByMessages } from "../../src/outlook/matching/by-messages.ts";
import { matchByNames } from "../../src/outlook/matching/by-names.ts";

const chanceOf = ({ first, chances }, count) => chances[count - first] ?? 0;

/** Over every way of giving the times from `time` on to different ones of `names`. */
const permanent = (names, time = 0) =>
  time === names[0]?.length || names.length === 0
    ? 1
    : sum(names.map((odds, place) => odds[time] * permanent(names.toSpliced(place, 1), time + 1)));

it("sums all assignments by either exact method, and the two give the same laws", () => {
  const weight = fc.double({ min: 0.01, max: 1, noNaN: true });
  const kind = fc.record({
    size: fc.integer({ min: 1, max: 3 }),
    odds: fc.tuple(weight, weight, weight).map((odds) => new Float64Array(odds)),
    chance: fc.constantFrom(0, 0.2, 0.7, 1),
  });
  fc.assert(
    fc.property(fc.array(kind, { minLength: 3, maxLength: 4 }), (kinds) => {
      const both = [matchByKinds(kinds), matchByNames(kinds)];
      const total = permanent(kinds.flatMap(({ size, odds }) => range(size).map(() => odds)));
      const [first, second] = both.map((matching) => matching.survivorCount(kinds.map(({ chance }) => chance)));
      for (const matching of both) expect(matching.logTotal).toBeCloseTo(Math.log(total), 12);
      expect(both[0].expect(1, [0.3, 1, 0], 0.4)).toBeCloseTo(both[1].expect(1, [0.3, 1, 0], 0.4), 12);
      for (const count of range(13)) expect(chanceOf(first, count)).toBeCloseTo(chanceOf(second, count), 12);
    }),
  );
});

// docs/methods.md quotes these bounds.
it.each([
  { names: 3000, defaults: 60, likelihood: 1e-3, chance: 1e-4 },
  { names: 300, defaults: 60, likelihood: 0.05, chance: 2e-3 },
  { names: 30, defaults: 15, likelihood: 0.2, chance: 0.02 },
  { names: 30, defaults: 30, likelihood: 2.5, chance: 0.02 },
])("approximates $defaults defaults among $names names by messages", ({ names, defaults, likelihood, chance }) => {
  const kinds = [0.02, 0.1, 0.3].map((clock) => ({
    size: names / 3,
    odds: Float64Array.from(range(defaults), (k) => clock * Math.exp(clock * 3 * (1 - k / defaults))),
  }));
  const [exact, approximate] = [matchByKinds(kinds), matchByMessages(kinds)];
  const early = range(defaults).map((k) => Number(k < defaults / 2));
  const [law, approximateLaw] = [exact, approximate].map((matching) => matching.survivorCount([0.04, 0.18, 0.45]));
  const misses = [
    ...range(3).map((kind) => approximate.expect(kind, early, 0.1) - exact.expect(kind, early, 0.1)),
    ...range(3).map(
      (kind) =>
        approximate.expect(
          kind,
          early.map(() => 1),
          0,
        ) -
        exact.expect(
          kind,
          early.map(() => 1),
          0,
        ),
    ),
    ...range(names).map((count) => chanceOf(approximateLaw, count) - chanceOf(law, count)),
  ];
  expect(Math.abs(approximate.logTotal - exact.logTotal)).toBeLessThan(likelihood);
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(chance);
  expect(Math.abs(meanOf(approximateLaw) - meanOf(law))).toBeLessThanOrEqual(chance * meanOf(law));
});
