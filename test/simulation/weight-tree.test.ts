import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { WeightTree } from "../../src/simulation/chain/look-ahead/sectors/weight-tree.ts";

describe("a tree of weights", () => {
  it("draws each place in proportion to its weight, after huge weights have come and gone", () => {
    const lists = fc.array(fc.nat(5), { minLength: 1, maxLength: 20 }).filter((weights) => sum(weights) > 0);
    fc.assert(
      fc.property(lists, (weights) => {
        const tree = new WeightTree(weights.map(() => 1e100));
        weights.forEach((weight, place) => tree.set(place, weight));
        const counts = weights.map(() => 0);
        for (const step of range(tree.total)) counts[tree.draw((step + 0.5) / tree.total)]++;
        expect(counts).toEqual(weights);
      }),
    );
  });
});
