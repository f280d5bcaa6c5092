// What a WebAssembly kernel keeps in memory, described once. scripts/build-kernels.ts turns a layout into the kernel's
// own declarations, and TypeScript reads and writes through the same offsets.

/** A field is a number, a vector of four, or (any other text) an AssemblyScript type that points to a record. */
export type RecordLayout = Record<string, string>;

export interface KernelLayout {
  constants: Record<string, number>;
  /** Single values, at a fixed address. */
  settings: RecordLayout;
  records: Record<string, RecordLayout>;
  /** Each table's element: a number type, or the name of a record. */
  tables: Record<string, string>;
}

/** AssemblyScript leaves the first kilobyte free, and puts its static data between that and the tables. */
export const SETTINGS_AT = 64;
export const ADDRESSES_AT = 512;
export const TABLES_AT = 16_384;

const POINTER_BYTES = 4;
const BYTES: Partial<Record<string, number>> = { bool: 1, u8: 1, u16: 2, i32: 4, u32: 4, f32: 4, f64: 8, v128: 16 };

const roundUp = (bytes: number, unit: number) => unit * Math.ceil(bytes / unit);

/** Each field is aligned to its own size, as AssemblyScript does it. */
export function measureRecord<Fields extends RecordLayout>(fields: Fields) {
  const offsets = {} as Record<keyof Fields, number>;
  let [end, alignment] = [0, 1];
  for (const [field, type] of Object.entries(fields) as [keyof Fields, string][]) {
    const bytes = BYTES[type] ?? POINTER_BYTES;
    offsets[field] = roundUp(end, bytes);
    end = offsets[field] + bytes;
    alignment = Math.max(alignment, bytes);
  }
  return { offsets, bytes: roundUp(end, alignment) };
}

export const elementBytes = (layout: KernelLayout, type: string) =>
  BYTES[type] ?? measureRecord(layout.records[type]).bytes;

type Values<Fields> = { [Field in keyof Fields]?: number | boolean };

/** An array of records, zero until they are set. */
export class RecordTable<Fields extends RecordLayout> {
  readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly measure: ReturnType<typeof measureRecord<Fields>>;

  constructor(
    private readonly fields: Fields,
    contents: number | Uint8Array,
  ) {
    this.measure = measureRecord(fields);
    this.bytes = typeof contents === "number" ? new Uint8Array(contents * this.measure.bytes) : contents;
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.byteLength);
  }

  static of<Fields extends RecordLayout>(fields: Fields, records: readonly Values<Fields>[]): Uint8Array {
    const table = new RecordTable(fields, records.length);
    records.forEach((values, index) => table.set(index, values));
    return table.bytes;
  }

  set(index: number, values: Values<Fields>): void {
    for (const field in values) this.write(this.addressOf(index, field), this.fields[field], +values[field]!);
  }

  /** Sets one of the numbers of a vector field, taken as numbers of `type`. */
  setLane(index: number, field: keyof Fields, type: "u16" | "i32" | "f32", lane: number, value: number): void {
    this.write(this.addressOf(index, field) + lane * BYTES[type]!, type, value);
  }

  private addressOf(index: number, field: keyof Fields): number {
    return index * this.measure.bytes + this.measure.offsets[field];
  }

  private write(at: number, type: string, value: number): void {
    if (type === "f64") this.view.setFloat64(at, value, true);
    else if (type === "f32") this.view.setFloat32(at, value, true);
    else if (type === "u16") this.view.setUint16(at, value, true);
    else if (BYTES[type] === 1) this.view.setUint8(at, value);
    else this.view.setInt32(at, value, true);
  }
}
