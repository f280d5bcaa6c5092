import fc from "fast-check";
import { expect, it } from "vitest";
import { ObligoError } from "../../src/common/errors.ts";
import { textsOf } from "../../src/common/notices.ts";
import { checkedModel, liborSpec, MERTON, NIG, simulate } from "../support/libor.ts";

function edited(edit, options) {
  const spec = structuredClone(liborSpec(options));
  edit(spec);
  return spec;
}

const crossed = (spec) => (spec.classes[0].discountFactors[5] *= 0.992);
const drivenBy = (piece) => (spec) => (spec.drivers[0].pieces = [piece]);

it.each([
  [/forward rate of class "B" from 2.5 to 3 is below that of "A"/, crossed],
  [/class "C" that matures at 3.*recovery/, (spec) => (spec.classes[2].recovery = 0.86)],
  [/"C": recovery must be below 1/, (spec) => (spec.classes[2].recovery = 1)],
  [
    /spread of class "A" from 0 to 0.5 is too thin.*intensity of -/,
    (spec) => (spec.generator.rates[0] = [-2, 0, 2, 0]),
  ],
  [/"A" changes rating 20 times a year/, (spec) => (spec.generator.rates[0] = [-20, 0, 20, 0])],
  [/spread of class "B" from 2.5 to 3 is too thin.*by time/, (spec) => (spec.classes[0].discountFactors[5] *= 0.9938)],
  [/drivers\[0\] from 0 to 0.5.*alpha/, drivenBy({ nig: { alpha: 2, beta: 0.5, delta: 1 } })],
  [/pieces\[0\]\.nig\.beta/, drivenBy({ nig: { alpha: 2, beta: 2, delta: 1 } })],
  [/Gauss rule/, drivenBy({ merton: { rate: 1e-4, mean: 0, standardDeviation: 30 } })],
  [/fractions/, (spec) => (spec.volatility = [[25]])],
  [/model.volatility needs one entry, or one for each of the 6/, (spec) => (spec.volatility = [[0.2], [0.2]])],
  [/model.volatility\[0\] needs one loading/, (spec) => (spec.volatility = [[0.2, 0.1]])],
  [/forward rate of 0 from 0 to 0.5/, (spec) => (spec.discountFactors[0] = 1)],
  [/model.tenor\[2\]/, (spec) => (spec.tenor[2] = 1)],
  [/lacks the rating "C"/, (spec) => spec.classes.pop()],
  [/unknown rating "D"/, (spec) => (spec.classes[0].rating = "D")],
  [/stepsPerPeriod/, (spec) => (spec.stepsPerPeriod = 0)],
  [/model.drivers is empty/, (spec) => (spec.drivers = [])],
])("refuses with %s", (message, edit) => {
  expect(() => checkedModel(edited(edit))).toThrow(message);
});

it("accepts crossed curves on request, warns, and still reprices them", () => {
  const { model, sample } = simulate({ ...edited(crossed), allowUnordered: true });
  const { value, standardError } = sample.bond(1, 6);
  expect(textsOf(model.warnings)).toEqual([expect.stringMatching(/class "B" from 2.5 to 3/)]);
  expect(Math.abs(value - model.classes[1].discountFactors[6])).toBeLessThan(4 * standardError);
});

it("takes the classes in any order", () => {
  expect(checkedModel(edited((spec) => spec.classes.reverse()))).toEqual(checkedModel(liborSpec()));
});

it("gives finite numbers or a refusal when any one number is replaced", () => {
  const numbersIn = (node) =>
    Object.entries(node).flatMap(([key, value]) =>
      typeof value === "number" ? [[node, key]] : typeof value === "object" ? numbersIn(value) : [],
    );
  const odd = fc.constantFrom(0, -1, 1e-300, 1e-9, 0.999999, 1, 3, 1e4, 1e300, -1e300);
  const options = { periods: 3, drivers: [{ ...MERTON, ...NIG }], allowUnordered: true };
  const outcome = (place, value) => {
    const spec = edited((spec) => {
      const numbers = numbersIn({ ...spec, generator: "" });
      const [node, key] = numbers[place % numbers.length];
      node[key] = value;
    }, options);
    try {
      const { sample } = simulate(spec, { paths: 20 });
      return JSON.stringify([sample.cdsPremium(2, 3), sample.bond(0, 3), sample.safeguards()]);
    } catch (error) {
      if (error instanceof ObligoError) return error.message;
      throw error;
    }
  };
  fc.assert(
    fc.property(fc.nat(1000), odd, (place, value) => void expect(outcome(place, value)).not.toMatch(/null|NaN/)),
    { numRuns: 500 },
  );
});
