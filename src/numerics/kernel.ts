import { ADDRESSES_AT, elementBytes, RecordTable, SETTINGS_AT, TABLES_AT, type KernelLayout } from "./kernel-layout.ts";

// Node's type declarations leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: unknown };
};

const PAGE_BYTES = 65_536;
/** Every table starts on a cache line, and is followed by at least this many zeros, so whole vectors may be read. */
const PADDING = 256;

const ARRAYS = { u8: Uint8Array, u16: Uint16Array, i32: Int32Array, f32: Float32Array, f64: Float64Array };
type ArrayOf<Type> = Type extends keyof typeof ARRAYS ? (typeof ARRAYS)[Type]["prototype"] : Uint8Array;

/** Each table's contents, or for one that starts as zeros, its length. A table of records is given as bytes. */
export type KernelTables<Layout extends KernelLayout> = {
  [Table in keyof Layout["tables"]]: ArrayOf<Layout["tables"][Table]> | number;
};
export type KernelSettings<Layout extends KernelLayout> = Partial<Record<keyof Layout["settings"], number | boolean>>;
export type KernelViews<Layout extends KernelLayout> = {
  [Table in keyof Layout["tables"]]: ArrayOf<Layout["tables"][Table]>;
};

const modules = new Map<string, object>();

/** Starts a kernel on a memory of its own that holds copies of `tables`. Gives its exports and those copies. */
export function startKernel<Layout extends KernelLayout>(
  base64: string,
  layout: Layout,
  contents: { settings: KernelSettings<Layout>; tables: KernelTables<Layout> },
  imports: Record<string, () => void> = {},
): { exports: unknown; tables: KernelViews<Layout> } {
  const module = modules.get(base64) ?? new WebAssembly.Module(Buffer.from(base64, "base64"));
  modules.set(base64, module);
  let end = TABLES_AT;
  const places = Object.entries(layout.tables).map(([name, type]) => {
    const table: ArrayBufferView | number = contents.tables[name];
    const bytes = typeof table === "number" ? table * elementBytes(layout, type) : table.byteLength;
    const address = end;
    end += PADDING * (1 + Math.ceil(bytes / PADDING));
    return { name, type, table, address, bytes };
  });
  const memory = new WebAssembly.Memory({ initial: Math.ceil(end / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(module, { env: { memory, ...imports } });
  const { buffer } = memory;
  new Uint32Array(buffer, ADDRESSES_AT).set(places.map(({ address }) => address));
  new RecordTable(layout.settings, new Uint8Array(buffer, SETTINGS_AT)).set(0, contents.settings);
  const views = places.map(({ name, type, table, address, bytes }) => {
    if (typeof table !== "number") {
      new Uint8Array(buffer, address).set(new Uint8Array(table.buffer, table.byteOffset, bytes));
    }
    const View = type in ARRAYS ? ARRAYS[type as keyof typeof ARRAYS] : Uint8Array;
    return [name, new View(buffer, address, bytes / View.BYTES_PER_ELEMENT)];
  });
  return { exports, tables: Object.fromEntries(views) as KernelViews<Layout> };
}
