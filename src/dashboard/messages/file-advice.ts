// Advice on a file names options of the API, and a bad row has no reason by which to word it anew.
const ADVICE: [option: RegExp, onScreen: string][] = [
  [/set file\.units to \{header: "(.*?)", unit: PERCENT\}/g, "choose Percent under “Unit of $1”"],
  [/set file\.units\b(?! to)/g, "choose the unit under “How it is written”"],
  [/set file\.filter\b(?! to)/g, "use “Filter by”"],
  [/set file\.stripRatings\b(?! to)/g, "set “Outlooks and watches” to Leave out"],
  [/set file\.encoding\b(?! to)/g, "choose the “Encoding”"],
  [/name it in file\.columns\b/g, "choose it under “Which column holds what”"],
];

export const withScreenAdvice = (text: string) =>
  ADVICE.reduce((worded, [option, onScreen]) => worded.replace(option, onScreen), text);
