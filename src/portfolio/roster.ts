// Who takes part in a book's risk: its obligors, their guarantors, and the names whose links reach them.
import { badInput, inQuotes, MOST_QUOTED, someOf } from "../common/errors.ts";
import { groupBy, sum } from "../common/lists.ts";
import { caution, serious, type Notice } from "../common/notices.ts";
import { MATURED_BUT_UNPAID, unpaidWarnings } from "../model/book-doubts.ts";
import { isLive } from "../model/exposure.ts";
import { linksThatReach } from "../model/links.ts";
import { addTraits, parsePositions, type ObligorTraits, type Position } from "../model/positions.ts";
import { isDefaultSymbol } from "../model/rating-symbols.ts";
import type { LinkSpec, ModelSpec, NameSpec } from "../model/spec.ts";
import { amount } from "./assumptions/sizes.ts";
import type { BookInputs, StoredObligor } from "./inputs.ts";

export interface Roster {
  /** With the links that can reach the book. */
  model: ModelSpec;
  /** Obligors in order of first appearance, then the names that have no position. */
  names: NameSpec[];
  /** Those that have not matured by `asOf`. */
  positions: Position[];
  /** Each name's traits as given or stored, whether or not the model uses them. */
  traits: Map<string, ObligorTraits>;
  warnings: Notice[];
}

/** The share of a position's loss that its guarantor pays. */
export const guaranteedShare = (position: Position) =>
  position.guarantor === undefined ? 0 : (position.guaranteedShare ?? 1);

/** The traits that the positions give, for every obligor and for the guarantors of live positions. */
function givenTraits(positions: Position[], asOf: string): Map<string, ObligorTraits> {
  const traits = new Map<string, ObligorTraits>();
  for (const position of positions) {
    const known = traits.get(position.obligor) ?? {};
    addTraits(known, position);
    traits.set(position.obligor, known);
  }
  for (const position of positions) {
    const { guarantor } = position;
    if (guarantor === undefined || traits.has(guarantor)) continue;
    if (isLive(position, asOf) && guaranteedShare(position) > 0) traits.set(guarantor, {});
  }
  return traits;
}

/** The ids whose rating or sector must come from storage, and among them those that only links mention. */
export function missingTraits({ model, positionsJson, asOf }: Omit<BookInputs, "obligorsJson">) {
  const given = [...givenTraits(parsePositions(positionsJson), asOf)];
  const outsiders = new Set(model.links?.flatMap(({ source, target }) => [source, target]));
  for (const [id] of given) outsiders.delete(id);
  const lacking = (trait: keyof ObligorTraits) =>
    given.filter(([, traits]) => traits[trait] === undefined).map(([id]) => id);
  return { rating: lacking("rating"), sector: lacking("sector"), outsiders: [...outsiders] };
}

/** The given traits, completed from storage. Stored obligors outside the book are returned apart. */
export function completeTraits({ obligorsJson, asOf }: Omit<BookInputs, "model">, positions: Position[]) {
  const traits = givenTraits(positions, asOf);
  const outsiders = new Map<string, ObligorTraits>();
  for (const { id, rating, sector } of JSON.parse(obligorsJson) as StoredObligor[]) {
    const given = traits.get(id);
    if (given) traits.set(id, { ...given, rating: given.rating ?? rating, sector: given.sector ?? sector });
    else outsiders.set(id, { rating, sector });
  }
  return { traits, outsiders };
}

/** `all` takes the place of the inputs' positions. */
export function rosterOf(inputs: BookInputs, all = parsePositions(inputs.positionsJson)): Roster {
  const { model, asOf } = inputs;
  const positions = all.filter((position) => isLive(position, asOf));
  const { traits, outsiders } = completeTraits(inputs, all);
  const warnings = [...(inputs.notices ?? [])];
  if (positions.length < all.length) {
    warnings.push(maturedNotice(all, asOf));
    // A stored book may have had this warning since its import.
    if (!warnings.some(({ reason }) => reason === MATURED_BUT_UNPAID)) warnings.push(...unpaidWarnings(all, asOf));
  }
  const links = linksThatMatter(model.links ?? [], traits, outsiders, warnings);
  if (model.generator && positions.length < all.length) dropRepaidAndUnrated(traits, positions, links);
  const names = model.generator ? ratedNames(traits, asOf, warnings) : unratedNames(traits, model, warnings);
  return { model: { ...model, links }, names, positions, traits, warnings };
}

function maturedNotice(all: Position[], asOf: string): Notice {
  const matured = all.filter((position) => !isLive(position, asOf));
  const [count, total, exposure] = [matured.length, all.length, sum(matured.map((position) => position.exposure))];
  return caution(
    `${count} of ${total} positions matured by ${asOf}, and have no loss. Their exposure is ${amount(exposure)}.`,
    { reason: "MATURED_POSITIONS", path: "asOf", values: { count, total, exposure, asOf } },
  );
}

const compareTexts = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/**
 * In order of id within each rating or pd, which keeps the names that default often together in memory. An obligor's
 * positions come in order of all that they say.
 */
export function inOrderOfId(roster: Roster): Roster {
  const names = roster.names.toSorted(
    (a, b) => compareTexts(a.rating ?? "", b.rating ?? "") || (b.pd ?? 0) - (a.pd ?? 0) || compareTexts(a.id, b.id),
  );
  const byObligor = groupBy(roster.positions, ({ obligor }) => obligor);
  const positions = names.flatMap(({ id }) => {
    const own = byObligor.get(id) ?? [];
    if (own.length < 2) return own;
    const described = own.map((position) => ({ position, text: JSON.stringify(Object.entries(position).sort()) }));
    return described.sort((a, b) => compareTexts(a.text, b.text)).map(({ position }) => position);
  });
  return { ...roster, names, positions };
}

