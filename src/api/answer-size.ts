// A list without pages has no length until it is resolved. So every list is counted then, and a long one is written
// over several turns of the event loop.
import { getNullableType, isListType, isNonNullType, Kind } from "graphql";
import type { FieldNode, GraphQLResolveInfo, SelectionSetNode } from "graphql";
import type { Compute } from "../compute/compute.ts";
import { FIELDS_PER_TURN } from "../compute/event-loop-share.ts";

/** A bare number or text in a list takes this much of a field's time and space. */
const FIELDS_PER_SCALAR = 0.25;
const CHARACTERS_PER_FIELD = 200;

const selected = new WeakMap<readonly FieldNode[], number>();

/** The fields below this one, with each list as one item. */
export function fieldsBelow({ fieldNodes, fragments }: GraphQLResolveInfo): number {
  const count = (set?: SelectionSetNode): number =>
    (set?.selections ?? []).reduce((total, selection) => {
      if (selection.kind === Kind.FRAGMENT_SPREAD) return total + count(fragments[selection.name.value].selectionSet);
      return total + (selection.kind === Kind.FIELD ? 1 : 0) + count(selection.selectionSet);
    }, 0);
  const fields = selected.get(fieldNodes) ?? fieldNodes.reduce((total, node) => total + count(node.selectionSet), 0);
  selected.set(fieldNodes, fields);
  return fields;
}

/** Counts a resolver's result against the limit on fields, and gives what GraphQL should write in its place. */
export function admitToAnswer(result: unknown, compute: Compute, info: GraphQLResolveInfo): unknown {
  if (typeof result === "string") compute.countFields(result.length / CHARACTERS_PER_FIELD, info.fieldName);
  if (!Array.isArray(result) || result.length === 0) return result;
  const perItem = fieldsBelow(info) || FIELDS_PER_SCALAR;
  const fields = perItem * countItems(result);
  compute.countFields(fields, info.fieldName);
  const turn = compute.eventLoop.turnFor(Math.min(fields, FIELDS_PER_TURN));
  const isLong = fields > FIELDS_PER_TURN && perItem >= 1 && hasNoNullItems(info);
  const items = (): unknown[] => (isLong ? inTurns(result, perItem, compute) : result);
  return turn ? turn.then(items) : items();
}

const countItems = (list: unknown[]): number =>
  Array.isArray(list[0]) ? list.reduce((total: number, row) => total + countItems(row as unknown[]), 0) : list.length;

function hasNoNullItems({ returnType }: GraphQLResolveInfo): boolean {
  const list = getNullableType(returnType);
  return isListType(list) && isNonNullType(list.ofType);
}

/** If the request stops, one failed item fails the list. The others stay pending, which spares an error for each. */
function inTurns(items: unknown[], perItem: number, { eventLoop }: Compute): unknown[] {
  const perTurn = Math.ceil(FIELDS_PER_TURN / perItem);
  let turn: Promise<void> | undefined;
  return items.map((item, place) => {
    const opensTurn = place > 0 && place % perTurn === 0;
    if (opensTurn) turn = eventLoop.turnFor(perTurn * perItem);
    return turn?.then(() => item, opensTurn ? undefined : stayPending) ?? item;
  });
}

const stayPending = () => new Promise<never>(() => undefined);
