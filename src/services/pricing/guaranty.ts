import { checkTime } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { once } from "../../common/once.ts";
import { isInert } from "../../model/effects.ts";
import { bindGuarantees, type Guarantee } from "../../model/guarantees.ts";
import type { GuaranteeSpec } from "../../model/spec.ts";
import type { Estimate, NameEstimate } from "../../numerics/estimate.ts";
import type { Guaranty } from "../../pricing/contracts/guaranty.ts";
import type { LawKind } from "../../pricing/questions.ts";
import { PATIENCE } from "../../pricing/valuer.ts";
import type { Computing } from "../context.ts";
import { chargeRows, required, setupWork } from "./desk.ts";
import { askPricer, idOf, type Pricer } from "./pricer.ts";

/** The break-even is sought in steps of this factor from a scale of 1, within these bounds. */
const SCALE_STEP = 4;
const [LEAST_SCALE, LARGEST_SCALE] = [4 ** -20, 4 ** 10];
/** A large scale makes a chain stiff. Only the value's sign is wanted there, so simulation takes over sooner. */
const STIFF = { scale: 256, patience: 2e8 };
/** An exact break-even is sought again within this factor of the last, until it stays well inside. */
const REFINEMENT = 1.02;
const MOST_REFINEMENTS = 6;
/** In work units: about what a small simulation takes. */
const LEAST_PATIENCE = 2e7;

export function guarantyOf(context: Computing, pricer: Pricer, specs: GuaranteeSpec[], maturity: number) {
  if (specs.length === 0) throw badInput("guarantees is empty. Give at least one guarantee.");
  context.compute.charge(10 * setupWork(pricer.setting), "a guaranty's names");
  const guarantees = bindGuarantees(pricer.setting.network, specs);
  return analyse(context, pricer, { guarantees, maturity }, pricer.covered);
}

export function portfolioGuaranty(context: Computing, pricer: Pricer, maturity: number) {
  const { guarantees } = pricer.setting;
  if (!pricer.onPortfolio)
    throw badInput("portfolioGuaranty needs the pricer of a stored portfolio. Use guaranty here.");
  if (guarantees.length === 0)
    throw badInput("No live position of the portfolio has a guarantor. Use guaranty to try some.");
  const parties = new Set(guarantees.flatMap(({ guarantor, debtor }) => [guarantor, debtor]));
  return analyse(
    context,
    pricer,
    { guarantees, maturity },
    [...parties].sort((a, b) => a - b),
  );
}

function analyse(context: Computing, pricer: Pricer, guaranty: Guaranty, names: number[]) {
  const { guarantees, maturity } = guaranty;
  checkTime("maturity", maturity);
  const values = once(() => askPricer(context, pricer, { kind: "guaranty", guaranty }));
  const result = async (place: number) => required((await values())[place]);
  return {
    get value() {
      return result(0);
    },
    get mitigation() {
      return result(1);
    },
    get contagionCost() {
      return result(2);
    },
    get breakEvenScale() {
      return Promise.all([result(0), result(1)]).then(([value, mitigation]) =>
        breakEvenScale(context, pricer, guaranty, value, mitigation),
      );
    },
    get guaranteed() {
      return defaultLaw(context, pricer, { names, horizon: maturity, guarantees });
    },
    get unguaranteed() {
      return defaultLaw(context, pricer, { names, horizon: maturity, guarantees: [] });
    },
    get guarantees() {
      chargeRows(context, guarantees.length, "guarantees");
      // Each worth is a valuation of its own, so among many of them a long exact one is not worth the wait.
      const patience = Math.max(LEAST_PATIENCE, PATIENCE / guarantees.length ** 2);
      return guarantees.map(({ guarantor, debtor, share }, index) => ({
        guarantor: idOf(pricer, guarantor),
        debtor: idOf(pricer, debtor),
        share,
        get worth() {
          return askPricer(context, pricer, { kind: "guaranteeWorth", guaranty, index }, patience).then(([worth]) =>
            required(worth),
          );
        },
      }));
    },
  };
}

function defaultLaw(
  context: Computing,
  pricer: Pricer,
  law: { names: number[]; horizon: number; guarantees: Guarantee[] },
) {
  const extremes = once(() => askPricer(context, pricer, { kind: "noneAndAll", ...law }));
  const perName = async (kind: LawKind, refusal?: string): Promise<NameEstimate[]> => {
    chargeRows(context, law.names.length, "names of a guaranty");
    const results = await askPricer(context, pricer, { kind, ...law });
    return law.names.map((place, index) => ({
      name: idOf(pricer, place),
      estimate: required(results[index], refusal),
    }));
  };
  return {
    get noneDefault() {
      return extremes().then(([none]) => required(none));
    },
    get allDefault() {
      return extremes().then(([, all]) => required(all));
    },
    get defaultProbabilities() {
      return perName("defaultProbabilities");
    },
    get oddsRatios() {
      return perName(
        "oddsRatios",
        "oddsRatios divide by the probability that no name defaults, which is zero or too small to resolve. Leave " +
          "out names in default, or use fewer names, a shorter maturity or more paths.",
      );
    },
  };
}

/** The value is the mitigation at a scale of 0, so the break-even is where it first turns negative. */
async function breakEvenScale(
  context: Computing,
  pricer: Pricer,
  guaranty: Guaranty,
  value: Estimate,
  mitigation: Estimate,
) {
  if (mitigation.value === 0) return mitigation;
  if (isInert(pricer.setting.network.guaranteeEffect)) return null;
  const isNegative = (estimate: Estimate) => estimate.value < -1e-9 * mitigation.value;
  const negativeAt = async (scale: number) => {
    const patience = scale > STIFF.scale ? STIFF.patience : undefined;
    return isNegative(required((await askPricer(context, pricer, { kind: "guaranty", guaranty, scale }, patience))[0]));
  };
  let high = 1;
  if (isNegative(value)) {
    while (high > LEAST_SCALE && (await negativeAt(high / SCALE_STEP))) high /= SCALE_STEP;
  } else {
    do high *= SCALE_STEP;
    while (high <= LARGEST_SCALE && !(await negativeAt(high)));
    if (high > LARGEST_SCALE) return null;
  }
  const between = async (low: number, high: number) =>
    (await askPricer(context, pricer, { kind: "breakEven", guaranty, low, high }))[0];
  let root = required(
    await between(high / SCALE_STEP, high),
    `The value turns negative near a scale of ${high}, but too slowly to tell where. Ask for more paths.`,
  );
  for (let round = 0; round < MOST_REFINEMENTS && root.method === "EXACT"; round++) {
    const last = root;
    root = required(
      await between(last.value / REFINEMENT, last.value * REFINEMENT),
      "The break-even cannot be resolved.",
    );
    if (Math.abs(Math.log(root.value / last.value)) < Math.log(REFINEMENT)) break;
  }
  return root;
}
