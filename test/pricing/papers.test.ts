import { describe, expect, it } from "vitest";
import { bindGuarantees } from "../../src/model/guarantees.ts";
import { applyScenario } from "../../src/model/scenario.ts";
import { answer, BAO, exactly, expectClose, networkOf, on } from "./support.ts";

const pair = (first, second, links, more) =>
  networkOf({ links, ...more }, [
    { id: "a", clock: { constant: first } },
    { id: "b", clock: { constant: second } },
  ]);
const raises = (source, target, addHazard) => ({ source, target, effect: { addHazard } });

describe("Bielecki and Rutkowski", () => {
  const [first, second, time] = [0.04, 0.07, 6];

  it.each([0.15, first])("gives Jarrow and Yu's bond on a secondary firm whose hazard rises by %d", (rise) => {
    const network = pair(first, second, [raises("a", "b", rise)], { shortRate: { constant: 0.02 }, recovery: [0.3] });
    const survival =
      rise === first
        ? (1 + first * time) * Math.exp(-(first + second) * time)
        : (first * Math.exp(-(second + rise) * time) - rise * Math.exp(-(first + second) * time)) / (first - rise);
    const terms = { maturity: time, coupon: 0, frequency: 1, recoveryOf: "TREASURY" };
    expectClose(
      exactly(network, { kind: "bond", name: 1, terms }),
      [Math.exp(-0.02 * time) * (0.3 + 0.7 * survival)],
      12,
    );
  });

  it("gives Kusuoka's survival probabilities under looping defaults", () => {
    const [firstAfter, secondAfter] = [0.2, 0.3];
    const network = pair(first, second, [raises("b", "a", firstAfter - first), raises("a", "b", secondAfter - second)]);
    const survival = (own, other, after) =>
      (other * Math.exp(-after * time) + (own - after) * Math.exp(-(own + other) * time)) / (own + other - after);
    const expected = [1 - survival(first, second, firstAfter), 1 - survival(second, first, secondAfter)];
    expectClose(exactly(network, { kind: "defaultProbabilities", names: [0, 1], horizon: time }), expected, 13);
  });
});

describe("Bao, Li and Liu", () => {
  const benchmark = networkOf(BAO.model, BAO.names);
  const guarantees = bindGuarantees(benchmark, BAO.guarantees);
  const withTransfer = (transfer, network = benchmark) => applyScenario(network, { contagionScale: transfer / 0.5 });
  const law = (kind, network) => exactly(network, { kind, names: [0, 1], horizon: 5, guarantees });
  const joint = (transfer, network) => law("noneAndAll", withTransfer(transfer, network))[1];

  it("gives the printed probabilities", () => {
    expectClose(law("defaultProbabilities", withTransfer(0)), [0.1042, 0.1523], 4);
    expectClose([joint(0), joint(0.5)], [0.0233, 0.038], 4);
    expect(answer(benchmark, { kind: "noneAndAll", names: [0, 1], horizon: 5, guarantees })[1].engine).toBe(
      "CLOSED_FORM",
    );
  });

  it("gives the printed rises in the joint probability", () => {
    expectClose(
      [10, 15, 50].map((transfer) => 100 * (joint(transfer) / joint(0) - 1)),
      [491.7, 575.35, 771.97],
      2,
    );
  });

  it("gives the printed joint probabilities for independent and for equal intensities", () => {
    const loaded = (x) =>
      networkOf(BAO.model, [
        { id: "A", clock: on({ x, z: 1 - x }) },
        { id: "B", clock: on({ x: 1 - x, z: x }) },
      ]);
    expectClose([joint(0.5, loaded(1)), joint(0.5, loaded(0.5))], [0.0344, 0.04], 4);
  });

  it("is smooth through a transfer of 1", () => {
    // A cubic through four points well away from 1 is right to 1e-11 between them.
    const nodes = [0.98, 0.99, 1.01, 1.02];
    const cubic = (x) =>
      nodes.reduce(
        (total, node) =>
          total +
          nodes.reduce((term, other) => (other === node ? term : (term * (x - other)) / (node - other)), joint(node)),
        0,
      );
    const near = [0.9949, 0.996, 1 - 1e-9, 1, 1 + 1e-13, 1.004];
    expectClose(
      near.map((transfer) => joint(transfer)),
      near.map(cubic),
      10,
    );
  });
});
