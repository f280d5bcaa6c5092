// A book's positions never change, and what it takes from the stored obligors only with a recorded change. So the
// latest books are kept, and requests need not read them again.
import type { BookInputs } from "../../portfolio/inputs.ts";
import type { Database } from "../../store/database.ts";
import { loadPositionsJson } from "../../store/positions.ts";
import { perRequestAndKey, type Context } from "../context.ts";
import { Recent } from "../recent.ts";
import { linksKey } from "./links-key.ts";

const MOST_CHARACTERS = 50_000_000;
/** Charged for each entry, since its key may hold thousands of links. */
const LEAST_CHARACTERS = 250_000;

type Texts = WeakMap<Database, Recent<string, string>>;
// Apart, or the two texts of one very large book would push each other out.
const [recentPositions, recentObligors]: Texts[] = [new WeakMap(), new WeakMap()];
const underWay = perRequestAndKey<string, string>();

/** Transactions end in any order, so the latest id alone could miss a change. */
async function changesSoFar({ prisma }: Context): Promise<string> {
  const { _count, _max } = await prisma.change.aggregate({ _count: true, _max: { id: true } });
  return `${_count} ${_max.id}`;
}

/** Only finished texts are shared, since a request's reading ends when its client leaves. */
function keptOrLoaded(context: Context, recent: Texts, key: string, load: () => Promise<string>): Promise<string> {
  const texts =
    recent.get(context.database) ?? new Recent(MOST_CHARACTERS, (text: string) => text.length + LEAST_CHARACTERS);
  recent.set(context.database, texts);
  return texts.find(key) ?? underWay(context, key, async () => texts.keep(key, await load()));
}

export const positionsOf = (context: Context, portfolioId: number) =>
  keptOrLoaded(context, recentPositions, String(portfolioId), () => loadPositionsJson(context.prisma, portfolioId));

/** `question` holds whatever else `load` depends on. */
export async function storedObligorsOf(
  context: Context,
  { model }: Pick<BookInputs, "model">,
  question: object,
  load: () => Promise<string>,
): Promise<string> {
  const links = linksKey(model.links);
  if (links === undefined) return load();
  return keptOrLoaded(context, recentObligors, JSON.stringify([await changesSoFar(context), links, question]), load);
}