/** Keeps the links that reach the book, and adds their sources to `traits`. */
export function linksThatMatter(
  links: LinkSpec[],
  traits: Map<string, ObligorTraits>,
  outsiders: Map<string, ObligorTraits>,
  warnings: Notice[],
): LinkSpec[] {
  links.forEach((link, index) => {
    for (const end of ["source", "target"] as const) {
      if (traits.has(link[end]) || outsiders.has(link[end])) continue;
      throw badInput(
        `model.links[${index}].${end} is ${inQuotes(link[end])}, which is neither in the portfolio nor a stored obligor.`,
        { reason: "UNKNOWN_NAME", path: `model.links[${index}].${end}`, values: { name: link[end] } },
      );
    }
  });
  if (outsiders.size === 0) return links;
  const { links: kept, sources } = linksThatReach(links, traits.keys());
  for (const source of sources) traits.set(source, outsiders.get(source)!);
  if (kept.length < links.length) {
    const count = links.length - kept.length;
    warnings.push(
      caution(`${count} of the model's links reach no name of the portfolio, and do nothing.`, {
        reason: "LINKS_OUTSIDE_BOOK",
        path: "model.links",
        values: { count },
      }),
    );
  }
  return kept;
}

/** A rating is often withdrawn once the debt is repaid, and then nothing needs it. */
function dropRepaidAndUnrated(traits: Map<string, ObligorTraits>, live: Position[], links: LinkSpec[]): void {
  const needed = new Set([
    ...live.flatMap(({ obligor, guarantor }) => [obligor, guarantor]),
    ...links.flatMap(({ source, target }) => [source, target]),
  ]);
  for (const [id, { rating }] of traits) if (rating === undefined && !needed.has(id)) traits.delete(id);
}

const idsWhere = (traits: Map<string, ObligorTraits>, holds: (traits: ObligorTraits) => boolean) =>
  [...traits].filter(([, own]) => holds(own)).map(([id]) => id);

const aboutNames = (reason: string, ids: string[]) => ({
  reason,
  path: "model",
  values: { count: ids.length, names: ids.slice(0, MOST_QUOTED) },
});

function ratedNames(traits: Map<string, ObligorTraits>, asOf: string, warnings: Notice[]): NameSpec[] {
  if (traits.size === 0) {
    throw badInput(`Every position matured by asOf, ${asOf}. Choose an earlier day.`, {
      reason: "ALL_MATURED",
      path: "asOf",
      values: { asOf },
    });
  }
  const unrated = idsWhere(traits, ({ rating }) => rating === undefined);
  if (unrated.length > 0) {
    const withPd = unrated.some((id) => traits.get(id)?.pd !== undefined);
    throw badInput(
      `The model needs ratings, and on ${asOf} there is none for ${someOf(unrated)}. Give a rating in the portfolio ` +
        `(for a guarantor without loans, in a column "Guarantor rating"), or store a rating history.${withPd ? " A pd needs a model without a calibration or a generator." : ""}`,
      aboutNames("UNRATED_OBLIGORS", unrated),
    );
  }
  const withPd = idsWhere(traits, ({ pd }) => pd !== undefined);
  if (withPd.length > 0) {
    const message = `The model has ratings, so the pd is not used for ${someOf(withPd)}.`;
    warnings.push(caution(message, aboutNames("PD_WITH_RATINGS", withPd)));
  }
  return [...traits].map(([id, { rating, sector, group }]) => ({ id, rating, sector, group }));
}

function unratedNames(traits: Map<string, ObligorTraits>, model: ModelSpec, warnings: Notice[]): NameSpec[] {
  const pdOf = ({ pd, rating }: ObligorTraits) =>
    pd ?? (rating !== undefined && isDefaultSymbol(rating) ? 1 : undefined);
  const clocked = new Set<string | undefined>(model.sectorClocks?.map(({ sector }) => sector));
  const quoted = new Set(model.quotes?.map(({ name }) => name));
  const withoutPd = idsWhere(traits, (own) => pdOf(own) === undefined).filter((id) => !quoted.has(id));
  const adrift = withoutPd.filter((id) => !model.clock && !clocked.has(traits.get(id)?.sector));
  const withRating = idsWhere(traits, ({ rating }) => rating !== undefined);
  if (adrift.length > 0) {
    const rated = adrift.some((id) => traits.get(id)?.rating !== undefined);
    if (rated || adrift.length < traits.size) {
      throw badInput(
        `The model has no ratings and no clock, and there is no pd for ${someOf(adrift)}. Give model.calibration or ` +
          "model.generator to use ratings, or give each a pd. A guarantor can have one on a position of exposure 0.",
        aboutNames("OBLIGORS_WITHOUT_PD", adrift),
      );
    }
    warnings.push(
      serious(
        "With no pd, rating or clock, every obligor defaults at a rate of 1 a year: 63% in the first year.",
        aboutNames("UNIT_INTENSITY", adrift),
      ),
    );
  } else if (withoutPd.length > 0 && withoutPd.length < traits.size) {
    warnings.push(
      caution(
        `There is no pd for ${someOf(withoutPd)}, so the model's clock itself is the default intensity.`,
        aboutNames("CLOCK_AS_INTENSITY", withoutPd),
      ),
    );
  }
  if (withRating.length > 0) {
    const message = `The model has no ratings, so those of ${someOf(withRating)} are not used.`;
    warnings.push(caution(message, aboutNames("RATINGS_UNUSED", withRating)));
  }
  return [...traits].map(([id, own]) => ({ id, pd: pdOf(own), sector: own.sector, group: own.group }));
}
