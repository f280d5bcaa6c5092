type TypedArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

/** A copy of plain data whose typed arrays lie in shared memory, so that it passes between threads without copying. */
export function inSharedMemory<Data>(data: Data): Data {
  if (ArrayBuffer.isView(data)) {
    if (data.buffer instanceof SharedArrayBuffer) return data;
    const array = data as ArrayBufferView as TypedArray;
    const SameKind = array.constructor as new (buffer: SharedArrayBuffer) => TypedArray;
    const copy = new SameKind(new SharedArrayBuffer(array.byteLength));
    copy.set(array);
    return copy as Data;
  }
  if (typeof data !== "object" || data === null || Array.isArray(data)) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, inSharedMemory(value)])) as Data;
}
