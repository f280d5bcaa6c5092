// Charges and runs the paths that value a book's guarantees.
import type { Day } from "../../common/days.ts";
import { gravestFirst, info, type Notice } from "../../common/notices.ts";
import { WORK_PER, WORK_SIZE } from "../../common/work.ts";
import type { Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { Scenario } from "../../model/spec.ts";
import { countCalls, SUM_COUNT, sumGuarantees } from "../../portfolio/guarantees/paths.ts";
import { prepareGuarantees } from "../../portfolio/guarantees/prepare.ts";
import { pageOfValues, type GuaranteePage, type GuaranteeValue } from "../../portfolio/guarantees/values.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";
import { blocksOf } from "../../portfolio/simulate.ts";
import { hasWarning, rareEventNotice } from "../rare-event-watch.ts";
import { costOfBinding } from "../risk/binding-cost.ts";
import { costOfPaths } from "../risk/simulation.ts";

/** Beyond this mean number, contagion is measured on fewer paths. */
const MOST_RERUNS_PER_PATH = 4;
const PILOT_PATHS = { fewest: 20, most: 500 };
/** Over all blocks. It bounds the memory of the sums that wait to be added. */
const MOST_SUMS = 1e7;
const ESTIMATES = ["lossSaved", "contagionAdded", "netSaving", "breakEvenFee"] as const;

const PREPARE = threadTask("portfolio/guarantees/prepare", prepareGuarantees, { shared: true });
const COUNT_CALLS = threadTask("portfolio/guarantees/paths", countCalls);
const SUM_BLOCK = threadTask("portfolio/guarantees/paths", sumGuarantees);
const READ_PAGE = threadTask("portfolio/guarantees/values", pageOfValues);

export interface GuaranteeValues {
  asOf: Day;
  totalCount: number;
  rows: GuaranteeValue[];
  warnings: Notice[];
}

export async function valueGuarantees(
  account: Account,
  inputs: RiskInputs,
  scenario: Scenario | undefined,
  page: GuaranteePage,
): Promise<GuaranteeValues> {
  const { asOf, paths } = inputs;
  const { book, describedJson, warnings } = await account
    .charge(...costOfBinding(inputs))
    .plan(PREPARE, { inputs, scenario });
  const totalCount = book.tables.guarantors.length;
  if (totalCount === 0) return { asOf, totalCount, rows: [], warnings: [] };

  const { simulation } = book;
  const affordable = Math.floor(WORK_SIZE.pathBlock / simulation.plan.work);
  const pilotPaths = Math.min(paths, PILOT_PATHS.most, Math.max(PILOT_PATHS.fewest, affordable));
  const pilot = account.charge(...costOfPaths(simulation, pilotPaths));
  const { calls, reruns } = await pilot.plan(COUNT_CALLS, { book, paths: pilotPaths });
  const stride = Math.max(1, Math.ceil(reruns / MOST_RERUNS_PER_PATH));
  const work = (1 + reruns / stride) * simulation.plan.work + calls * WORK_PER.followedName;
  const charged = account.charge(
    paths * work + totalCount * WORK_PER.boundRow,
    `${paths} paths for ${totalCount} guarantees`,
  );
  const blocks = await charged.runEach(
    SUM_BLOCK,
    blocksOf(paths, work, Math.ceil(MOST_SUMS / (SUM_COUNT * totalCount))).map((block) => ({ book, block, stride })),
  );
  const rows = await charged.run(READ_PAGE, { describedJson, blocks, paths, stride, page });

  if (stride > 1) {
    warnings.push(
      info(
        `So many guarantees are called that contagionAdded comes from one path in ${stride}. Its errors allow for that.`,
        {
          reason: "CONTAGION_ON_FEWER_PATHS",
          path: "input.numerics.paths",
          values: { stride },
        },
      ),
    );
  }
  const rare = ESTIMATES.filter((field) => rows.some((row) => hasWarning(row[field])));
  if (rare.length > 0) warnings.push(rareEventNotice(rare));
  return { asOf, totalCount, rows, warnings: gravestFirst(warnings) };
}
