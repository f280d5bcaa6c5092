// Refuses bad scenarios at a cost that does not grow with the book.
import { checkLabel } from "../../common/checks.ts";
import { listSome, ObligoError, inQuotes } from "../../common/errors.ts";
import { groupBy } from "../../common/lists.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { WORK_PER, type Cost } from "../../common/work.ts";
import { buildModel } from "../../model/credit-model.ts";
import { checkParameter } from "../../model/factors.ts";
import { bindNames } from "../../model/network.ts";
import { applyScenario } from "../../model/scenario.ts";
import type { Scenario } from "../../model/spec.ts";
import { bindBook } from "../../portfolio/book.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";

const ANY_RATED_MODEL = {
  generator: {
    ratings: ["A", "D"],
    rates: [
      [-1, 1],
      [0, 0],
    ],
  },
  copula: { correlation: 0 },
};

export const costOfChecking = ({ length }: Scenario[]): Cost => [
  WORK_PER.checkedScenario * length,
  `${length} scenarios`,
];

export function describeScenario(number: number, { name }: Scenario): string {
  if (number === 0) return "The base";
  return name === undefined ? `Scenario ${number}` : `Scenario ${number} (${inQuotes(name)})`;
}

const obligorsOf = ({ defaulted = [], obligorShocks = [] }: Scenario) => [
  ...new Set([...defaulted, ...obligorShocks.map(({ obligor }) => obligor)]),
];

/** Applies each scenario to the names that it mentions, and to one name of each sector and rating. */
export function checkScenariosOnBook({ inputs, scenarios }: { inputs: RiskInputs; scenarios: Scenario[] }): void {
  const { network } = bindBook(inputs);
  const revaluation = inputs.mode === "MIGRATION" ? inputs.revaluation : undefined;
  const factors = [...network.factors, ...(revaluation ? buildModel({ ...revaluation, links: [] }).factors : [])];
  const byId = new Map(network.names.map((name) => [name.id, name]));
  const kinds = groupBy(network.names, ({ rating, sector }) => JSON.stringify([rating, sector]));
  const typical = [...kinds.values()].map(([first]) => first);
  forEachScenario(scenarios, (scenario) => {
    const names = [...new Set([...obligorsOf(scenario).flatMap((id) => byId.get(id) ?? []), ...typical])];
    applyScenario({ ...network, factors, names, links: [] }, scenario);
  });
}

/** Refuses what would be wrong on any book. */
export function checkScenariosAlone(scenarios: Scenario[]): void {
  const network = bindNames(buildModel(ANY_RATED_MODEL), [{ id: "anyone", rating: "A" }]);
  const [anyone] = network.names;
  forEachScenario(scenarios, ({ factorShocks = [], ...scenario }) => {
    factorShocks.forEach(({ factor, scale = 1 }, index) => {
      checkLabel(`scenario.factorShocks[${index}].factor`, factor);
      checkParameter(`scenario.factorShocks[${index}].scale`, scale);
    });
    const names = [
      ...obligorsOf(scenario).map((id) => ({
        ...anyone,
        id: checkLabel({ label: "An obligor's id", path: "scenario" }, id),
      })),
      ...(scenario.sectorShocks ?? []).map(({ sector }) => ({
        ...anyone,
        sector: checkLabel({ label: "A sector", path: "scenario.sectorShocks" }, sector),
      })),
    ];
    applyScenario({ ...network, names }, scenario);
  });
}

/** Refuses a name that cannot be stored, and warns of names that repeat. */
export function checkScenarioNames(scenarios: Scenario[]): Notice[] {
  const names = scenarios.flatMap(({ name }, at) =>
    name === undefined ? [] : checkLabel(`scenarios[${at}].name`, name),
  );
  const repeated = [...groupBy(names, String)].filter(([, { length }]) => length > 1).map(([name]) => name);
  return repeated.length > 0
    ? [
        caution(`Scenarios share a name, so tell them apart by number: ${listSome(repeated.map(inQuotes))}.`, {
          reason: "REPEATED_SCENARIO_NAME",
          path: "scenarios",
          values: { names: repeated.slice(0, 10) },
        }),
      ]
    : [];
}

function forEachScenario(scenarios: Scenario[], check: (scenario: Scenario) => void): void {
  scenarios.forEach((scenario, index) => {
    try {
      check(scenario);
    } catch (error) {
      if (!(error instanceof ObligoError)) throw error;
      throw new ObligoError(error.code, `${describeScenario(index + 1, scenario)}: ${error.message}`, error);
    }
  });
}
