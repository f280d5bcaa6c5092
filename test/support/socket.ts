import { createClient } from "graphql-ws";
import WebSocket from "ws";

/** A graphql-ws client. Dispose of it when done. */
export function socketOf(url, key, headers = {}) {
  return createClient({
    url: `${url.replace("http", "ws")}/graphql`,
    webSocketImpl: class extends WebSocket {
      constructor(address, protocols) {
        super(address, protocols, { headers });
      }
    },
    connectionParams: key ? { authorization: `Bearer ${key}` } : {},
    retryAttempts: 0,
  });
}

/** The first reply over a new socket: a result, `{ errors }` for a refused operation, or `{ closed }`. */
export async function firstReply(url, key, query, variables, headers) {
  const client = socketOf(url, key, headers);
  try {
    return (await client.iterate({ query, variables }).next()).value;
  } catch (error) {
    return Array.isArray(error) ? { errors: error } : { closed: error.code ?? error.message };
  } finally {
    await Promise.resolve(client.dispose()).catch(() => undefined);
  }
}
