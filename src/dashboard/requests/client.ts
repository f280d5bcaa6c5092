import type { TadaDocumentNode } from "gql.tada";
import { print, type DocumentNode, type FormattedExecutionResult } from "graphql";
import { createClient } from "graphql-ws";
import { Refusal } from "../messages/message.ts";
import { apiKey } from "./key.ts";

export const ENDPOINT = new URL("graphql", location.href).href;

export interface Request {
  query: string;
  variables: unknown;
}

export const requestOf = (document: DocumentNode, variables: unknown): Request => ({
  query: print(document),
  variables,
});

const UNREACHABLE = "The server cannot be reached. Check that it is running.";

/** A reply with any error counts as a failure, so that no view shows half of a result. */
function dataOf<Result>({ data, errors }: FormattedExecutionResult<unknown, unknown>): Result {
  if (!errors) return data as Result;
  const [{ message, extensions }] = errors;
  if (extensions?.code === "UNAUTHENTICATED") apiKey.refuse();
  throw new Refusal({ ...extensions, message });
}

export async function send<Result, Variables>(
  document: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Result> {
  const response = await fetch(ENDPOINT, {
    method: "POST",
    headers: { "content-type": "application/json", ...apiKey.credentials() },
    body: JSON.stringify(requestOf(document, variables)),
    signal,
  }).catch((cause: unknown) => {
    throw new Error(UNREACHABLE, { cause });
  });
  if (!response.headers.get("content-type")?.includes("json")) {
    throw new Error(`The server answered with status ${response.status} and no result.`);
  }
  return dataOf((await response.json()) as FormattedExecutionResult);
}

const sockets = createClient({
  url: ENDPOINT.replace(/^http/, "ws"),
  connectionParams: apiKey.credentials,
  shouldRetry: () => true,
});

/** Gives the function that ends the subscription. A failure ends it silently, so callers also poll. */
export function subscribe<Result, Variables extends Record<string, unknown>>(
  document: TadaDocumentNode<Result, Variables>,
  variables: NoInfer<Variables>,
  listener: (result: Result) => void,
): () => void {
  const ignore = () => undefined;
  return sockets.subscribe(
    { query: print(document), variables },
    { next: ({ data, errors }) => errors ?? listener(data as Result), error: ignore, complete: ignore },
  );
}
