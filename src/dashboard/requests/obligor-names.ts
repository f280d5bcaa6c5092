import { useQueries } from "@tanstack/react-query";
import { send } from "./client.ts";
import { graphql } from "./graphql.ts";

const OBLIGOR_NAME = graphql(`
  query ObligorName($id: ID!) {
    obligor(id: $id) {
      name
    }
  }
`);

/** Each name is a request of its own. */
const MOST_NAMES = 30;

/** Gives the name of any of `ids`. The id stands in where no name is stored, and until it has been read. */
export function useObligorNames(ids: readonly string[]): (id: string) => string {
  const asked = [...new Set(ids)].slice(0, MOST_NAMES);
  const found = useQueries({
    queries: asked.map((id) => ({ queryKey: ["obligor", id], queryFn: () => send(OBLIGOR_NAME, { id }) })),
  });
  return (id) => found[asked.indexOf(id)]?.data?.obligor?.name ?? id;
}
