import gammaln from "@stdlib/math-base-special-gammaln";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { expm } from "../../src/numerics/matrix.ts";
import { countBy, defaultOf, namesAt, outlookOf, RATED, REGIMES } from "../support/outlook.ts";

describe("Proposition 1.2 of Bielecki and Rutkowski", () => {
  const [lambda1, lambda2, alpha1, alpha2, t, T] = [0.04, 0.07, 0.15, 0.2, 2, 6];
  const lambda = lambda1 + lambda2;
  const links = [
    { source: "n1", target: "n0", effect: { addHazard: alpha1 - lambda1 } },
    { source: "n0", target: "n1", effect: { addHazard: alpha2 - lambda2 } },
  ];
  const bond = (...sightings) => {
    const request = { model: { links }, names: namesAt([lambda1, lambda2]), evidence: { now: t, sightings } };
    return 1 - outlookOf(request, defaultOf(0, T)).values[0];
  };
  const survival = (time) =>
    (lambda2 * Math.exp(-alpha1 * time) + (lambda1 - alpha1) * Math.exp(-lambda * time)) / (lambda - alpha1);
  const secondDefaulted = { name: "n1", defaultedAt: 1.3 };

  it("with both firms observed", () => {
    expect(bond()).toBeCloseTo(survival(T - t), 13);
    expect(bond(secondDefaulted)).toBeCloseTo(Math.exp(-alpha1 * (T - t)), 13);
  });

  it("with only the other firm observed", () => {
    const unseen = { name: "n0", aliveAt: 0 };
    const gap = lambda - alpha2;
    expect(bond(unseen)).toBeCloseTo((gap * survival(T - t)) / (lambda1 * Math.exp(gap * t) + lambda2 - alpha2), 13);
    expect(bond(unseen, secondDefaulted)).toBeCloseTo(
      (gap * lambda2 * Math.exp(-alpha1 * (T - 1.3))) /
        (lambda1 * alpha2 * Math.exp(gap * 1.3) + lambda * (lambda2 - alpha2)),
      13,
    );
  });

  it("with only the issuer observed", () => {
    expect(bond({ name: "n1", aliveAt: 0 })).toBeCloseTo(survival(T) / survival(t), 13);
  });
});

describe("an effect so strong that the chain is stiff", () => {
  const [own, source, added] = [0.04, 0.07, 1e6];
  const model = { links: [{ source: "n1", target: "n0", effect: { addHazard: added } }] };
  const outlookWith = (evidence, question) => outlookOf({ model, names: namesAt([own, source]), evidence }, question);

  it("gives the two-firm law", () => {
    const survival = (added * Math.exp(-(own + source) * 4)) / (added - source);
    expect(outlookWith({ now: 1 }, defaultOf(0, 5)).values[0]).toBeCloseTo(1 - survival, 8);
  });

  it("keeps the likelihood of evidence that is all but impossible", () => {
    const { logLikelihood } = outlookWith({ now: 2, sightings: [{ name: "n1", defaultedAt: 1 }] }, defaultOf(0, 3));
    expect(logLikelihood).toBeCloseTo(Math.log(source) - source - 2 * own - added, 4);
  });
});

describe("a gamma scale without ratings has a gamma posterior", () => {
  const cases = [1e-18, 1e-9, 1e-3, 0.5, 20, 1000].flatMap((variance) =>
    [0, 1, 600].map((defaults) => [variance, defaults]),
  );

  it.each(cases)("at a variance of %d with %d defaults", (gammaVariance, defaults) => {
    const clocks = range(2000).map((place) => 0.01 + place / 1e5);
    const sightings = range(defaults).map((place) => ({ name: `n${place + 1}`, defaultedAt: (2 * place + 1) / 600 }));
    const request = { names: namesAt(clocks), hidden: { gammaVariance }, evidence: { now: 2, sightings } };
    const { values, expectedClockScale, logLikelihood } = outlookOf(request, defaultOf(0, 30));

    const exposure = sum(clocks.map((clock, place) => clock * (sightings[place - 1]?.defaultedAt ?? 2)));
    const [shape, rate] = [1 / gammaVariance + defaults, 1 / gammaVariance + exposure];
    const ofDefaults = sum(range(defaults).map((k) => Math.log(clocks[k + 1] * (1 + k * gammaVariance))));
    expect(expectedClockScale / (shape / rate)).toBeCloseTo(1, 10);
    expect(values[0] / -Math.expm1(-shape * Math.log1p((28 * clocks[0]) / rate))).toBeCloseTo(1, 8);
    expect(logLikelihood).toBeCloseTo(ofDefaults - shape * Math.log1p(exposure * gammaVariance), 8);
  });

  it("and makes the count of a large pool beta-binomial", () => {
    // exp(−z) is uniform for a variance of 1, and has the beta law (2, 1) after one name has lasted a unit of time.
    const size = 500;
    const names = namesAt(range(size + 1).map(() => 0.5));
    const sightings = names.map(({ id }, place) => ({ name: id, aliveAt: place === 0 ? 2 : 0 }));
    const { values } = outlookOf({ names, hidden: { gammaVariance: 1 }, evidence: { now: 0, sightings } }, countBy(2));
    range(size + 1).forEach((count) =>
      expect(values[count]).toBeCloseTo((2 * (size - count + 1)) / ((size + 1) * (size + 2)), 11),
    );
  });
});

