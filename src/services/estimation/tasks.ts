// What worker threads call to turn stored data into evidence.
import { createHash } from "node:crypto";
import { planBacktest } from "../../calibration/dependence/backtest/backtest.ts";
import { cohortsOfHistories, type CohortOutcomes, type HistoryWindow } from "../../calibration/dependence/cohorts.ts";
import { gatherEvidence } from "../../calibration/dependence/joint/evidence.ts";
import type { JointSettings } from "../../calibration/dependence/joint/settings.ts";
import { connectionsOfBook, type Pair } from "../../calibration/dependence/joint/pairs.ts";
import { byId } from "../../calibration/histories/events.ts";
import { unpackHistories } from "../../calibration/histories/unpack.ts";
import { dayNumber } from "../../common/days.ts";
import type { Position } from "../../model/positions.ts";
import type { LinkSpec, ModelSpec } from "../../model/spec.ts";
import type { Method } from "../../numerics/estimate.ts";
import type { PackedWindow } from "./stored-history.ts";

export const unpackWindow = ({ packed, from, to }: PackedWindow): HistoryWindow => ({
  ratings: packed.ratings,
  histories: unpackHistories(packed, dayNumber(to)).sort(byId),
  from,
  to,
});

export const storedCohorts = ({ window, outcomes }: { window: PackedWindow; outcomes: CohortOutcomes }) =>
  cohortsOfHistories(unpackWindow(window), outcomes);

const ofBook = (json?: string) => (json === undefined ? undefined : connectionsOfBook(JSON.parse(json) as Position[]));

export const planStoredBacktest = (task: {
  window: PackedWindow;
  model: ModelSpec;
  bookJson?: string;
  method?: Method;
}) => planBacktest(unpackWindow(task.window), task.model, ofBook(task.bookJson), task.method);

interface EvidenceTask {
  window: PackedWindow;
  settings: JointSettings;
  links?: Pair[];
  storedLinks?: LinkSpec[];
  /** The JSON of the positions of the books whose guarantees and whose groups are wanted. */
  guaranteesJson?: string;
  groupsJson?: string;
}

export function storedEvidence({ window, settings, links, storedLinks, guaranteesJson, groupsJson }: EvidenceTask) {
  const history = unpackWindow(window);
  const connections = {
    links,
    storedLinks,
    guarantees: ofBook(guaranteesJson)?.guarantees,
    groups: ofBook(groupsJson)?.groups,
  };
  return { ...gatherEvidence(history, settings, connections), ...fingerprint(history) };
}

/** The number of records up to the window's end, and a digest that changes if any of them does. */
function fingerprint({ ratings, histories, to }: HistoryWindow) {
  const [hash, end] = [createHash("sha256").update(JSON.stringify(ratings)), dayNumber(to)];
  let records = 0;
  for (const { id, sector, days, ratings: held } of histories) {
    const count = days.findLastIndex((day) => day <= end) + 1;
    if (count > 0) hash.update(JSON.stringify([id, sector, days.slice(0, count), held.slice(0, count)]));
    records += count;
  }
  return { records, digest: hash.digest("hex") };
}
