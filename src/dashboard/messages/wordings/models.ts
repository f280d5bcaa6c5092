import { isText, number, percent, quoted, type Wording } from "./phrases.ts";

export const OF_MODELS: Record<string, Wording> = {
  COPULA_WITH_FACTORS: () =>
    "This model has factors, which make its dependence, so it takes no copula. Set “Dependence” to the model’s own.",
  COPULA_WITH_RATING_TRIGGER: () =>
    "A copula gives the times of defaults only, and not of other changes of rating. Choose “A default” under " +
    "“Trigger”, or take a model without a copula and give no correlation.",
  NEEDS_COPULA: ({ value }) =>
    value !== undefined &&
    "Only a copula has a common factor, and none is in force. Choose one under “Dependence”, or if the model has a " +
      "cycle, raise its downgrade and default rates instead.",
  OBLIGORS_WITHOUT_PD: (_, subject) =>
    subject?.paths?.includes("model") &&
    "Some obligors have no PD, and this choice has no ratings to take one from. Choose a calibration or a model " +
      "with ratings, or import the book with a PD for every obligor and guarantor.",
  EFFECT_NEEDS_BOOK: () =>
    "An effect on guarantors or groups is left out until you choose a book under “Guarantees and groups of”.",
  PERIODS_LENGTHENED: ({ periodMonths }) =>
    `The history’s moves are dated as in snapshots, so the cycle moves only every ${String(periodMonths)} months.`,
  DATES_TOO_COARSE: ({ periodMonths }) =>
    `The history’s moves are dated only every ${String(periodMonths)} months, and it is too short for a cycle at that ` +
    "pace. Widen the window, untick “With a cycle”, or estimate a correlation instead.",
  NO_CONNECTIONS: ({ channel }) =>
    channel === "sectors"
      ? "The history’s obligors have no sectors. Untick “Within sectors too”."
      : isText(channel) &&
        `No ${channel} were found among the history’s obligors. Either the ${channel === "links" ? "model" : "book"}’s ` +
          "ids are not those of the history, or it has none. Import both with the same ids, or choose “None”.",
  SHORTLISTED: ({ candidates, simulated }) =>
    `Of ${number(candidates)} candidates, the ${number(simulated)} likeliest to lead were simulated.`,
  LIGHT_UNSURE: ({ period, lights }) =>
    `The light of ${String(period)} may be ${[lights].flat().join(" or ").toLowerCase()}, within the error of the simulation.`,
  UNKNOWN_SECTOR: ({ sector }) => isText(sector) && `The book has no obligor in the sector ${quoted(sector)}.`,
  UNKNOWN_NAME: ({ name, path }) =>
    isText(path) && path.startsWith("scenario") && `The book has no obligor with the id ${quoted(name)}.`,
  CYCLE_IGNORED: () =>
    "No cycle was looked for, so bad years pass for contagion. Tick “With a cycle” to tell them apart.",
  LONG_WINDOW: ({ years }) =>
    `One matrix over ${Math.round(Number(years))} years says little about one year. Prefer “Duration” or “Yearly cohorts”.`,
  INDEPENDENT_OBLIGORS: () =>
    "With no dependence and no contagion, obligors default independently, so large losses are understated.",
  MIGRATION_WITHOUT_RATINGS: () =>
    "The model has no ratings, so nobody migrates and only defaults lose. Choose a calibration, or a model with one.",
  IDLE_GROUP_EFFECT: () => "Contagion within a group does nothing, because no two obligors are in one group.",
  NO_KNOCK_ON: () => "With no contagion and no guarantees, no default changes the loss on the others.",
  RUNAWAY_SECTOR_EFFECT: ({ sector, names, probability, sectors }) =>
    `Contagion in ${quoted(sector)} grows with each default, and takes nearly all of its ${number(names)} obligors ` +
    `down with a probability of roughly ${percent(probability)}. ` +
    (Number(sectors) > 1 ? `It can do so in ${number(sectors)} sectors in all. ` : "") +
    "In the model editor, untick “Each default adds to it”, or make the effect shorter or weaker.",
  PD_WITH_RATINGS: ({ names, obligors }) =>
    names !== undefined && `The model has ratings, so the book’s PD is not used for ${String(obligors)}.`,
  UNRATED_OBLIGORS: ({ obligors }) =>
    isText(obligors) &&
    `The model needs ratings, and there is none for ${obligors}. Import the book with a rating for each obligor and ` +
      "guarantor. If it has PDs instead, choose “The portfolio’s own PDs”.",
};
