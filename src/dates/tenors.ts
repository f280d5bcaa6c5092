const TENOR = /^(?:(\d+(?:[.,]\d+)?)[ -]?(?:y|yrs?|years?))? ?(?:(\d+)[ -]?(?:m|mos?|mths?|months?))?$/i;

/** The months of a tenor such as 6M, 5Y, 1Y6M or "10 years". Undefined if the text is no tenor. */
export function monthsOfTenor(text: string): number | undefined {
  const [, years, months] = TENOR.exec(text.trim()) ?? [];
  if (years === undefined && months === undefined) return undefined;
  return 12 * Number(years?.replace(",", ".") ?? 0) + Number(months ?? 0);
}
