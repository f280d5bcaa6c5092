// The first-event reduction, the two-name closed form and the joint chain.
import { range } from "../src/common/lists.ts";
import { bindGuarantees } from "../dist/model/guarantees.js";
import { applyScenario } from "../dist/model/scenario.js";
import { clientOf } from "../test/support/client.ts";
import { answer, BAO, cpuSeconds, EIGHT_GRADES, networkOf } from "./pricing-support.ts";
import { medianSeconds, report, timed, withServer } from "./support.ts";

const EXACT = { method: "EXACT" };
const terms = { maturity: 5, frequency: 4, spread: 0, accrued: true };

/** Seconds for the legs and every name's chance of being first, with 512 states of three outside names. */
function firstToJump(count) {
  const drivers = ["p", "q", "r"];
  const members = range(count).map((place) => ({
    id: `n${place}`,
    rating: `R${place % 7}`,
    clock: { constant: 0.5 + place / count },
  }));
  const links = [
    ...drivers.map((source, place) => ({ source, target: drivers[(place + 1) % 3], effect: { multiplier: 2 } })),
    ...members.flatMap(({ id }) =>
      drivers.map((source, place) => ({
        source,
        target: id,
        when: ["R5", "R6", "D"],
        effect: { multiplier: 1.2 + place / 5 },
      })),
    ),
  ];
  const names = [...members, ...drivers.map((id) => ({ id, rating: "R4" }))];
  const network = networkOf({ generator: EIGHT_GRADES, links, shortRate: { constant: 0.03 } }, names);
  const swap = { trigger: "JUMP", members: range(count), notionals: members.map(() => 1), nth: 1, terms };
  return ["swap", "triggerCauses"].map((kind) =>
    cpuSeconds(() => answer({ ...network }, { kind, swap }, EXACT), count > 1000 ? 1 : 10),
  );
}

const [[legs, causes], [largeLegs]] = [1000, 10_000].map(firstToJump);
report("First to jump on 1,000 names driven by three", 1000 * legs, "ms", { atMost: 100 });
report("Its triggeredBy", 1000 * causes, "ms");
report("On 10,000 names", largeLegs / legs, "times as long", { atMost: 12 });

const firms = networkOf(BAO.model, BAO.names);
const guaranty = { guarantees: bindGuarantees(firms, BAO.guarantees), maturity: 5 };
const scenarios = range(1000).map((step) => ({ contagionScale: step / 10 }));
const sweep = cpuSeconds(
  () => scenarios.map((scenario) => answer(applyScenario(firms, scenario), { kind: "guaranty", guaranty }, EXACT)),
  8,
);
report("The two-firm guaranty at 1,000 transfers", 1000 * sweep, "ms", { atMost: 200 });

await withServer(async ({ url }) => {
  const query = `query ($model: ModelInput!, $names: [NameInput!]!, $guarantees: [GuaranteeInput!]!, $scenarios: [ScenarioInput!]!) {
    pricer(model: $model, names: $names) { under(scenarios: $scenarios) { guaranty(guarantees: $guarantees, maturity: 5) { value { value } } } }
  }`;
  const seconds = await medianSeconds(() => clientOf(url).ask(query, { ...BAO, scenarios }), { warmUps: 5 });
  report("The same over HTTP", 1000 * seconds, "ms");
});

const ring = range(20).map((place) => ({ id: `n${place}`, clock: { constant: 0.02 + place / 500 } }));
const links = ring.map(({ id }, place) => ({ source: id, target: `n${(place + 1) % 20}`, effect: { multiplier: 2 } }));
const million = await timed(() =>
  answer(networkOf({ links }, ring), { kind: "defaultCount", names: range(20), horizon: 5 }, EXACT),
);
report("Default counts on a joint chain of 1,048,576 states", million, "s");
report("Peak memory", process.resourceUsage().maxRSS / 1000, "MB");
