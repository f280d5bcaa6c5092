import { checkBetween } from "../../common/checks.ts";
import { caution, info } from "../../common/notices.ts";
import { threadTask } from "../../compute/task.ts";
import type { Scenario } from "../../model/spec.ts";
import { DEFAULT_NUMERICS } from "../../numerics/estimate.ts";
import { knockOnBlock, rankKnockOn } from "../../portfolio/knock-on/knock-on.ts";
import { shortlist } from "../../portfolio/knock-on/shortlist.ts";
import { blocksOf } from "../../portfolio/simulate.ts";
import type { Context } from "../context.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { costOfBinding } from "./binding-cost.ts";
import { hasWarning, rareEventNotice } from "../rare-event-watch.ts";
import { pinRisk, type RiskRequest } from "./inputs.ts";
import { costOfPaths, layOutBook } from "./simulation.ts";

/** Each path runs once per obligor, and a difference on common random numbers needs few. */
const USUAL_PATHS = 2000;
const MOST_RANKED = 1000;
/** The shortlist is this much longer than the ranking, since the formula behind it is rough. */
const SPARE_NAMES = 15;

const SHORTLIST = threadTask("portfolio/knock-on/shortlist", shortlist);
const KNOCK_ON_BLOCK = threadTask("portfolio/knock-on/knock-on", knockOnBlock);

export interface KnockOnRequest {
  input: RiskRequest;
  scenario?: Scenario;
  first: number;
  obligors?: string[];
}

export async function knockOnLosses(context: Context, portfolio: Portfolio, request: KnockOnRequest) {
  const { compute } = context;
  const { input, scenario, first, obligors } = request;
  checkBetween("first", first, 1, MOST_RANKED);
  checkBetween({ label: "The number of obligors", path: "obligors" }, obligors?.length ?? 1, 1, MOST_RANKED);
  const numerics = input.numerics ?? { ...DEFAULT_NUMERICS, paths: USUAL_PATHS };
  const pinned = await pinRisk(context, portfolio, { ...input, numerics });
  const copula = pinned.inputs.copula ?? pinned.inputs.model.copula;
  const inputs = {
    ...pinned.inputs,
    copula: copula && { sectorCorrelation: 1, ...copula, importanceLevel: undefined },
  };
  const variant = { scenario };
  const [{ simulation, warnings }, { names, candidateCount }] = await Promise.all([
    layOutBook(compute, inputs, variant),
    compute.charge(...costOfBinding(inputs)).plan(SHORTLIST, { inputs, variant, size: first + SPARE_NAMES, obligors }),
  ]);
  const places = names.map(({ place }) => place);
  const runs = places.length + 1;
  const charged = compute.charge(...costOfPaths(simulation, runs * inputs.paths));
  const blocks = places.length === 0 ? [] : blocksOf(inputs.paths, runs * simulation.plan.work);
  const sums = await charged.runEach(
    KNOCK_ON_BLOCK,
    blocks.map((block) => ({ simulation, places, block })),
  );
  if (copula?.importanceLevel !== undefined) {
    const path = "copula.importanceLevel";
    warnings.push(info(`${path} is not used for a mean.`, { reason: "IDLE_INPUT", path }));
  }
  if (candidateCount === 0) {
    const text = "With no effects or guarantees, no default changes the loss on the others.";
    warnings.push(caution(text, { reason: "NO_KNOCK_ON", path: "input.model" }));
  }
  if (!obligors && names.length < candidateCount) {
    warnings.push(
      info(
        `Of ${candidateCount} obligors that affect others, a rough formula chose ${names.length} to simulate. ` +
          "To simulate others, ask for a longer list or name them.",
        { reason: "SHORTLISTED", path: "first", values: { candidates: candidateCount, simulated: names.length } },
      ),
    );
  }
  const ranked = rankKnockOn(names, sums, inputs.paths).slice(0, first);
  if (hasWarning(ranked)) warnings.push(rareEventNotice(["obligors"]));
  return { obligors: ranked, candidateCount, warnings };
}
