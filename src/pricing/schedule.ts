/** A first period shorter than this share of a whole one is rounding in the maturity. */
const SLIVER = 1e-9;

/** Payment dates step back from `maturity` by 1/frequency, so only the first period can be short. Ascending. */
export function paymentDates(maturity: number, frequency: number): number[] {
  const dates: number[] = [];
  for (let left = Math.max(1, Math.ceil(maturity * frequency - SLIVER)) - 1; left >= 0; left--) {
    dates.push(maturity - left / frequency);
  }
  return dates;
}
