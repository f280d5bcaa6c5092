import type { Notice } from "../../common/notices.ts";
import { checkLimit, type Limits } from "../../compute/limits.ts";
import { packList, type Pieces } from "../../compute/long-lists.ts";
import { buildModel } from "../../model/credit-model.ts";
import type { ModelSpec } from "../../model/spec.ts";
import type { ResolvedModel } from "./resolve-model.ts";
import type { ModelFields } from "./stored-fields.ts";

export interface ModelDraft {
  /** What is to be stored. */
  fields: ModelFields;
  /** What its calibration adds. */
  calibrated: ModelSpec;
  limits: Limits;
}

export interface CheckedModel {
  warnings: Notice[];
  /** With an empty list in the place of any links. */
  fieldsJson: string;
  links: Pieces;
}

export function draftOf({ fields, spec }: ResolvedModel, limits: Limits): ModelDraft {
  return { fields, calibrated: { generator: spec.generator, unobservedRatings: spec.unobservedRatings }, limits };
}

/** Refuses a bad model, and readies a good one for storage. */
export function checkModel({ fields, calibrated, limits }: ModelDraft): CheckedModel {
  const links = fields.links ?? [];
  checkLimit(limits, "links", "The model's links", links.length, "Leave out the weakest.");
  return {
    warnings: buildModel({ ...fields, ...calibrated }).warnings,
    fieldsJson: JSON.stringify({ ...fields, links: fields.links && [] }),
    links: packList(links),
  };
}
