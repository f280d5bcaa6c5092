import { ArgsType, Int, ObjectType, Root, type ClassType } from "type-graphql";
import { checkNonNegative } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { checkLimit, type Limits } from "../../compute/limits.ts";
import type { Page, PageRequest } from "../../store/pages.ts";
import { Has, MayHave } from "./decorators.ts";

export const USUAL_PAGE_SIZE = 100;

@ArgsType()
export class PageArgs {
  @MayHave(() => Int, `How many items to take from the start. ${USUAL_PAGE_SIZE} without \`first\` or \`last\`.`)
  first?: number;

  @MayHave(() => String, "Only items after this cursor.")
  after?: string;

  @MayHave(() => Int, "How many items to take from the end.")
  last?: number;

  @MayHave(() => String, "Only items before this cursor.")
  before?: string;
}

export function pageRequest({ first, after, last, before }: PageArgs, limits: Limits): PageRequest {
  if (first !== undefined && last !== undefined)
    throw badInput("Give first or last, not both.", { reason: "CONFLICTING_INPUTS", path: "last" });
  const field = last === undefined ? "first" : "last";
  const size = checkNonNegative(field, first ?? last ?? Math.min(USUAL_PAGE_SIZE, limits.pageSize));
  checkLimit(limits, "pageSize", field, size, "Read the list page by page.");
  return { size, fromEnd: last !== undefined, after, before };
}

@ObjectType({ description: "Where a page lies in its list." })
class PageInfo {
  @Has(() => Boolean, "Whether items follow this page.")
  hasNextPage!: boolean;

  @Has(() => Boolean, "Whether items come before this page.")
  hasPreviousPage!: boolean;

  @MayHave(() => String, "The first item's cursor.")
  startCursor?: string;

  @MayHave(() => String, "The last item's cursor.")
  endCursor?: string;
}

/** The Relay connection type for a `Page` of `node`, whose GraphQL name is `name`. */
export function connectionOf(name: string, node: ClassType): ClassType {
  @ObjectType(`${name}Edge`, { description: `One ${name} and its place in the list.` })
  class Edge {
    @Has(() => String, "For `after` and `before`.")
    cursor!: string;

    @Has(() => node, "The item.")
    node!: unknown;
  }

  @ObjectType(`${name}Connection`, { description: `A page of a list of ${name}.` })
  class Connection {
    @Has(() => [Edge], "The items with their cursors.")
    edges!: unknown;

    @Has(() => [node], "The items alone.")
    nodes!: unknown;

    @Has(() => PageInfo, "Where this page lies.")
    pageInfo!: unknown;

    @Has(() => Int, "Items on all pages.")
    totalCount(@Root() page: Page<unknown>) {
      return page.countAll();
    }
  }
  return Connection;
}
