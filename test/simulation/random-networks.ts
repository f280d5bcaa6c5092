// Small, lively networks with every part that the fast simulation takes.
import fc from "fast-check";
import { range } from "../../src/common/lists.ts";
import { buildModel } from "../../src/model/credit-model.ts";
import { closeRows } from "../../src/model/generator.ts";
import { bindNames } from "../../src/model/network.ts";
import { applyScenario } from "../../src/model/scenario.ts";

const RATINGS = ["A", "B", "C", "D"];
const GENERATOR = {
  ratings: RATINGS,
  rates: closeRows([
    [0, 0.5, 0.1, 0],
    [0.4, 0, 0.5, 0.08],
    [0.05, 0.6, 0, 0.5],
    [0, 0, 0, 0],
  ]),
};
const SIZE = 7;
const oneOf = fc.constantFrom;
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const place = fc.integer({ min: 0, max: SIZE - 1 });

const effect = fc.record({
  multiplier: oneOf(3, 1, 1.5, 12, 0.3, 0),
  addHazard: oneOf(0, 0.1, 0.6),
  transfer: oneOf(0, 0, 1.5),
  duration: oneOf(undefined, 0.15, 0.6),
});

const FACTORS = {
  jumpSources: [{ id: "shock", rate: 0.7, meanSize: 0.5 }],
  factors: [
    { id: "x", initial: 1.5, meanReversion: 1, level: 0.8, volatility: 0.7 },
    { id: "y", initial: 0.5, meanReversion: 2, level: 0.5, jumps: [{ on: "shock", weight: 1 }] },
  ],
  clock: { constant: 0.2, loadings: [{ on: "x", weight: 0.8 }] },
  sectorClocks: [{ sector: "T", clock: { loadings: [{ on: "y", weight: 1.2 }] } }],
};

const DEPENDENCE = {
  none: fc.record({ stress: oneOf(undefined, { constant: 1.5 }) }),
  factors: fc.constant(FACTORS),
  stress: oneOf("x", "y").map((on) => ({ ...FACTORS, stress: { constant: 0.2, loadings: [{ on, weight: 0.9 }] } })),
  copula: fc.record({
    copula: fc.record({
      correlation: oneOf(0.3, 0, 0.9, 1),
      sectorCorrelation: oneOf(1, 0.4),
      degreesOfFreedom: oneOf(undefined, 3),
      sectors: oneOf(undefined, [{ sector: "T", correlation: 0.6 }]),
    }),
  }),
};

export const DEPENDENCES = Object.keys(DEPENDENCE);

export const randomCases = (dependence) =>
  fc.record({
    rated: fc.boolean(),
    common: DEPENDENCE[dependence],
    names: fc.array(
      fc.record({
        grade: oneOf(0, 1, 2, 0, 1, 2, 0, 1, 2, 3),
        sector: oneOf("S", "T"),
        group: oneOf(undefined, "G", "H"),
        stepped: oneOf(false, false, false, true),
      }),
      { minLength: SIZE, maxLength: SIZE },
    ),
    links: fc.array(
      fc.record({
        source: place,
        ahead: fc.integer({ min: 1, max: SIZE - 1 }),
        effect,
        until: oneOf(undefined, undefined, 0.5),
      }),
      { maxLength: 14, size: "max" },
    ),
    sectorEffects: fc.array(fc.record({ sector: oneOf("S", "T"), effect, compounds: fc.boolean() }), { maxLength: 2 }),
    groupEffect: maybe(effect),
    scenario: oneOf({}, { obligorShocks: [{ obligor: "n0", clockScale: 4 }], downgradeScale: 0.7 }),
    horizon: oneOf(1, 2),
  });

/** Every default is timed. */
export function requestOf({ rated, common, names, links, sectorEffects, groupEffect, scenario, horizon }) {
  const model = buildModel({
    ...common,
    generator: rated ? GENERATOR : undefined,
    links: links.map(({ source, ahead, effect }) => ({
      source: `n${source}`,
      target: `n${(source + ahead) % SIZE}`,
      effect,
    })),
    sectorEffects,
    groupEffect,
  });
  const specs = range(SIZE).map((at) => {
    const { grade, sector, group } = names[at];
    return {
      id: `n${at}`,
      sector,
      group,
      ...(rated ? { rating: RATINGS[grade] } : { pd: [0.03, 0.1, 0.3, 1][grade] }),
    };
  });
  const bound = bindNames(model, specs);
  const stepsOf = ({ constant }) =>
    [0.5, 2].map((scale, step) => ({ until: 0.4 * (step + 1), constant: scale * constant }));
  const reference = {
    ...bound,
    names: bound.names.map((name, at) => (names[at].stepped ? { ...name, clockSteps: stepsOf(name.clock) } : name)),
    links: bound.links.map((link, at) => ({ ...link, until: links[at].until })),
  };
  const [timed, exposures] = [new Uint8Array(SIZE).fill(1), new Float64Array(SIZE).fill(1)];
  const network = applyScenario(reference, scenario);
  return { network, reference, horizon, timed, exposures, dates: [0.5], migrations: false, lastRatings: true };
}
