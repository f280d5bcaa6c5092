function literalOf(value: unknown, indent: string): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  // JSON's strings and numbers are Python's too.
  if (typeof value !== "object") return JSON.stringify(value);
  const inner = `${indent}    `;
  if (Array.isArray(value)) return `[${value.map((item) => literalOf(item, indent)).join(", ")}]`;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  const lines = entries.map(([name, item]) => `${inner}${JSON.stringify(name)}: ${literalOf(item, inner)},\n`);
  return lines.length === 0 ? "{}" : `{\n${lines.join("")}${indent}}`;
}

/** A program that sends the request with Python's standard library alone. It never holds the API key. */
export function inPython(endpoint: string, query: string, variables: unknown): string {
  return `import json, os, urllib.request

query = r"""
${query}
"""
variables = ${literalOf(variables ?? {}, "")}

headers = {"content-type": "application/json"}
if "OBLIGO_KEY" in os.environ:
    headers["authorization"] = "Bearer " + os.environ["OBLIGO_KEY"]
body = json.dumps({"query": query, "variables": variables}).encode()
with urllib.request.urlopen(urllib.request.Request(${JSON.stringify(endpoint)}, body, headers)) as response:
    answer = json.load(response)
if "errors" in answer:
    raise RuntimeError(answer["errors"][0]["message"])
print(json.dumps(answer["data"], indent=2))
`;
}
