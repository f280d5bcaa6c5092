import { request } from "node:http";
import { getNamedType, getNullableType, isEnumType, isInputObjectType, isLeafType, isListType } from "graphql";
import { isRequiredArgument, isRequiredInputField } from "graphql";
import { beforeAll, describe, expect, it } from "vitest";
import { apiSchema } from "../../src/api/schema.ts";
import { clientOf } from "../support/client.ts";
import { startTestServer, useServer } from "../support/server.ts";
import { firstReply } from "../support/socket.ts";

const CREATE = `mutation ($name: ID!, $role: Role!) { createApiKey(name: $name, role: $role) { secret } }`;
const newKey = async (server, name, role) => (await server.ask(CREATE, { name, role })).createApiKey.secret;
const codeOf = (reply) => reply.errors?.[0].extensions.code;

/** The least value that GraphQL accepts for an input type. */
function leastValue(wrapped) {
  const type = getNullableType(wrapped);
  if (isListType(type)) return [];
  if (isEnumType(type)) return type.getValues()[0].name;
  if (!isInputObjectType(type)) return { Int: 1, Float: 1, Boolean: true, Date: "2020-01-01" }[type.name] ?? "x";
  const required = Object.values(type.getFields()).filter(isRequiredInputField);
  return Object.fromEntries(required.map((field) => [field.name, leastValue(field.type)]));
}

const operations = ["query", "mutation", "subscription"].flatMap((kind) =>
  Object.values(apiSchema().getRootType(kind)?.getFields() ?? {}).map((field) => {
    const args = field.args.filter(isRequiredArgument);
    const listed = (show) => (args.length > 0 ? `(${args.map(show)})` : "");
    const head = `${kind} ${listed(({ name, type }) => `$${name}: ${type}`)}`;
    const selection = isLeafType(getNamedType(field.type)) ? "" : "{ __typename }";
    const query = `${head} { ${field.name} ${listed(({ name }) => `${name}: $${name}`)} ${selection} }`;
    const variables = Object.fromEntries(args.map(({ name, type }) => [name, leastValue(type)]));
    return { kind, name: field.name, query, variables };
  }),
);

describe("with keys", () => {
  const server = useServer({ OBLIGO_ADMIN_KEY: "the-first-administrator" });
  const keys = { ADMINISTRATOR: "the-first-administrator" };
  beforeAll(async () => {
    for (const role of ["READER", "ANALYST"]) keys[role] = await newKey(server, role.toLowerCase(), role);
  });

  const FOR_ADMINISTRATORS = ["apiKeys", "changes", "createApiKey", "revokeApiKey"];

  it.each(operations)("guards $kind $name on HTTP and WebSocket", async ({ kind, name, query, variables }) => {
    const overHttp = (key) => clientOf(server.url, key).send(query, variables);
    const overSocket = (key) => firstReply(server.url, key, query, variables);
    for (const key of [undefined, "obligo_wrong"]) {
      expect(await overHttp(key)).toEqual({
        errors: [expect.objectContaining({ extensions: expect.objectContaining({ code: "UNAUTHENTICATED" }) })],
      });
      expect(await overSocket(key)).toEqual({ closed: 4403 });
    }
    const tooLow = FOR_ADMINISTRATORS.includes(name) ? ["READER", "ANALYST"] : kind === "mutation" ? ["READER"] : [];
    for (const role of tooLow) {
      expect(codeOf(await overHttp(keys[role]))).toBe("FORBIDDEN");
      expect(codeOf(await overSocket(keys[role]))).toBe("FORBIDDEN");
    }
    const enough = keys[["READER", "ANALYST", "ADMINISTRATOR"][tooLow.length]];
    expect([undefined, "BAD_USER_INPUT", "NOT_FOUND", "CONFLICT"]).toContain(codeOf(await overSocket(enough)));
  });

  it("stores only a hash, records who changed what, and refuses a revoked key", async () => {
    const secret = await newKey(server, "month end", "ANALYST");
    expect(JSON.stringify(await server.runtime.database.prisma.apiKey.findMany())).not.toContain(secret);
    const holder = clientOf(server.url, secret);
    expect(await holder.ask(`mutation { saveModel(key: "m", model: {}) { createdBy } }`)).toEqual({
      saveModel: { createdBy: "month end" },
    });
    const { changes } = await server.ask(`{ changes(actor: "month end") { nodes { action subject at } } }`);
    expect(changes.nodes).toEqual([
      { action: "saveModel", subject: 'model "m" version 1', at: expect.stringMatching(/Z$/) },
    ]);
    await server.ask(`mutation { revokeApiKey(name: "month end") { revokedAt } }`);
    expect(await holder.refusal("{ viewer { name } }")).toMatch(/^UNAUTHENTICATED.*revoked/);
    expect(await server.refusal(CREATE, { name: "month end", role: "READER" })).toMatch(/^CONFLICT/);
    expect(await server.refusal(CREATE, { name: "local", role: "READER" })).toMatch(/^BAD_USER_INPUT/);
  });

  it("asks for a key at /metrics but not at the health routes", async () => {
    const status = async (path) => (await fetch(server.url + path)).status;
    expect([await status("/healthz"), await status("/readyz"), await status("/metrics")]).toEqual([200, 200, 401]);
    const metrics = await fetch(`${server.url}/metrics`, { headers: { authorization: `Bearer ${keys.READER}` } });
    expect(await metrics.text()).toMatch(/obligo_requests_total\{transport="http",type="mutation",code="OK"\} \d+/);
  });
});

describe("without keys", () => {
  const server = useServer({ OBLIGO_ALLOWED_ORIGINS: "https://grafana.example" });

  // fetch does not let its caller set Host.
  const get = (headers) =>
    new Promise((resolve, reject) => {
      const options = { headers: { "apollo-require-preflight": "1", ...headers } };
      request(`${server.url}/graphql?query={__typename}`, options, (response) => resolve(response.resume()))
        .on("error", reject)
        .end();
    });

  it("refuses to listen beyond loopback", async () => {
    await expect(startTestServer({ HOST: "0.0.0.0" })).rejects.toThrow(/HOST is 0.0.0.0.*OBLIGO_ADMIN_KEY/);
  });

  it("refuses a foreign Host or Origin", async () => {
    expect((await get({})).statusCode).toBe(200);
    expect((await get({ origin: server.url })).statusCode).toBe(200);
    expect((await get({ host: "rebound.example" })).statusCode).toBe(403);
    expect((await get({ host: "127.0.0.1.rebound.example" })).statusCode).toBe(403);
    expect((await get({ origin: "https://other.example" })).statusCode).toBe(403);
    const reply = await firstReply(server.url, undefined, "{ __typename }", {}, { origin: "https://other.example" });
    expect(reply.closed).toMatch(/403/);
  });

  it("sends CORS headers to listed origins only", async () => {
    const allowed = async (origin) => (await get({ origin })).headers["access-control-allow-origin"];
    expect(await allowed("https://grafana.example")).toBe("https://grafana.example");
    expect(await allowed(server.url)).toBeUndefined();
  });

  it("needs keys from the first one on, even once that is revoked", async () => {
    const holder = clientOf(server.url, await newKey(server, "first", "ADMINISTRATOR"));
    await holder.ask(`mutation { revokeApiKey(name: "first") { name } }`);
    expect(await server.refusal("{ viewer { name } }")).toMatch(/^UNAUTHENTICATED/);
  });
});
