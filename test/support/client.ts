/** Sends GraphQL over HTTP to the server at `url`. */
export function clientOf(url, key) {
  const send = async (query, variables, signal) => {
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) },
      body: JSON.stringify({ query, variables }),
      signal,
    });
    return response.json();
  };
  return {
    url,
    /** The whole reply. */
    send,
    /** The data of a request that must succeed. */
    async ask(query, variables) {
      const { data, errors } = await send(query, variables);
      if (errors) throw new Error(`${errors[0].extensions?.code}: ${errors[0].message}`);
      return data;
    },
    /** "CODE: message" of a request that must fail. */
    async refusal(query, variables) {
      const { data, errors } = await send(query, variables);
      if (!errors) throw new Error(`Expected a refusal, but got ${JSON.stringify(data).slice(0, 300)}`);
      return `${errors[0].extensions?.code}: ${errors[0].message}`;
    },
  };
}
