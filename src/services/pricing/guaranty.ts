import { checkTime } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { once } from "../../common/once.ts";
import { isInert } from "../../model/effects.ts";
import { bindGuarantees, type Guarantee } from "../../model/guarantees.ts";
import type { GuaranteeSpec } from "../../model/spec.ts";
import type { NameEstimate } from "../../numerics/estimate.ts";
import type { Guaranty } from "../../pricing/contracts/guaranty.ts";
import type { LawKind } from "../../pricing/questions.ts";
import type { Computing } from "../context.ts";
import { breakEvenScale } from "./break-even.ts";
import { chargeRows, setupWork } from "./batching.ts";
import { askPricer, figure, figures, idOf, placesOf, type Pricer } from "./pricer.ts";
import { guaranteeWorths } from "./worths.ts";

export type GuarantyAnalysis = ReturnType<typeof analyse>;

export function guarantyOf(context: Computing, pricer: Pricer, specs: GuaranteeSpec[], maturity: number) {
  if (specs.length === 0)
    throw badInput("guarantees is empty. Give at least one guarantee.", { reason: "EMPTY", path: "guarantees" });
  context.compute.charge(10 * setupWork(pricer.setting), "a guaranty's names");
  const guarantees = bindGuarantees(pricer.setting.network, specs);
  return analyse(context, pricer, "guaranty", { guarantees, maturity }, pricer.covered);
}

export function portfolioGuaranty(context: Computing, pricer: Pricer, maturity: number) {
  const { guarantees } = pricer.setting;
  if (!pricer.onPortfolio)
    throw badInput("portfolioGuaranty needs the pricer of a stored portfolio. Use guaranty here.", {
      reason: "NEEDS_PORTFOLIO",
    });
  if (guarantees.length === 0)
    throw badInput("No live position of the portfolio has a guarantor. Use guaranty to try some.", {
      reason: "NO_GUARANTEES",
    });
  const parties = [...new Set(guarantees.flatMap(({ guarantor, debtor }) => [guarantor, debtor]))].sort(
    (a, b) => a - b,
  );
  return analyse(context, pricer, "portfolioGuaranty", { guarantees, maturity }, parties);
}

/** The default laws cover the `usual` names unless they are given others. */
function analyse(context: Computing, pricer: Pricer, field: string, guaranty: Guaranty, usual: number[]) {
  const { guarantees, maturity } = guaranty;
  checkTime("maturity", maturity);
  const { names } = pricer.setting.network;
  // Contagion can carry a loss to any name, but without it only the debtors' losses count.
  const atStake = isInert(pricer.setting.network.guaranteeEffect)
    ? guarantees.map(({ debtor }) => debtor)
    : [...usual, ...guarantees.map(({ debtor }) => debtor)];
  const owing = atStake.filter((place) => names[place].notional > 0);
  pricer.log.note({ horizon: maturity, guaranty: true });
  const valuing = once(() => pricer.log.note({ horizon: maturity, recovering: owing, owing }));
  const values = once(() => {
    valuing();
    return askPricer(context, pricer, { kind: "guaranty", guaranty });
  });
  const result = async (part: string, place: number) => figure(pricer, `${field}.${part}`, values(), place);
  const worths = once(() => figures(pricer, `${field}.guarantees.worth`, guaranteeWorths(context, pricer, guaranty)));
  const law = (part: string, acting: Guarantee[], ids?: string[]) => {
    const names = ids ? placesOf(pricer, "names", ids) : usual;
    return defaultLaw(context, pricer, `${field}.${part}`, { names, horizon: maturity, guarantees: acting });
  };
  return {
    get value() {
      return result("value", 0);
    },
    get mitigation() {
      return result("mitigation", 1);
    },
    get contagionCost() {
      return result("contagionCost", 2);
    },
    get breakEvenScale() {
      valuing();
      return pricer.watch.over(`${field}.breakEvenScale`, breakEvenScale({ context, pricer, guaranty }));
    },
    guaranteed: (ids?: string[]) => law("guaranteed", guarantees, ids),
    unguaranteed: (ids?: string[]) => law("unguaranteed", [], ids),
    get guarantees() {
      chargeRows(context, guarantees.length, "guarantees");
      return guarantees.map(({ guarantor, debtor, share }, index) => ({
        guarantor: idOf(pricer, guarantor),
        debtor: idOf(pricer, debtor),
        share,
        get worth() {
          valuing();
          return worths().then((all) => all[index]);
        },
      }));
    },
  };
}

function defaultLaw(
  context: Computing,
  pricer: Pricer,
  field: string,
  law: { names: number[]; horizon: number; guarantees: Guarantee[] },
) {
  const extremes = once(() => askPricer(context, pricer, { kind: "noneAndAll", ...law }));
  const perName = async (kind: LawKind, refusal?: string): Promise<NameEstimate[]> => {
    chargeRows(context, law.names.length, "names of a guaranty");
    const estimates = await figures(pricer, `${field}.${kind}`, askPricer(context, pricer, { kind, ...law }), refusal);
    return law.names.map((place, index) => ({ name: idOf(pricer, place), estimate: estimates[index] }));
  };
  return {
    get noneDefault() {
      return figure(pricer, `${field}.noneDefault`, extremes(), 0);
    },
    get allDefault() {
      return figure(pricer, `${field}.allDefault`, extremes(), 1);
    },
    get defaultProbabilities() {
      return perName("defaultProbabilities");
    },
    get oddsRatios() {
      return perName(
        "oddsRatios",
        `oddsRatios divide by the probability that none of ${law.names.length} names defaults, which is zero or too ` +
          "small to resolve. Choose a few live ones, as in guaranteed(names: […]), a shorter maturity or more paths.",
      );
    },
  };
}
