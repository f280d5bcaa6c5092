import { keepPreviousData, QueryClient, skipToken, useMutation, useQuery } from "@tanstack/react-query";
import type { TadaDocumentNode } from "gql.tada";
import { print, type DocumentNode } from "graphql";
import { requestOf, send, type Request } from "./client.ts";

/** Answers are kept, because the same inputs give the same digits. The server may well be reachable while offline. */
export const answers = new QueryClient({
  defaultOptions: {
    queries: { staleTime: Infinity, retry: false, networkMode: "always", refetchOnWindowFocus: false },
    mutations: { networkMode: "always" },
  },
});

export interface Answer<Result> {
  data?: Result;
  error: Error | null;
  request?: Request;
  retry(this: void): void;
  /** Aborts the request, which stops its work on the server. */
  cancel?(this: void): void;
  cancelled?: boolean;
}

const POLL_MILLISECONDS = 3000;

interface Options<Result> {
  /** Stands for the variables in the cache, where they are too large to compare. */
  identity?: unknown;
  /** Shows the last answer until the next arrives. Only for answers that say themselves what they are about. */
  keepLast?: boolean;
  pollWhile?: (data: Result) => boolean;
}

/** Waits while `variables` is undefined. A request that nobody waits for any more is aborted, which stops its work. */
export function useAnswer<Result, Variables>(
  document: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables> | undefined,
  { identity = variables, keepLast, pollWhile }: Options<NoInfer<Result>> = {},
): Answer<Result> & { outdated: boolean; replace(this: void, data: Result): void } {
  const request = requestOf(document, variables);
  const queryKey = [request.query, identity];
  const { data, error, refetch, isPlaceholderData, isPending, fetchStatus } = useQuery<Result>({
    queryKey,
    queryFn: variables === undefined ? skipToken : ({ signal }) => send(document, variables, signal),
    refetchInterval: ({ state }) => (state.data && pollWhile?.(state.data) ? POLL_MILLISECONDS : false),
    placeholderData: keepLast ? keepPreviousData : undefined,
  });
  return {
    data,
    error,
    outdated: isPlaceholderData,
    request: variables === undefined ? undefined : request,
    replace: (newer) => void answers.setQueryData<Result>(queryKey, () => newer),
    retry: () => void refetch(),
    cancel: () => void answers.cancelQueries({ queryKey, exact: true }),
    cancelled: variables !== undefined && isPending && fetchStatus === "idle",
  };
}

/** Runs `write`, then reads anew whatever it may have changed. */
export function useWrite<Result, Given = void>(write: (given: Given) => Promise<Result>) {
  return useMutation({ mutationFn: write, onSuccess: () => answers.invalidateQueries() });
}

/** Reads one query's answers anew, after a write that should leave the simulations as they are. */
export const forget = (document: DocumentNode) => void answers.resetQueries({ queryKey: [print(document)] });
