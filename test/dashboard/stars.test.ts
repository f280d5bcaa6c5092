import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { layOutRings } from "../../src/dashboard/views/risk/layout.ts";
import { largestStars, MOST_ON_RING, withGroups } from "../../src/dashboard/views/risk/stars.ts";

describe("the network's layout", () => {
  it("starts with the obligor whose ties carry most, whichever way they point", () => {
    const ties = [
      { source: "a", target: "b", exposure: 5 },
      { source: "x", target: "guarantor", exposure: 3 },
      { source: "y", target: "guarantor", exposure: 3 },
    ];
    expect(largestStars(ties, 9)).toEqual([
      { hub: "guarantor", ring: ["x", "y"] },
      { hub: "a", ring: ["b"] },
    ]);
  });

  it("draws a hub's group even beside many guarantees, and a group with no other tie by itself", () => {
    const debtors = Array.from({ length: MOST_ON_RING }, (_, place) => `debtor ${place}`);
    const groups = [
      ["sister", "hub"],
      ["parent", "daughter"],
    ];
    expect(withGroups([{ hub: "hub", ring: debtors }], groups, 6)).toEqual([
      { hub: "hub", ring: [...debtors.slice(0, -1), "sister"] },
      { hub: "parent", ring: ["daughter"] },
    ]);
  });

  it("gives each obligor that it draws a place of its own, even with loops and repeated ties", () => {
    const obligor = fc.nat(25).map(String);
    fc.assert(
      fc.property(
        fc.array(fc.record({ source: obligor, target: obligor, exposure: fc.nat(9) }), { size: "medium" }),
        (ties) => {
          const stars = withGroups(
            largestStars(ties, 6),
            [
              ["0", "1", "30"],
              ["31", "32"],
            ],
            9,
          );
          const points = [...layOutRings(stars, String, 600).places.values()].map(
            ({ x, y }) => `${Math.round(x)} ${Math.round(y)}`,
          );
          expect(new Set(points).size).toBe(stars.flatMap(({ hub, ring }) => [hub, ...ring]).length);
        },
      ),
    );
  });
});
