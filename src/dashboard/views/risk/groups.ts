// The network of the API has guarantees and links only, so groups are read from the table of obligors.
import { useQuery } from "@tanstack/react-query";
import { LISTING_NUMERICS } from "../../components/obligor-search.tsx";
import type { RiskSettings } from "../../components/risk-fields.tsx";
import { send } from "../../requests/client.ts";
import { graphql } from "../../requests/graphql.ts";
import type { Answer } from "../../requests/hooks.ts";
import { MOST_ON_RING } from "./stars.ts";

const LARGEST_GROUPS = graphql(`
  query LargestGroups($key: ID!, $version: Int!, $asOf: Date!, $first: Int!) {
    portfolio(key: $key, version: $version) {
      concentration(by: GROUP, asOf: $asOf, first: $first) {
        groups {
          name
          obligorCount
        }
      }
    }
  }
`);

const GROUP_OF = graphql(`
  query GroupOf($key: ID!, $version: Int!, $obligor: ID!) {
    portfolio(key: $key, version: $version) {
      positions(obligor: $obligor) {
        nodes {
          group
        }
      }
    }
  }
`);

const MEMBERS = graphql(`
  query Members($key: ID!, $version: Int!, $input: RiskInput!, $group: String!, $first: Int!) {
    portfolio(key: $key, version: $version) {
      obligorTable(input: $input) {
        page(filter: { group: $group }, sortBy: EXPOSURE_AT_DEFAULT, descending: true, first: $first) {
          total {
            obligorCount
          }
          rows {
            id
            name
            sector
            rating
            exposureAtDefault
          }
        }
      }
    }
  }
`);

/** What the API calls the obligors that are in no group. */
const NO_GROUP = "Unassigned";

async function readGroups(
  { portfolio, input }: RiskSettings,
  obligors: string[],
  largest: number,
  signal: AbortSignal,
) {
  const names = new Set<string>();
  for (const obligor of obligors) {
    const positions = (await send(GROUP_OF, { ...portfolio, obligor }, signal)).portfolio?.positions.nodes ?? [];
    for (const { group } of positions) if (group) names.add(group);
  }
  if (largest > 0) {
    const book = await send(LARGEST_GROUPS, { ...portfolio, asOf: input.asOf, first: largest + 1 }, signal);
    for (const { name, obligorCount } of book.portfolio?.concentration.groups ?? []) {
      if (name !== NO_GROUP && obligorCount > 1) names.add(name);
    }
  }
  const listing = { ...portfolio, input: { ...input, numerics: LISTING_NUMERICS }, first: MOST_ON_RING + 1 };
  const groups = [];
  for (const group of names) {
    const page = (await send(MEMBERS, { ...listing, group }, signal)).portfolio?.obligorTable.page;
    if (page) groups.push({ name: group, size: page.total.obligorCount, members: page.rows });
  }
  return groups;
}

/** `members` are the largest, and `size` counts them all. */
export type Group = Awaited<ReturnType<typeof readGroups>>[number];

/** The groups of `obligors`, and then the book's `largest`. */
export function useGroups(settings: RiskSettings, obligors: string[], largest = 0): Answer<Group[]> {
  const { data, error, refetch } = useQuery({
    queryKey: ["groups", settings.portfolio, settings.input, obligors, largest],
    queryFn: ({ signal }) => readGroups(settings, obligors, largest, signal),
  });
  return { data, error, retry: () => void refetch() };
}
