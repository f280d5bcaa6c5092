import fc from "fast-check";
import { expect, it } from "vitest";
import { packSamples, unpackDistribution } from "../../../src/services/sweeps/packing.ts";

const bits = (numbers) => [...new BigUint64Array(Float64Array.from(numbers).buffer)];
const anyDouble = fc.double({ noNaN: true, noDefaultInfinity: true });
const amount = fc.tuple(fc.integer(), fc.nat(8)).map(([digits, decimals]) => Number(`${digits}e-${decimals}`));

it("gives back every bit of losses and weights, however they are cut into blocks", () => {
  const block = fc.oneof(...[anyDouble, amount].map((loss) => fc.array(fc.tuple(loss, anyDouble), { minLength: 1 })));
  fc.assert(
    fc.property(fc.array(block, { minLength: 1 }), (blocks) => {
      const column = (rows, place) => Float64Array.from(rows, (row) => row[place]);
      const packed = blocks.map((rows) => packSamples([{ losses: column(rows, 0), weights: column(rows, 1) }]));
      const { losses, weights } = unpackDistribution(packed);
      expect([bits(losses), bits(weights)]).toEqual([0, 1].map((place) => bits(column(blocks.flat(), place))));
    }),
  );
});

it.each([
  ["up to 100 defaults of equal size", 100, 0.6, 2],
  ["cents up to ten million", 1e9, 0.01, 4.5],
])("stores %s in few bytes", (_, values, unit, bytesPerPath) => {
  const counts = fc.sample(fc.noBias(fc.nat(values)), 10_000);
  const { losses } = packSamples([{ losses: Float64Array.from(counts, (count) => (count * unit).toPrecision(12)) }]);
  expect(losses.length / counts.length).toBeLessThan(bytesPerPath);
});
