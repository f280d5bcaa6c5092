// Bounds on the shape of a request.
import { Kind, Lexer, Source, TokenKind, valueFromASTUntyped } from "graphql";
import type { DocumentNode, FieldNode, FragmentDefinitionNode, SelectionSetNode } from "graphql";
import { USUAL_PAGE_SIZE } from "../api/common/connection.ts";
import { limitExceeded } from "../common/errors.ts";
import { checkLimit, type Limits } from "../compute/limits.ts";

const OPENERS = new Set([TokenKind.BRACE_L, TokenKind.BRACKET_L]);
const CLOSERS = new Set([TokenKind.BRACE_R, TokenKind.BRACKET_R]);
/** Room for input values and inline fragments, which nest without adding fields. */
const BRACKETS_PER_LEVEL = 4;
/** Each may be written for every field of the schema. The standard introspection query has about 230. */
const MOST_INTROSPECTION_FIELDS = 1000;

/** Refuses a request that is too deep or too wide. */
export function checkSelections(document: DocumentNode, variables: unknown, limits: Limits): void {
  const fragments = new Map(
    document.definitions.flatMap((node) => (node.kind === Kind.FRAGMENT_DEFINITION ? [[node.name.value, node]] : [])),
  );
  const walk = new SelectionWalk(fragments, limits);
  for (const node of document.definitions) {
    if (node.kind !== Kind.OPERATION_DEFINITION && node.kind !== Kind.FRAGMENT_DEFINITION) continue;
    const defaults = (node.variableDefinitions ?? []).map(
      ({ variable, defaultValue }) => [variable.name.value, defaultValue && valueFromASTUntyped(defaultValue)] as const,
    );
    const fields = walk.countFields([node.selectionSet], { ...Object.fromEntries(defaults), ...(variables as object) });
    checkLimit(limits, "fields", "Fields in the answer", fields, "Ask for smaller pages or fewer scenarios at once.");
  }
}

/** Refuses a query that is too long or too deep to parse. */
export function checkTokens(query: string, limits: Limits): void {
  const lexer = new Lexer(new Source(query));
  let open = 0;
  for (let tokens = 1; lexer.advance().kind !== TokenKind.EOF; tokens++) {
    checkLimit(limits, "tokens", "Tokens in the query", tokens, "Pass large inputs as variables or files.");
    if (CLOSERS.has(lexer.token.kind)) open--;
    if (OPENERS.has(lexer.token.kind)) checkDepth(++open / BRACKETS_PER_LEVEL, limits);
  }
}

const checkDepth = (depth: number, limits: Limits) =>
  checkLimit(limits, "depth", "The query's depth", depth, "Nest fewer fields.");

function checkIntrospection(fields: number): void {
  if (fields <= MOST_INTROSPECTION_FIELDS) return;
  throw limitExceeded(
    `The query selects more than ${MOST_INTROSPECTION_FIELDS} fields of __schema and __type. Split it.`,
    {
      reason: "TOO_MUCH_INTROSPECTION",
      values: { limit: MOST_INTROSPECTION_FIELDS },
    },
  );
}

type Variables = Record<string, unknown>;

/** Walks selections as execution will merge them, and gives up as soon as that is too much work. */
class SelectionWalk {
  private steps = 0;

  constructor(
    private readonly fragments: Map<string, FragmentDefinitionNode>,
    private readonly limits: Limits,
  ) {}

  /** The most fields that the answer can have, counting each item of a page and each scenario. */
  countFields(sets: SelectionSetNode[], variables: Variables, depth = 1, pageSize = 1): number {
    let total = 0;
    let introspected = 0;
    for (const namesakes of this.collect(sets)) {
      checkDepth(depth, this.limits);
      const [field] = namesakes;
      const argument = (name: string) => {
        const node = field.arguments?.find((candidate) => candidate.name.value === name);
        return node && valueFromASTUntyped(node.value, variables);
      };
      const scenarios = field.name.value === "under" ? argument("scenarios") : undefined;
      const isPage = field.name.value === "nodes" || field.name.value === "edges";
      const copies = Array.isArray(scenarios) ? scenarios.length : isPage ? pageSize : 1;
      const size = argument("first") ?? argument("last");
      // A size beyond the limit gets the page's own refusal, which says more.
      const innerSize = typeof size === "number" ? Math.max(0, Math.min(size, this.limits.pageSize)) : USUAL_PAGE_SIZE;
      const inner = namesakes.flatMap(({ selectionSet }) => selectionSet ?? []);
      const below = this.countFields(inner, variables, depth + 1, innerSize);
      if (field.name.value === "__schema" || field.name.value === "__type") checkIntrospection((introspected += below));
      total += 1 + copies * below;
    }
    return total;
  }

  /** The fields of `sets` and of their fragments, grouped by their name in the answer. */
  private collect(sets: SelectionSetNode[]): Iterable<FieldNode[]> {
    const fields = new Map<string, FieldNode[]>();
    const spread = new Set<string>();
    const pending = [...sets];
    for (const { selections } of pending) {
      for (const selection of selections) {
        // Validation compares each selection with every fragment and every namesake beside it.
        this.spend(1 + spread.size);
        if (selection.kind === Kind.INLINE_FRAGMENT) {
          pending.push(selection.selectionSet);
        } else if (selection.kind === Kind.FIELD) {
          const name = (selection.alias ?? selection.name).value;
          const namesakes = fields.get(name) ?? [];
          this.spend(namesakes.length * (1 + sizeOfArguments(selection)));
          fields.set(name, [...namesakes, selection]);
        } else if (!spread.has(selection.name.value)) {
          spread.add(selection.name.value);
          const fragment = this.fragments.get(selection.name.value);
          if (fragment) pending.push(fragment.selectionSet);
        }
      }
    }
    return fields.values();
  }

  private spend(steps: number): void {
    this.steps += steps;
    const what = "Selections in the query, with fragments expanded and repeats paired";
    checkLimit(this.limits, "selections", what, this.steps, "Split it, and do not repeat fields.");
  }
}

/** In steps: comparing about ten values costs as much as comparing two fields. */
const sizeOfArguments = (field: FieldNode) => JSON.stringify(field.arguments ?? []).length / 1000;
