// A book with positions added and taken out, laid out beside the book as it is.
import { yearsBetween } from "../../common/days.ts";
import { badInput, inQuotes, someOf } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { exposureAtDefault, isLive } from "../../model/exposure.ts";
import { OBLIGOR_FIELDS } from "../../model/position-fields.ts";
import { checkPositions, parsePositions, type ObligorTraits, type Position } from "../../model/positions.ts";
import { counted } from "../assumptions/sizes.ts";
import type { RiskInputs, StoredObligor } from "../inputs.ts";
import { completeTraits } from "../roster.ts";
import { namesWithoutRows, rosterWith } from "./borrowed-traits.ts";
import { layOutTogether, warningsOfBoth, type ComparedBooks } from "./compared-books.ts";
import type { Lending } from "./loan-price.ts";
import { membershipNotices } from "./turnover.ts";

export interface Proposal {
  inputs: RiskInputs;
  /** From `packAdded`. */
  addedJson: string;
  /** Ids of positions. */
  remove: string[];
  /** A `StoredObligor[]`: what the added positions leave to the stored obligors. */
  addedObligorsJson: string;
}

export interface PreparedProposal {
  /** The book as it is, then as proposed. */
  books: ComparedBooks;
  lending: Lending;
  warnings: Notice[];
  /** These matter only if the loans are priced. */
  priceWarnings: Notice[];
}

/** An obligor can do without these, unlike a rating or a pd. */
const DEPENDENCE_TRAITS = ["sector", "group", "netWorth"] as const;

/** Checks the added positions by themselves. */
export function packAdded(add: Position[]): string {
  if (add.length > 0) checkPositions(add, undefined, "add");
  return JSON.stringify(add);
}

export function prepareProposal(proposal: Proposal): PreparedProposal {
  const { remove } = proposal;
  const add = parsePositions(proposal.addedJson);
  const { asOf, horizon } = proposal.inputs;
  const inputs = { ...proposal.inputs, obligorsJson: allObligors(proposal, add) };
  const held = parsePositions(inputs.positionsJson);
  const kept = withoutIds(held, remove);
  const touched = new Set(held.filter((position) => !kept.has(position)).map(({ obligor }) => obligor));
  const known = completeTraits(inputs, held).traits;
  // An obligor that loses a position is held only to what its other rows say, so that it can be rated anew.
  const ofKeptRows = completeTraits({ ...inputs, obligorsJson: "[]" }, [...kept]).traits;
  checkAdded(add, kept, asOf, (id) => (touched.has(id) ? ofKeptRows : known).get(id));

  // An obligor stays what it was, even if all its positions go, unless an added one says otherwise.
  const stated = completeTraits({ ...inputs, obligorsJson: "[]" }, add).traits;
  const proposed = [...kept, ...add];
  const borrowed = new Map<string, ObligorTraits>();
  const obligors = new Set(proposed.map(({ obligor }) => obligor));
  const stillNeeded = new Set(touched.size > 0 ? namesWithoutRows(inputs, proposed) : []);
  for (const id of touched) {
    if (obligors.has(id) || stillNeeded.has(id)) borrowed.set(id, { ...known.get(id), ...stated.get(id) });
  }
  const fromAdded = new Map<string, ObligorTraits>();
  for (const id of inputs.model.links ? namesWithoutRows(inputs, held) : []) {
    const traits = stated.get(id);
    if (!known.has(id) && (traits?.rating ?? traits?.pd) !== undefined) fromAdded.set(id, traits!);
  }

  const base = { roster: rosterWith(inputs, held, fromAdded), asOf };
  const changed = { roster: rosterWith(inputs, proposed, borrowed), asOf };
  const warnings = warningsOfBoth(inputs, changed, base, "In the book as it is");
  if (add.length + remove.length === 0) {
    const text = "Nothing is added or removed, so the two books are the same.";
    warnings.push(caution(text, { reason: "IDLE_INPUT", path: "add" }));
  }
  warnings.push(
    ...lookalikeNotices(add, known),
    ...newTraitNotices(add, known, touched),
    ...membershipNotices(base.roster, changed.roster),
  );
  const amounts = add.map((position) => exposureAtDefault(position));
  const years = add.map(({ maturity }) => Math.min(horizon, maturity ? yearsBetween(asOf, maturity) : Infinity));
  const lending = { amount: sum(amounts), amountYears: sum(amounts.map((amount, place) => amount * years[place])) };
  const outlasting = add.filter(({ maturity }) => maturity && yearsBetween(asOf, maturity) > horizon).length;
  const priceWarnings = outlasting > 0 ? [outlastingNotice(outlasting, horizon)] : [];
  return { books: layOutTogether(inputs, [base, changed], base), lending, warnings, priceWarnings };
}

