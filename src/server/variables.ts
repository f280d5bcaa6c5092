// Checks the long lists of a request's variables as GraphQL would, a few milliseconds at a time.
import {
  coerceInputValue,
  getNamedType,
  getNullableType,
  getOperationAST,
  isInputObjectType,
  isListType,
} from "graphql";
import { typeFromAST, type DocumentNode, type GraphQLInputType } from "graphql";
import { cleanArguments, longListsOf, type Path } from "../api/arguments.ts";
import { apiSchema } from "../api/schema.ts";
import { badInput } from "../common/errors.ts";
import { WORK_PER } from "../common/work.ts";
import { FIELDS_PER_TURN } from "../compute/event-loop-share.ts";
import { checkLimit } from "../compute/limits.ts";
import { readyToSend } from "../compute/long-lists.ts";
import type { Context } from "../services/context.ts";
import { shorten } from "./errors.ts";
import type { CutList } from "./long-variables.ts";

/** A list where the schema takes none is left to GraphQL, which refuses the empty one in its place. */
export async function admitLongLists(
  context: Context,
  document: DocumentNode,
  operationName: unknown,
  lists: CutList[],
): Promise<void> {
  const operation = getOperationAST(document, typeof operationName === "string" ? operationName : undefined);
  for (const list of lists) {
    const [name, ...steps] = list.path;
    const declared = operation?.variableDefinitions?.find(({ variable }) => variable.name.value === name);
    const place = declared && follow(typeFromAST(apiSchema(), declared.type) as GraphQLInputType, steps, [name]);
    if (!place) continue;
    if (getNamedType(place.type).name === "ScenarioInput") checkScenarioCount(context, list.length);
    const items = await checkedItems(context, list, place.type);
    if (typeof items[0] === "object") await readyToSend(items);
    longListsOf(context).push({ path: place.path, items, values: list.values });
  }
}

/** Refuses at once more scenarios than either a sweep or `under` could take. */
function checkScenarioCount({ limits }: Context, count: number): void {
  if (count * WORK_PER.stressedPricer <= limits.work) return;
  checkLimit(limits, "sweepScenarios", "The number of scenarios", count, "Split the request.");
}

/** The list's type, and its path once GraphQL has wrapped each lone object that was given for a list. */
function follow(given: GraphQLInputType, steps: Path, path: Path): { type: GraphQLInputType; path: Path } | undefined {
  const type = getNullableType(given);
  if (steps.length === 0) return isListType(type) ? { type, path } : undefined;
  const [step, ...rest] = steps;
  if (isListType(type)) {
    return typeof step === "number"
      ? follow(type.ofType, rest, [...path, step])
      : follow(type.ofType, steps, [...path, 0]);
  }
  const field = isInputObjectType(type) ? type.getFields()[step] : undefined;
  return field && follow(field.type, rest, [...path, step]);
}

async function checkedItems({ compute }: Context, { path, pieces }: CutList, type: GraphQLInputType) {
  const items: unknown[] = [];
  const field = String(path.findLast((step) => typeof step === "string"));
  for (const json of pieces) {
    await compute.eventLoop.turnFor(FIELDS_PER_TURN);
    const checked = coerceInputValue(JSON.parse(json), type, ([place, ...within], _, { message }) => {
      const at = writePath([...path, items.length + Number(place), ...within]);
      const text = `Variable "$${path[0]}" got an invalid value at "${at}"; ${shorten(message)}`;
      throw badInput(text, { reason: "INVALID_REQUEST", path: at });
    });
    items.push(...(cleanArguments(checked, field, false) as unknown[]));
  }
  return items;
}

const writePath = ([first, ...steps]: Path) =>
  `${first}${steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("")}`;
