import { useRef, useState } from "react";
import { ENDPOINT, type Request } from "../requests/client.ts";

/** A file's bytes would swamp the page and the link. */
const withoutBytes = (name: string, value: unknown) => (name === "base64" ? "<the file, in base64>" : value);

/** The request behind a result, to copy or to open in GraphiQL. */
export function QueryText({ request }: { request: Request }) {
  const { query } = request;
  const variables = JSON.stringify(request.variables, withoutBytes, 2);
  return (
    <details className="query">
      <summary>GraphQL query</summary>
      <a href={`${ENDPOINT}#${new URLSearchParams({ query, variables })}`} target="_blank" rel="noreferrer">
        Open in GraphiQL
      </a>
      <div className="columns">
        <Copyable name="query" text={query} />
        <Copyable name="variables" text={variables} />
      </div>
    </details>
  );
}

function Copyable({ name, text }: { name: string; text: string }) {
  const block = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string>();

  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // Over plain HTTP a page has no clipboard, so the text is selected for the user to copy.
      getSelection()?.selectAllChildren(block.current!);
    }
  }

  return (
    <div className="copyable">
      <button onClick={() => void copy()}>{copied === text ? "Copied" : `Copy ${name}`}</button>
      <pre ref={block} tabIndex={0}>
        {text}
      </pre>
    </div>
  );
}