const outlastingNotice = (count: number, horizon: number) =>
  caution(
    `The price covers the first ${counted(horizon, "year")} only, and leaves out later downgrades and defaults of ` +
      `${counted(count, "longer loan")}. To count those, ask for a longer horizon.`,
    { reason: "LOANS_OUTLAST_HORIZON", path: "input.horizon", values: { count, horizon } },
  );

/** Spreadsheets and data frames drop an id's leading zeros. */
const looseId = (id: string) => id.trim().toLowerCase().replace(/^0+/, "");

function lookalikeNotices(add: Position[], known: Map<string, ObligorTraits>): Notice[] {
  const added = new Map(
    add.flatMap(({ obligor }) => (known.has(obligor) ? [] : [[looseId(obligor), obligor] as const])),
  );
  if (added.size === 0) return [];
  const id = [...known.keys()].find((id) => added.has(looseId(id)));
  return id === undefined ? [] : [takenAsNew(added.get(looseId(id))!, id)];
}

/** What a new loan says of its obligor holds for the loans that it has already. */
function newTraitNotices(add: Position[], known: Map<string, ObligorTraits>, touched: Set<string>): Notice[] {
  for (const [index, position] of add.entries()) {
    const { obligor } = position;
    const traits = touched.has(obligor) ? undefined : known.get(obligor);
    const field = traits && DEPENDENCE_TRAITS.find((own) => position[own] !== undefined && traits[own] === undefined);
    if (!field) continue;
    const path = `add[${index}].${field}`;
    const message =
      `${path} gives ${inQuotes(obligor)} a ${field}, and the book gives it none. The change includes what that does ` +
      "to the positions that are there already. To see the new loan alone, leave it out.";
    return [serious(message, { reason: "TRAIT_ADDED_TO_OBLIGOR", path, values: { field, names: [obligor] } })];
  }
  return [];
}

export const takenAsNew = (given: string, id: string) =>
  serious(
    `${inQuotes(given)} is taken as a new obligor, so what you have lent to it already is not counted. If you mean ` +
      `the book's ${inQuotes(id)}, give that id.`,
    { reason: "TAKEN_AS_NEW_OBLIGOR", path: "add", values: { given, id } },
  );

/** The model's links may mention an added obligor that is not stored. */
function allObligors({ inputs, addedObligorsJson }: Proposal, add: Position[]): string {
  const stored = [addedObligorsJson, inputs.obligorsJson].flatMap((json) => JSON.parse(json) as StoredObligor[]);
  const byId = new Map(add.map(({ obligor }): [string, StoredObligor] => [obligor, { id: obligor }]));
  for (const obligor of stored) byId.set(obligor.id, { ...byId.get(obligor.id), ...obligor });
  return JSON.stringify([...byId.values()]);
}

function withoutIds(positions: Position[], remove: string[]): Set<Position> {
  const unmet = new Set<string | undefined>(remove);
  const kept = new Set(positions.filter(({ id }) => !unmet.delete(id)));
  if (unmet.size === 0) return kept;
  const ids = remove.filter((id) => unmet.has(id));
  throw badInput(`remove has ${someOf(ids)}, but no position has such an id. Give ids of positions, not of obligors.`, {
    reason: "UNKNOWN_POSITION",
    path: `remove[${remove.indexOf(ids[0])}]`,
    values: { id: ids[0], count: ids.length },
  });
}

function checkAdded(
  add: Position[],
  kept: Set<Position>,
  asOf: string,
  traitsOf: (id: string) => ObligorTraits | undefined,
): void {
  if (add.length + kept.size === 0) {
    const text = "remove takes every position out. Ask for the book's risk, which is then the whole change.";
    throw badInput(text, { reason: "NO_POSITIONS", path: "remove" });
  }
  if (add.length === 0) return;
  const ids = new Set<string | undefined>();
  for (const { id } of kept) if (id !== undefined) ids.add(id);
  add.forEach((position, index) => {
    const { id, obligor, maturity } = position;
    const path = `add[${index}]`;
    if (ids.has(id)) {
      throw badInput(`${path}.id is ${inQuotes(id!)}, which the book has. Choose another, or put it in remove too.`, {
        reason: "REPEATED",
        path: `${path}.id`,
        values: { value: id },
      });
    }
    if (!isLive(position, asOf)) {
      throw badInput(`${path}.maturity is ${maturity}, so nothing would be owed after ${asOf}. Give a later day.`, {
        reason: "ALREADY_MATURED",
        path: `${path}.maturity`,
        values: { maturity, asOf },
      });
    }
    for (const field of OBLIGOR_FIELDS) {
      const [given, earlier] = [position[field], traitsOf(obligor)?.[field]];
      if (given === undefined || earlier === undefined || given === earlier) continue;
      throw badInput(
        `${path}.${field} is ${given}, but in the book ${inQuotes(obligor)} has ${earlier}. Leave it out, or remove the ` +
          "obligor's positions and add them again.",
        { reason: "CONFLICTING_TRAITS", path: `${path}.${field}`, values: { obligor, given, earlier } },
      );
    }
  });
}
