// Products of small matrices that are held flat, by rows. Most of a path's time is spent here.

/** The product of row `i` of `a` and row `j` of `b`, both with rows of `width`. */
export function rowProduct(a: Float64Array, i: number, b: Float64Array, j: number, width: number): number {
  let total = 0;
  for (let k = 0; k < width; k++) total += a[i * width + k] * b[j * width + k];
  return total;
}

/**
 * For each row v of `vectors` from `firstRow` on, writes factor · matrix · v to the same row of `product`. The matrix
 * is square. Four sums run side by side, which halves the time.
 */
export function applyToRows(
  matrix: Float64Array,
  size: number,
  factor: number,
  vectors: Float64Array,
  product: Float64Array,
  firstRow = 0,
): void {
  const last = size - 1;
  for (let i = 0; i < size; i += 4) {
    // Past the edge of the matrix, the last sum is merely repeated.
    const i1 = Math.min(i + 1, last);
    const i2 = Math.min(i + 2, last);
    const i3 = Math.min(i + 3, last);
    for (let row = firstRow * size; row < product.length; row += size) {
      let sum0 = 0;
      let sum1 = 0;
      let sum2 = 0;
      let sum3 = 0;
      for (let k = 0; k < size; k++) {
        const entry = vectors[row + k];
        sum0 += matrix[i * size + k] * entry;
        sum1 += matrix[i1 * size + k] * entry;
        sum2 += matrix[i2 * size + k] * entry;
        sum3 += matrix[i3 * size + k] * entry;
      }
      product[row + i] = factor * sum0;
      product[row + i1] = factor * sum1;
      product[row + i2] = factor * sum2;
      product[row + i3] = factor * sum3;
    }
  }
}

export function transposeInto(matrix: Float64Array, size: number, transposed: Float64Array): void {
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) transposed[j * size + i] = matrix[i * size + j];
}
