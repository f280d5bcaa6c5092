/* global GraphiQL, React, ReactDOM, document, location */

const WELCOME = `# With API keys in use, put {"authorization": "Bearer <key>"} under Headers.
{
  portfolios(latestOnly: true) {
    nodes {
      key
      positionCount
      exposure
    }
  }
}
`;

// A link can carry a request: /graphql#query=…&variables=…
const link = new URLSearchParams(location.hash.slice(1));
const url = location.origin + location.pathname;

ReactDOM.createRoot(document.getElementById("explorer")).render(
  React.createElement(GraphiQL, {
    fetcher: GraphiQL.createFetcher({
      url,
      subscriptionUrl: url.replace(/^http/, "ws"),
      enableIncrementalDelivery: false,
    }),
    defaultQuery: WELCOME,
    query: link.get("query") ?? undefined,
    variables: link.get("variables") ?? undefined,
  }),
);
