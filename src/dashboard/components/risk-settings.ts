// Reads the inputs of a risk calculation from the address, for every view of a book.
import type { Inputs } from "../address.ts";
import { brief, confidenceInPercent, fromPercent } from "../format.ts";
import type { Catalogue } from "../requests/catalogue.ts";
import type { Schema } from "../requests/graphql.ts";
import { bookMemory } from "./book-memory.ts";
import { OWN_PDS, readModel } from "./model-field.tsx";
import { latestVersion } from "./stored-field.tsx";

export const DEPENDENCES = { model: "The model’s own", gaussian: "Gaussian copula", student: "Student t copula" };
export const CONTAGIONS = { model: "As in the model", off: "Off", set: "Set here" };
export const MODES: Record<Schema<"LossMode">, string> = { DEFAULT: "Defaults", MIGRATION: "Migrations too" };

const EXAMPLE = { book: "example-book", model: "example-contagion" };

/** Takes every effect out of the chosen model, and leaves the rest of it as it is. */
const NO_CONTAGION: Schema<"ModelInput"> = {
  links: [],
  sectorEffects: [],
  groupEffect: { multiplier: 1 },
  guaranteeEffect: { multiplier: 1 },
};

function readDependence(inputs: Inputs, usual: keyof typeof DEPENDENCES) {
  const kind = inputs.choice("dependence", DEPENDENCES, usual);
  if (kind === "model") return { kind };
  const percents = {
    correlation: inputs.number("correlation", 20),
    sectorCorrelation: inputs.number("sectorCorrelation", 70),
  };
  const copula = {
    correlation: fromPercent(percents.correlation),
    sectorCorrelation: fromPercent(percents.sectorCorrelation),
    degreesOfFreedom: kind === "student" ? inputs.number("degreesOfFreedom", 5) : undefined,
  };
  return { kind, percents, copula };
}

function readContagion(inputs: Inputs, isStoredModel: boolean) {
  const kind = inputs.choice("contagion", CONTAGIONS, isStoredModel ? "model" : "off");
  if (kind !== "set") return { kind, effects: kind === "off" && isStoredModel ? NO_CONTAGION : {} };
  const multipliers = {
    guarantor: inputs.number("guarantorMultiplier", 2),
    group: inputs.number("groupMultiplier", 2),
  };
  const effects = {
    guaranteeEffect: { multiplier: multipliers.guarantor },
    groupEffect: { multiplier: multipliers.group },
  };
  return { kind, multipliers, effects };
}

/** Percentages that replace the model's own. */
function readOverrides(inputs: Inputs) {
  const [recovery, rate] = [inputs.optionalNumber("recovery"), inputs.optionalNumber("rate")];
  const fields: Schema<"ModelInput"> = {
    ...(recovery !== undefined && { recovery: [fromPercent(recovery)] }),
    ...(rate !== undefined && { discountCurve: [{ time: 1, rate: fromPercent(rate) }] }),
  };
  return { recovery, rate, fields };
}

/** What was chosen for the book before, unless that is no longer stored or the address names another model. */
function recalled(inputs: Inputs, book: string, { models, calibrations }: Catalogue): Record<string, string> {
  const usual = bookMemory.recall(book) ?? (book === EXAMPLE.book ? { model: `model:${EXAMPLE.model}` } : undefined);
  const stored = [...models.map(({ key }) => `model:${key}`), ...calibrations.map(({ key }) => `calibration:${key}`)];
  return usual && !inputs.optional("model") && [OWN_PDS, ...stored].includes(usual.model) ? usual : {};
}

/** The catalogue must hold a portfolio. */
export function readRiskSettings(address: Inputs, catalogue: Catalogue) {
  const { portfolios, portfolioVersions } = catalogue;
  const lastUsed = bookMemory.lastUsed().find((used) => portfolios.some(({ key }) => key === used));
  const key = address.text("portfolio", lastUsed ?? portfolios[0].key);
  const portfolio = { key, version: address.number("version", latestVersion(portfolios, key)) };
  const book = [...portfolios, ...portfolioVersions].find(
    (each) => each.key === key && each.version === portfolio.version,
  );

  const inputs = address.withUsual(recalled(address, key, catalogue));
  const model = readModel(inputs, catalogue, "");
  const dependence = readDependence(inputs, model.stored ? "model" : "gaussian");
  const contagion = readContagion(inputs, model.stored);
  const overrides = readOverrides(inputs);
  const input = {
    model: { ...model.input, ...contagion.effects, ...overrides.fields },
    copula: dependence.copula,
    mode: inputs.choice("mode", MODES, "DEFAULT"),
    asOf: inputs.text("asOf", book?.reportingDate ?? new Date().toISOString().slice(0, 10)),
    horizon: inputs.number("horizon", 1),
    numerics: { paths: inputs.number("paths", 20_000), seed: inputs.number("seed", 1) },
  } satisfies Schema<"RiskInput">;
  const percent = confidenceInPercent(inputs.number("level", 99));
  return {
    /** False until the user has said which model the book takes. Nothing may be calculated before. */
    hasModel: model.choice !== "",
    portfolio,
    currency: book?.currency ?? undefined,
    model,
    dependence,
    contagion,
    overrides,
    input,
    percent,
    level: fromPercent(percent),
    levelText: `${brief(percent)}%`,
  };
}

export type RiskSettings = ReturnType<typeof readRiskSettings>;
