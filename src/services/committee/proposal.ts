// Simulates a proposed book beside the book as it is, and reads their differences.
import { setImmediate } from "node:timers/promises";
import { checkFraction } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { gravestFirst } from "../../common/notices.ts";
import { once } from "../../common/once.ts";
import { WORK_PER } from "../../common/work.ts";
import type { Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import { priceLoan, tailMeasureOf, type LoanTerms } from "../../portfolio/changes/loan-price.ts";
import { prepareProposal, type Proposal } from "../../portfolio/changes/proposal.ts";
import { checkMeasure, type Measure } from "../../portfolio/measures/measures.ts";
import { RareEventWatch } from "../rare-event-watch.ts";
import type { ComparisonReader } from "../risk/reader.ts";
import { COUNT_BINS, MEASURE_CHANGE, WARN_OF_TAILS } from "../risk/simulation.ts";
import { chargeLayouts, simulateBooks } from "./compared-books.ts";

const PREPARE_PROPOSAL = threadTask("portfolio/changes/proposal", prepareProposal, { shared: true });
const PRICE_LOAN = threadTask("portfolio/changes/loan-price", priceLoan);

/** Refuses bad input at once, and simulates when a field needs it. */
export async function compareProposal(account: Account, proposal: Proposal): Promise<Required<ComparisonReader>> {
  const { inputs, remove } = proposal;
  const layouts = await chargeLayouts(account, [inputs], 2);
  const { books, lending, warnings, priceWarnings } = await layouts.plan(PREPARE_PROPOSAL, proposal);
  const compared = once(async () => {
    const [baseline, subject] = await simulateBooks(account, books);
    return { subject, baseline, stakes: books[1].stakes };
  });
  const reading = (times: number) =>
    account.charge(times * WORK_PER.loss * inputs.paths, `a measure of ${inputs.paths} paths`);
  const asked: Measure[] = [];
  const watch = new RareEventWatch();

  const measure = async (measure: Measure) => {
    asked.push(measure);
    return reading(1).run(MEASURE_CHANGE, { ...(await compared()), measure });
  };
  const price = async (terms: LoanTerms) => {
    checkFraction("hurdleRate", terms.hurdleRate);
    const tailMeasure = checkMeasure(tailMeasureOf(terms));
    if (remove.length > 0 || lending.amountYears === 0) {
      throw badInput("loanPrice is for new loans alone. Give add some exposure, and leave remove out.", {
        reason: "NO_LOAN_TO_PRICE",
        path: remove.length > 0 ? "remove" : "add",
      });
    }
    asked.push(tailMeasure);
    warnings.push(...priceWarnings);
    return reading(4).run(PRICE_LOAN, { ...(await compared()), terms: { ...terms }, lending });
  };
  return {
    measure: (wanted) => watch.over(wanted.kind, measure(wanted)),
    loanPrice: (terms) => watch.over("loanPrice", price(terms)),
    async histograms(binning) {
      const charged = reading(2);
      const { subject, baseline } = await compared();
      return charged.run(COUNT_BINS, { distributions: [subject, baseline], binning });
    },
    async warnings() {
      // Lets the fields beside this one say which levels they ask for.
      await setImmediate();
      if (asked.length === 0) return gravestFirst(warnings);
      const charged = reading(asked.length);
      const ofTails = await charged.run(WARN_OF_TAILS, { distribution: (await compared()).subject, measures: asked });
      return gravestFirst([...warnings, ...ofTails, ...(await watch.warnings())]);
    },
  };
}
