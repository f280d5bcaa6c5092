import { beforeAll, expect, it } from "vitest";
import { useServer } from "../support/server.ts";
import { GENERATOR, madeUpPositions, saveBook } from "../support/sweeps.ts";

const server = useServer();

const QUERY = `query ($key: ID!, $input: RiskInput!, $scenario: ScenarioInput, $shock: ShockInput!, $from: Float,
  $to: Float!, $measure: RiskMeasure!, $level: Float, $loss: Float, $limit: Float!) {
  portfolio(key: $key) {
    reverseStress(input: $input, scenario: $scenario, shock: $shock, from: $from, to: $to, measure: $measure,
      level: $level, loss: $loss, limit: $limit) {
      outcome size { value standardError } scenario { clockScale } trials { size value } warnings
      risk { expectedLoss { value } }
    } } }`;

const HAZARD = 0.1;
const PATHS = 20_000;
/** One name that loses 1 at default. */
const usual = {
  key: "one",
  input: { model: { clock: { constant: HAZARD } }, numerics: { paths: PATHS } },
  shock: { field: "CLOCK_SCALE" },
  to: 20,
  measure: "EXPECTED_LOSS",
  limit: 0.3,
};
const search = async (more) => (await server.ask(QUERY, { ...usual, ...more })).portfolio.reverseStress;

beforeAll(async () => {
  await saveBook(server, "one", [{ obligor: "x", exposure: 2, recovery: 0.5 }]);
  await saveBook(server, "book", madeUpPositions(30));
});

it.each([
  { measure: "EXPECTED_LOSS", limit: 0.3 },
  { measure: "VALUE_AT_RISK", level: 0.7, limit: 1 },
  { measure: "EXPECTED_SHORTFALL", level: 0.4, limit: 0.5 },
  { measure: "PROBABILITY_OF_LOSS_ABOVE", loss: 0.5, limit: 0.3 },
])("finds the closed form's size and error for $measure", async (goal) => {
  // Each goal is met when the default probability 1 − exp(−hazard · size) is 0.3.
  const { outcome, size, scenario, risk } = await search(goal);
  const standardError = Math.sqrt((0.3 * 0.7) / PATHS) / (HAZARD * 0.7);
  expect(outcome).toBe("REACHED");
  expect(Math.abs(size.value + Math.log(0.7) / HAZARD)).toBeLessThan(4 * standardError);
  expect(Math.abs(size.standardError / standardError - 1)).toBeLessThan(0.15);
  expect(scenario.clockScale).toBe(size.value);
  expect(risk.expectedLoss.value).toBeCloseTo(0.3, 3);
});

it("searches downwards, on top of a scenario", async () => {
  const { size } = await search({
    scenario: { defaulted: ["x"] },
    shock: { field: "RECOVERY_SHIFT" },
    to: -1,
    limit: 1.5,
  });
  expect(size.value).toBeCloseTo(-0.25, 4);
  expect(size.standardError).toBe(0);
});

it("finds the first whole notch that is enough", async () => {
  const input = { model: { generator: GENERATOR }, asOf: "2026-01-01", numerics: { paths: 2000 } };
  const { size, trials } = await search({
    key: "book",
    input,
    shock: { field: "NOTCHES" },
    from: -2,
    to: 9,
    limit: 350,
  });
  const valueAt = (notches) => trials.find((trial) => trial.size === notches).value;
  expect(size).toEqual({ value: 1, standardError: 0 });
  expect([valueAt(0) < 350, valueAt(1) >= 350]).toEqual([true, true]);
});

it("says when the limit lies outside the range, or the shock goes the wrong way", async () => {
  expect(await search({ limit: 0.01 })).toMatchObject({ outcome: "ALREADY_REACHED", size: { value: 1 } });
  expect(await search({ to: 2 })).toMatchObject({ outcome: "NOT_REACHED", size: null, scenario: { clockScale: 2 } });
  expect((await search({ to: 0.1 })).warnings.join()).toMatch(/measure falls/);
  const { value } = (await search({ to: 2 })).trials[1];
  expect((await search({ to: 2, limit: value + 0.001 })).warnings.join()).toMatch(/At 2 .* two standard errors/);
});

it.each([
  [{ to: 1 }, /from and to are both 1/],
  [{ to: -1 }, /clockScale must be between/],
  [{ level: 0.99 }, /level does not apply/],
  [{ measure: "VALUE_AT_RISK" }, /needs a level/],
  [{ measure: "PROBABILITY_OF_LOSS_ABOVE" }, /needs a loss/],
  [{ measure: "PROBABILITY_OF_LOSS_ABOVE", loss: 0.5, limit: 5 }, /limit must be a fraction.*0.05/],
  [{ shock: { field: "NOTCHES" }, to: 1.5 }, /whole number/],
])("refuses %j", async (more, message) => {
  expect(await server.refusal(QUERY, { ...usual, ...more })).toMatch(message);
});
