// A book as an outlook takes it: time 0 is its `asOf`, and the evidence is what its rating histories record after that.
import { yearsBetween, type Day } from "../common/days.ts";
import { someOf } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";
import { exposureAtDefault, lossAtDefault } from "../model/exposure.ts";
import { withGuaranteeLinks } from "../model/guarantees.ts";
import type { SightingSpec } from "../outlook/evidence.ts";
import type { HiddenSpec } from "../outlook/hidden.ts";
import type { Loan } from "../outlook/loans.ts";
import { bindSituation, type Situation } from "../outlook/situation.ts";
import { isLive } from "../pricing/influence.ts";
import { recoveryNotices } from "./assumptions/positions.ts";
import { bindBook, guaranteesOf, type Holding } from "./book.ts";
import type { BookInputs } from "./inputs.ts";

/** What an obligor's rating history says, up to the end of a window. */
export interface Fate {
  obligor: string;
  /** Its first default in the window. */
  defaultedOn: Day | null;
  /** When the last of its ratings was withdrawn, if it has none at the end. */
  withdrawnOn: Day | null;
}

export interface BookEvidence {
  book: BookInputs;
  to: Day;
  /** Of stored obligors that have a history, whether or not they are in the book. */
  fates: Fate[];
  hidden?: HiddenSpec;
  signal?: number;
}

export interface SeenDefault {
  obligor: string;
  date: Day;
  time: number;
  /** Of its positions that had not matured before that day. */
  exposure: number;
}

export interface BookOutlook {
  situation: Situation;
  /** Every position that was live at the start. */
  loans: Loan[];
  /** Those that are live at the end, on obligors that are not known to be in default. */
  outstanding: Loan[];
  defaults: SeenDefault[];
}

export function bindBookOutlook({ book: inputs, to, fates, hidden, signal }: BookEvidence): BookOutlook {
  const book = bindBook(inputs);
  const { network } = book;
  const timeOf = (day: Day) => Math.max(0, yearsBetween(inputs.asOf, day));
  const now = timeOf(to);
  const fateOf = new Map(fates.map((fate) => [fate.obligor, fate]));
  const defaults = new Map<number, SeenDefault>();
  const withdrawals: SightingSpec[] = [];
  const unrecorded: string[] = [];
  network.names.forEach(({ id }, place) => {
    if (!isLive(network, place)) return;
    const { defaultedOn: date, withdrawnOn } = fateOf.get(id) ?? {};
    if (date) defaults.set(place, { obligor: id, date, time: timeOf(date), exposure: 0 });
    else if (withdrawnOn) withdrawals.push({ name: id, aliveAt: timeOf(withdrawnOn) });
    else if (!fateOf.has(id)) unrecorded.push(id);
  });

  const loans = book.holdings.map(loanOf);
  for (const { name, exposure, maturity = Infinity } of loans) {
    const seen = defaults.get(name);
    if (seen && seen.time <= maturity) seen.exposure += exposure;
  }
  const sightings = [...defaults.values()].map(({ obligor, time }) => ({ name: obligor, defaultedAt: time }));
  const linked = { ...withGuaranteeLinks(network, guaranteesOf(book)), warnings: book.warnings };
  const situation = bindSituation(linked, hidden, { now, sightings: [...sightings, ...withdrawals], signal });
  situation.warnings.push(
    ...historyNotices(unrecorded, withdrawals, to),
    ...recoveryNotices(book, "model", inputs.model),
  );
  return {
    situation,
    loans,
    outstanding: loans.filter(
      ({ name, maturity = Infinity }) => maturity > now && isLive(network, name) && !defaults.has(name),
    ),
    defaults: [...defaults.values()].sort((a, b) => a.time - b.time),
  };
}

const loanOf = ({ position, name, maturity, recovery, guarantor, share }: Holding): Loan => ({
  name,
  exposure: exposureAtDefault(position),
  unsecured: lossAtDefault(position, 0),
  maturity,
  recovery,
  guarantee: share > 0 ? { guarantor, share } : undefined,
});

function historyNotices(unrecorded: string[], withdrawals: SightingSpec[], to: Day): Notice[] {
  const withdrawn = withdrawals.map(({ name }) => name);
  const about = (ids: string[], reason: string, text: string) =>
    ids.length > 0 ? [caution(`${text}: ${someOf(ids)}.`, { reason, values: { count: ids.length } })] : [];
  return [
    ...about(unrecorded, "NO_RATING_HISTORY", `These have no rating history by ${to}, and count as alive then`),
    ...about(withdrawn, "RATING_WITHDRAWN", "These had their ratings withdrawn, and count as unobserved since"),
  ];
}
