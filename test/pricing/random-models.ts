import fc from "fast-check";
import { range } from "../../src/common/lists.ts";
import { tabulate } from "../../src/numerics/matrix.ts";
import { generatorOf, networkOf, on } from "./support.ts";

const between = (low, high) => fc.integer({ min: 0, max: 20 }).map((step) => low + ((high - low) * step) / 20);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const listOf = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });

const generators = (size) =>
  listOf(fc.oneof(fc.constant(0), between(0.05, 0.5), between(0.05, 0.5)), size * size).map((drawn) =>
    generatorOf(tabulate(size, size, (i, j) => (i === size - 1 ? 0 : drawn[size * i + j]))),
  );

const effects = (size) =>
  fc.record({
    generator: size > 2 ? maybe(generators(size)) : fc.constant(undefined),
    multiplier: maybe(between(0, 4)),
    addHazard: maybe(between(0, 0.4)),
    transfer: maybe(between(0, 4)),
  });

const factors = (id) =>
  fc.record({
    id: fc.constant(id),
    initial: between(0.2, 1.5),
    meanReversion: between(0, 1.5),
    level: between(0, 1),
    volatility: fc.oneof(fc.constant(0), between(0, 1)),
    jumps: maybe(between(0.1, 1).map((weight) => on({ shock: weight }).loadings)),
  });

const constantClocks = between(0.2, 1.2).map((constant) => ({ constant }));
const ownClocks = fc
  .tuple(between(0.1, 0.6), between(0, 0.6), between(0, 0.2))
  .map(([x, y, constant]) => on({ x, y }, constant));
const sharedClocks = between(0.3, 1.5).map((scale) => on({ x: 0.7 * scale }, 0.1 * scale));
const CLOCKS = { constant: constantClocks, own: ownClocks, shared: sharedClocks };

/** Networks of `names` names with `size` ratings, on constant clocks, on their `own`, or on multiples of a `shared` one. */
export function networks({ names: count, size, clocks = "constant", effect = effects(size), mostLinks = 5 }) {
  const ratings = range(size).map((place) => (place === size - 1 ? "D" : `R${place}`));
  const name = fc.record({
    rating: size > 2 ? fc.constantFrom(...ratings.slice(0, -1)) : fc.constant(undefined),
    sector: fc.constantFrom("s", "t"),
    clock: CLOCKS[clocks],
    notional: between(0.5, 3),
  });
  const link = fc.record({
    source: fc.nat(count - 1),
    step: fc.integer({ min: 1, max: Math.max(1, count - 1) }),
    when: size > 2 ? maybe(fc.subarray(ratings, { minLength: 1 })) : fc.constant(undefined),
    effect,
  });
  const links = fc.array(link, { maxLength: count > 1 ? mostLinks : 0 }).map((drawn) =>
    drawn.map(({ source, step, ...rest }) => ({
      source: `n${source}`,
      target: `n${(source + step) % count}`,
      ...rest,
    })),
  );
  const random = {
    jumpSources: fc.constant([{ id: "shock", rate: 0.5, meanSize: 0.8 }]),
    factors: fc.tuple(factors("x"), factors("y")),
    shortRate: between(0, 0.05).map((x) => on({ x }, 0.01)),
    discountCurve: maybe(
      fc.constant([
        { time: 1, rate: 0.01 },
        { time: 2.2, rate: 0.03 },
      ]),
    ),
  };
  const model = fc.record({
    generator: size > 2 ? generators(size) : fc.constant(undefined),
    recovery: listOf(between(0, 0.8), size - 1),
    links,
    guaranteeEffect: effect,
    sectorEffects: fc.array(fc.record({ sector: fc.constant("s"), effect }), { maxLength: mostLinks > 0 ? 1 : 0 }),
    ...(clocks === "constant" ? { shortRate: fc.record({ constant: between(-0.01, 0.08) }) } : random),
  });
  return fc.tuple(model, listOf(name, count)).map(([spec, names]) =>
    networkOf(
      spec,
      names.map((each, place) => ({ id: `n${place}`, ...each })),
    ),
  );
}

export const transfers = fc.record({ transfer: fc.oneof(fc.constant(1), between(0.99, 1.01), between(0, 5)) });
export const clockedEffects = fc.record({ multiplier: between(0, 3), transfer: maybe(between(0, 3)) });

export const swapsOn = (network, most = network.names.length) =>
  fc
    .record({
      trigger: fc.constantFrom("DEFAULT", "JUMP", "DOWNGRADE"),
      order: fc.shuffledSubarray(range(network.names.length), { minLength: network.names.length }),
      count: fc.integer({ min: 1, max: most }),
      pick: fc.nat(100),
      hasSeller: fc.boolean(),
      terms: fc.record({
        maturity: between(0.7, 4),
        frequency: fc.constantFrom(1, 4),
        spread: fc.constant(0.05),
        accrued: fc.boolean(),
      }),
    })
    .map(({ trigger, order, count, pick, hasSeller, terms }) => {
      const members = order.slice(0, count);
      const notionals = members.map((place) => network.names[place].notional);
      return {
        trigger,
        members,
        notionals,
        nth: 1 + (pick % count),
        seller: hasSeller ? order[count] : undefined,
        terms,
      };
    });
