// Who guarantees what. A bank's guarantor column may hold an id, a name, or just yes and no.
import { badInput, listSome, inQuotes, someOf } from "../../common/errors.ts";
import { groupBy, range } from "../../common/lists.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import type { Position } from "../../model/positions.ts";
import { foldHeader } from "../cells.ts";
import { NO, readLabels, YES } from "../values.ts";
import type { BookTable } from "./layout.ts";

type Labels = (string | undefined)[];

const UNGUARANTEED = /^(nil|unsecured|unguaranteed|(no|not) guarant(or|eed?|y))$/i;
/** A share that is rounded to whole percent may miss the amount by this much. */
const ROUNDING_OF_SHARE = 0.0051;

const about = (reason: string, count: number) => ({ reason, path: "file", values: { count } });

/** Each row's guarantor, as the id of an obligor. `obligors` and `names` are those of the rows. */
export function readGuarantors(table: BookTable, obligors: Labels, names: Labels): Labels {
  const written = readLabels(table, "guarantor");
  if (!written.some(Boolean)) return [];
  const { rows, headers, places, report } = table;
  const header = headers[places.guarantor as number];
  const ids = new Set(obligors);
  const owners = ownersOfNames(obligors, names);
  // Where obligors are numbered, 1 is an id, unless the column has nothing but it and 0.
  const isFlag = written.includes("0") && !ids.has("0") && written.every((value = "0") => /^[01]$/.test(value));
  const [blanks, named] = [new Set<string>(), new Map<string, string>()];

  const guarantors = written.map((value, index) => {
    if (value === undefined || (ids.has(value) && !isFlag)) return value;
    const reject = (message: string) => void report.reject({ line: rows[index].line, header, value, message });
    if (NO.test(value) || UNGUARANTEED.test(value)) return void blanks.add(value);
    if (YES.test(value) && (isFlag || !/^[1x]$/i.test(value))) {
      return reject(
        'This does not say who the guarantor is. Name it, or set file.columns to {field: "guarantor", header: ""}.',
      );
    }
    const found = owners.get(foldHeader(value)) ?? [];
    if (found.length > 1) return reject(`This is the name of ${someOf(found)}. Give the guarantor's id.`);
    if (found.length === 1) named.set(value, found[0]);
    return found[0] ?? value;
  });

  if (blanks.size > 0)
    report.warnings.push(
      info(`Read as no guarantor in ${inQuotes(header)}: ${someOf([...blanks])}.`, about("NO_GUARANTOR", blanks.size)),
    );
  const matches = [...named].map(([name, id]) => `${inQuotes(name)} as ${inQuotes(id)}`);
  if (named.size > 0)
    report.warnings.push(
      caution(
        `Guarantors were matched to obligors by name: ${listSome(matches, 5)}.`,
        about("GUARANTORS_MATCHED", named.size),
      ),
    );
  return report.noteValues("guarantor", guarantors);
}

/** The ids of the obligors that go by each name, which is folded. */
function ownersOfNames(obligors: Labels, names: Labels): Map<string, string[]> {
  const rows = range(names.length).filter((row) => names[row] && obligors[row]);
  const groups = [...groupBy(rows, (row) => foldHeader(names[row] as string))];
  return new Map(groups.map(([name, some]) => [name, [...new Set(some.map((row) => obligors[row] as string))]]));
}

/** The guaranteed share, from whichever of it and the guaranteed amount a row has. `exposure` is that at default. */
export function shareOf(exposure: number, share: number | undefined, amount: number): number | undefined {
  if (amount < 0)
    throw badInput(`The guaranteed amount must be zero or more, but is ${amount}.`, {
      reason: "NEGATIVE",
      values: { value: amount },
    });
  if (exposure === 0) return share;
  const implied = Math.min(1, amount / exposure);
  if (Math.abs(implied - (share ?? implied)) <= ROUNDING_OF_SHARE) return share ?? implied;
  throw badInput(`The guaranteed amount ${amount} is not the share ${share} of the exposure. Give one of them.`, {
    reason: "AMOUNT_AGAINST_SHARE",
    values: { amount, share },
  });
}

/** A position, and what its row says of the guarantor. */
export interface Entry {
  line: number;
  position: Position;
  guarantorTraits?: Pick<Position, "rating" | "pd">;
}

/**
 * A book gives a rating or PD only on a position. So a guarantor gets one of exposure 0 for those of its own that no
 * position has yet. If they contradict the earlier ones, that position is a bad row like any other.
 */
export function guarantorEntries(entries: readonly Entry[], warnings: Notice[]): Entry[] {
  if (!entries.some(({ guarantorTraits }) => guarantorTraits)) return [];
  const keysOf = ({ obligor, rating, pd }: Position) =>
    [rating, pd].flatMap((trait, place) => (trait === undefined ? [] : [JSON.stringify([obligor, place, trait])]));
  const known = new Set(entries.flatMap(({ position }) => keysOf(position)));
  const added = entries.flatMap(({ line, position: { guarantor }, guarantorTraits }) => {
    if (guarantor === undefined) return [];
    const position = { obligor: guarantor, exposure: 0, ...guarantorTraits };
    const fresh = keysOf(position).filter((key) => !known.has(key));
    for (const key of fresh) known.add(key);
    return fresh.length > 0 ? [{ line, position }] : [];
  });
  const ids = added.map(({ position }) => position.obligor);
  if (ids.length > 0)
    warnings.push(
      info(
        `Positions of exposure 0 were added for the rating or PD of ${someOf(ids)}.`,
        about("GUARANTOR_POSITIONS_ADDED", ids.length),
      ),
    );
  return added;
}
