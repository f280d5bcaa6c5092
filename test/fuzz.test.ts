// Spoils the numbers and lists of every example, and expects a sound answer or a coded error. FUZZ_RUNS goes deeper.
import fc from "fast-check";
import { getNamedType, getNullableType, isInputObjectType, isListType, Kind, parse, parseValue, print } from "graphql";
import { TypeInfo, visit, visitWithTypeInfo } from "graphql";
import { expect, it } from "vitest";
import { exampleVariables } from "../src/api/examples.ts";
import { apiSchema } from "../src/api/schema.ts";
import { EXAMPLES } from "./support/examples.ts";
import { useServer } from "./support/server.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 6);
const FEW_PATHS = "200";

const server = useServer({
  OBLIGO_EXAMPLES: "true",
  OBLIGO_WORKER: "false",
  OBLIGO_MAX_WORK: "5e8",
  OBLIGO_MAX_SECONDS: "60",
});

const HOSTILE = {
  Float: ["0", "-1", "1e-300", "1e-9", "0.999999999", "1", "50", "199", "1e6", "1e18", "1e308", "-1e308"],
  Int: ["0", "-1", "1", "1000", "2147483647", "-2147483648"],
};

const named = (kind, name, value) => ({ kind, name: { kind: Kind.NAME, value: name }, value: parseValue(value) });
const withMember = (members, member) => [...members.filter(({ name }) => name.value !== member.name.value), member];

/** The node's arguments or input fields: those that the schema allows, and the key of those that it has. */
function membersOf(node, types) {
  const type = getNamedType(types.getInputType());
  if (node.kind === Kind.FIELD) return [types.getFieldDef()?.args ?? [], "arguments", Kind.ARGUMENT];
  return [
    node.kind === Kind.OBJECT && isInputObjectType(type) ? Object.values(type.getFields()) : [],
    "fields",
    Kind.OBJECT_FIELD,
  ];
}

/** Every node that could stand in for this one: a hostile number, given or not, or a list of another length. */
function spoilings(node, types) {
  if (node.kind === Kind.LIST) {
    const { values } = node;
    return [[], values.slice(1), [...values, ...values.slice(0, 1)], values.toReversed()].map((values) => ({
      ...node,
      values,
    }));
  }
  if (node.kind === Kind.INT || node.kind === Kind.FLOAT) {
    return (HOSTILE[getNamedType(types.getInputType()).name] ?? []).map((text) => parseValue(text));
  }
  const [allowed, key, kind] = membersOf(node, types);
  return allowed.flatMap(({ name, type }) =>
    (isListType(getNullableType(type)) ? ["[]"] : (HOSTILE[getNamedType(type).name] ?? [])).map((text) => ({
      ...node,
      [key]: withMember(node[key], named(kind, name, text)),
    })),
  );
}

function rewrite(document, leave) {
  const types = new TypeInfo(apiSchema());
  return visit(document, visitWithTypeInfo(types, { leave: (node) => leave(node, types) }));
}

const withFewPaths = (document) =>
  rewrite(document, (node, types) => {
    const [allowed, key, kind] = membersOf(node, types);
    const lacks = (wanted) =>
      allowed.some(({ name }) => name === wanted) && !node[key].some(({ name }) => name.value === wanted);
    if (lacks("numerics")) return { ...node, [key]: [...node[key], named(kind, "numerics", `{paths: ${FEW_PATHS}}`)] };
    if (!allowed.some(({ name }) => name === "paths")) return undefined;
    return { ...node, [key]: withMember(node[key], named(kind, "paths", FEW_PATHS)) };
  });

function spoil(document, pick) {
  let total = 0;
  rewrite(document, (node, types) => void (total += spoilings(node, types).length));
  let left = pick % total;
  return rewrite(document, (node, types) => {
    const choices = spoilings(node, types);
    left -= choices.length;
    return choices[left + choices.length];
  });
}

/** Numbers that cannot be right, whatever the input. */
function unsound(value, path = "") {
  if (typeof value === "object")
    return Object.entries(value ?? {}).flatMap(([key, item]) => unsound(item, `${path}.${key}`));
  if (typeof value === "string") return /\b(NaN|undefined)\b/.test(value) ? [`${path} is ${value}`] : [];
  const isProbability = /(probability|probabilities|Distribution|defaultCount)(\.\d+)?(\.estimate)?(\.value)?$/i.test(
    path,
  );
  const wrong = (isProbability && !(value >= 0 && value <= 1 + 1e-9)) || (path.endsWith("standardError") && value < 0);
  return wrong ? [`${path} is ${value}`] : [];
}

const requests = EXAMPLES.filter(({ source }) => !/^subscription/m.test(source));

it.each(requests)("survives spoilt versions of $label", { timeout: 60_000 * RUNS }, async ({ source }) => {
  const picks = fc.array(fc.noBias(fc.nat()), { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(picks, async (chosen) => {
    const query = print(chosen.reduce(spoil, withFewPaths(parse(source))));
    const { data, errors = [] } = await server.send(query, exampleVariables(source));
    const faults = errors.filter(
      ({ message, extensions }) =>
        extensions.code === "INTERNAL_SERVER_ERROR" || /OBLIGO_MAX_SECONDS|NaN|undefined/.test(message),
    );
    expect([...faults, ...unsound(data)], query).toEqual([]);
  });
  await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
});
