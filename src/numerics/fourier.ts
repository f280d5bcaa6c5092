export interface ComplexVector {
  re: Float64Array;
  im: Float64Array;
}

export const complexZeros = (length: number): ComplexVector => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

/** Replaces x_k by Σ_n x_n exp(−2πi·kn / length). The length must be a power of 2. */
export function fourierTransform({ re, im }: ComplexVector): void {
  const { length } = re;
  for (let index = 1, reversed = 0; index < length; index++) {
    let bit = length >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
    if (index >= reversed) continue;
    [re[index], re[reversed]] = [re[reversed], re[index]];
    [im[index], im[reversed]] = [im[reversed], im[index]];
  }
  for (let half = 1; half < length; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cos = Math.cos((Math.PI * offset) / half);
      const sin = -Math.sin((Math.PI * offset) / half);
      for (let even = offset; even < length; even += 2 * half) {
        const odd = even + half;
        const turnedRe = cos * re[odd] - sin * im[odd];
        const turnedIm = cos * im[odd] + sin * re[odd];
        re[odd] = re[even] - turnedRe;
        im[odd] = im[even] - turnedIm;
        re[even] += turnedRe;
        im[even] += turnedIm;
      }
    }
  }
}