it("weighs regimes by the normal density of the signal and the beta density of a recovery", () => {
  const evidence = { now: 2, signal: -0.7, sightings: [{ name: "n0", defaultedAt: 1.5, recovery: 0.2 }] };
  const request = { names: namesAt([0.1, 0.05]), hidden: { regimes: REGIMES }, evidence };
  const { regimeProbabilities, logLikelihood, values } = outlookOf(
    request,
    defaultOf(0, 5, true),
    defaultOf(1, 5, true),
  );
  const weights = REGIMES.map(({ probability, clockScale, signalDrift, recoveryBeta: [a, b] }) => {
    const signal = Math.exp(-((-0.7 - 2 * signalDrift) ** 2) / 4) / Math.sqrt(4 * Math.PI);
    const recovery = 0.2 ** (a - 1) * 0.8 ** (b - 1) * Math.exp(gammaln(a + b) - gammaln(a) - gammaln(b));
    return probability * signal * recovery * 0.1 * clockScale * Math.exp(-clockScale * 0.25);
  });
  const losses = REGIMES.map(({ clockScale, recoveryBeta: [a, b] }) => (-Math.expm1(-0.15 * clockScale) * b) / (a + b));
  expect(logLikelihood).toBeCloseTo(Math.log(sum(weights)), 12);
  expect(regimeProbabilities[1]).toBeCloseTo(weights[1] / sum(weights), 12);
  expect(values[0]).toBeCloseTo(0.8, 14);
  expect(values[1]).toBeCloseTo((weights[0] * losses[0] + weights[1] * losses[1]) / sum(weights), 12);
});

it.each([1e-6, 1, 150])("follows the matrix exponential for a rated name at a clock of %d", (constant) => {
  const request = {
    model: { generator: RATED },
    names: [{ id: "a", rating: "A", clock: { constant } }],
    evidence: { now: 3 },
  };
  const { values, logLikelihood } = outlookOf(request, defaultOf(0, 3.5));
  const live = expm(RATED.rates, 3 * constant)[0].slice(0, 3);
  const later = expm(RATED.rates, 0.5 * constant);
  expect(logLikelihood).toBeCloseTo(Math.log(sum(live)), 10);
  expect(values[0] / (sum(live.map((mass, rating) => mass * later[rating][3])) / sum(live))).toBeCloseTo(1, 10);
});

it("keeps evidence whose probability is far below the smallest number", () => {
  const links = [{ source: "n1", target: "n0", effect: { multiplier: 2 } }];
  const linked = outlookOf({ model: { links }, names: namesAt([300, 200]), evidence: { now: 4 } });
  expect(linked.logLikelihood).toBeCloseTo(-2000, 8);
});

it("finds every default of a linked group that fell within a moment", () => {
  const names = namesAt(range(12).map(() => 0.01)).map((name) => ({ ...name, sector: "s" }));
  const model = { sectorEffects: [{ sector: "s", effect: { multiplier: 2 } }] };
  const sightings = names.map(({ id }) => ({ name: id, defaultedBy: 1e-9 }));
  const { logLikelihood } = outlookOf({ model, names, evidence: { now: 1e-9, sightings } });
  expect(logLikelihood).toBeCloseTo(12 * Math.log(1e-11) + 66 * Math.LN2, 6);
});
