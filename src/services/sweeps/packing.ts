// Stores a sample of losses in a few bytes a path, and gives back the same bits.
import { constants, deflateSync, inflateSync } from "node:zlib";
import { POWERS_OF_TEN } from "../../common/numbers.ts";
import { distributionOf, type LossDistribution } from "../../portfolio/measures/distribution.ts";
import { mergeBlocks, type LossSample } from "../../portfolio/simulate.ts";

const BYTES = Float64Array.BYTES_PER_ELEMENT;

type Bytes = Uint8Array<ArrayBuffer>;

export interface PackedSample {
  losses: Bytes;
  weights: Bytes | null;
}

/** Joins consecutive samples into one. */
export function packSamples(samples: LossSample[]): PackedSample {
  const { losses, weights } = mergeBlocks(samples);
  return { losses: packNumbers(losses), weights: weights ? packNumbers(weights) : null };
}

/** `cuts` are each block's first path, then the number of paths. */
export function packInBlocks({ losses, weights, cuts }: LossSample & { cuts: number[] }): PackedSample[] {
  return cuts.slice(1).map((end, block) => {
    const start = cuts[block];
    return packSamples([{ losses: losses.subarray(start, end), weights: weights?.subarray(start, end) }]);
  });
}

/** The distribution of consecutive blocks. */
export function unpackDistribution(blocks: PackedSample[]): LossDistribution {
  const samples = blocks.map(({ losses, weights }) => ({
    losses: unpackNumbers(losses),
    weights: weights ? unpackNumbers(weights) : undefined,
  }));
  return distributionOf(mergeBlocks(samples));
}

/**
 * A byte that counts decimals, then the deflated doubles times that power of ten: first every number's lowest byte,
 * then every number's next. Amounts of money so become whole numbers, whose low bytes are zero.
 */
function packNumbers(numbers: Float64Array): Bytes {
  const decimals = POWERS_OF_TEN.findIndex((scale) =>
    numbers.every((value) => Math.round(value * scale) / scale === value),
  );
  const scaled = decimals > 0 ? numbers.map((value) => Math.round(value * POWERS_OF_TEN[decimals])) : numbers;
  const planes = transposed(new Uint8Array(scaled.buffer), BYTES);
  const deflated = deflateSync(planes, { strategy: constants.Z_RLE });
  return new Uint8Array(Buffer.concat([Uint8Array.of(Math.max(0, decimals)), deflated]));
}

function unpackNumbers(packed: Bytes): Float64Array {
  const planes = inflateSync(packed.subarray(1));
  const scale = POWERS_OF_TEN[packed[0]];
  return new Float64Array(transposed(planes, planes.length / BYTES).buffer).map((value) => value / scale);
}

function transposed(bytes: Uint8Array, columns: number): Bytes {
  const rows = bytes.length / columns;
  const result = new Uint8Array(bytes.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) result[column * rows + row] = bytes[row * columns + column];
  }
  return result;
}
