// Compiles each WebAssembly kernel, after writing the declarations of its memory from its layout. A kernel goes into a
// TypeScript module as text, so that it loads alike from src/ and dist/.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { ADDRESSES_AT, elementBytes, SETTINGS_AT, TABLES_AT } from "../src/numerics/kernel-layout.ts";

/** Each folder has layout.ts and assembly/kernel.ts. */
const KERNELS = [
  "src/simulation/fast",
  "src/simulation/copula",
  "src/simulation/chain/look-ahead",
  "src/portfolio/ledger",
];
const OPTIONS = [
  ..."-O3 --noAssert --enable simd --runtime stub --importMemory --use abort=".split(" "),
  // V8 turns floats into integers faster when it may trap. Warning 112 is about vectors that only the modules exchange.
  ..."--disable nontrapping-f2i --disableWarning 112".split(" "),
];
/** V8 inlines no calls within WebAssembly, so functions up to this size are inlined here. */
const INLINED_SIZE = 250;
const FEATURES = ["SIMD128", "SignExt", "MutableGlobals", "BulkMemory", "BulkMemoryOpt"];

const declareRecord = ([name, fields]) =>
  `@unmanaged export class ${name} {\n${Object.entries(fields)
    .map(([field, type]) => `  ${field}: ${type};\n`)
    .join("")}}`;

/** A class through which a table reads like an array. Indexes are not checked. */
function declareTable(layout, type) {
  const access =
    type in layout.records
      ? `@inline @operator("[]") get(index: i32): ${type} { return changetype<${type}>(this.at(index)); }`
      : `@inline @operator("[]") get(index: i32): ${type} { return load<${type}>(this.at(index)); }
  @inline @operator("[]=") set(index: i32, value: ${type}): void { store<${type}>(this.at(index), value); }`;
  return `@final @unmanaged export class ${type}Table {
  @inline at(index: i32): usize { return changetype<usize>(this) + <usize>index * ${elementBytes(layout, type)}; }
  ${access}
}`;
}

function declareLayout(layout) {
  const addresses = Object.fromEntries(Object.entries(layout.tables).map(([name, type]) => [name, `${type}Table`]));
  return [
    ...Object.entries(layout.constants).map(([name, value]) => `export const ${name} = ${value};`),
    ...Object.entries({ ...layout.records, Settings: layout.settings, Tables: addresses }).map(declareRecord),
    ...[...new Set(Object.values(layout.tables))].map((type) => declareTable(layout, type)),
    `export const settings = changetype<Settings>(${SETTINGS_AT});`,
    `export const tables = changetype<Tables>(${ADDRESSES_AT});`,
    `if (__heap_base > ${TABLES_AT}) unreachable();\n`,
  ].join("\n");
}

/** A pass of its own, because AssemblyScript sets the limits of its passes by itself. */
function inlined(bytes) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(FEATURES.reduce((all, feature) => all | binaryen.Features[feature], 0));
  binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
  module.runPasses(["inlining-optimizing"]);
  return Buffer.from(module.emitBinary());
}

for (const folder of KERNELS) {
  const { LAYOUT } = await import(`../${folder}/layout.ts`);
  mkdirSync(`${folder}/assembly/generated`, { recursive: true });
  writeFileSync(`${folder}/assembly/generated/layout.ts`, declareLayout(LAYOUT));
  const wasm = `${folder}/generated/kernel.wasm`;
  const { error } = await asc.main([`${folder}/assembly/kernel.ts`, "--outFile", wasm, ...OPTIONS], {
    stderr: process.stderr,
  });
  if (error) throw error;
  const base64 = inlined(readFileSync(wasm)).toString("base64");
  writeFileSync(`${folder}/generated/kernel.ts`, `export const KERNEL_BASE64 = "${base64}";\n`);
}
