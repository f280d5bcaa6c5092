// Node's type declarations leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { locate(addresses: number): void } };
};

const PAGE_BYTES = 65_536;
const ADDRESSES_AT = 0;
const TABLES_AT = 256;
/** Every table is padded with zeros to a multiple of this, so that a kernel may read whole vectors. */
const PADDING = 256;

type Table = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

const modules = new Map<string, object>();

/**
 * Starts a kernel on a memory of its own that holds copies of `tables`, and gives its exports and those copies. The
 * kernel's `locate` is told where to find the tables' addresses, which stand in the order given.
 */
export function startKernel<Tables extends Record<string, Table>>(base64: string, tables: Tables) {
  const module = modules.get(base64) ?? new WebAssembly.Module(Buffer.from(base64, "base64"));
  modules.set(base64, module);
  const entries = Object.entries(tables);
  const addresses = [TABLES_AT];
  entries.forEach(([, table], at) => addresses.push(addresses[at] + PADDING * Math.ceil(table.byteLength / PADDING)));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(addresses[entries.length] / PAGE_BYTES) });
  new Int32Array(memory.buffer, ADDRESSES_AT).set(addresses);
  const copies = entries.map(([name, table], at) => {
    const SameKind = table.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => Table;
    const copy = new SameKind(memory.buffer, addresses[at], table.length);
    copy.set(table);
    return [name, copy];
  });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  exports.locate(ADDRESSES_AT);
  return { exports: exports as unknown, tables: Object.fromEntries(copies) as Tables };
}
