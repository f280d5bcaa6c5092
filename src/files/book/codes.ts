// Columns whose values come from a short list: stages, asset classes and kinds of amortization.
import { listSome, inQuotes } from "../../common/errors.ts";
import { info } from "../../common/notices.ts";
import type { FieldEntry } from "../../model/position-fields.ts";
import { foldHeader, textOf, type Cell } from "../cells.ts";
import { isNumber } from "../numbers.ts";
import { columnOf } from "../values.ts";
import type { BookField, BookTable, Values } from "./layout.ts";

const STAGE = /^(?:ifrs ?9?[ _-]?)?(?:stage|stufe|bucket|s)?[ _-]?(-?\d+)(?:[.,]0+)?$/i;

/** Each choice by its folded spellings. */
function choicesBySpelling(spellings: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(spellings).flatMap(([choice, list]) =>
      [choice, ...list.split(",")].map((spelling): [string, string] => [foldHeader(spelling), choice]),
    ),
  );
}

/** A test of whether a cell could be meant as a value of a choice, or else as a number. */
export function isValueOf({ kind, spellings }: FieldEntry["type"]): (cell: Cell) => boolean {
  if (!spellings) return (cell) => isNumber(cell) || (kind === "whole" && STAGE.test(textOf(cell)));
  const choices = choicesBySpelling(spellings);
  return (cell) => choices.has(foldHeader(textOf(cell)));
}

export function readChoices(table: BookTable, field: BookField, spellings: Record<string, string>): Values<string> {
  const column = columnOf(table, field);
  if (!column) return [];
  const choices = choicesBySpelling(spellings);
  const read = new Map<string, string | undefined>();
  const advice =
    `The ${field} must be one of ${Object.keys(spellings).join(", ")}. ` +
    `Correct it, or set file.columns to {field: "${field}", header: ""}.`;
  const values = column.cells.map(textOf).map((text, row) => {
    if (text === "") return undefined;
    if (!read.has(text)) read.set(text, choices.get(foldHeader(text)));
    return read.get(text) ?? column.reject(row, advice);
  });
  const translated = [...read].filter(([text, choice]) => choice && foldHeader(text) !== foldHeader(choice));
  if (translated.length > 0) {
    const readings = listSome(translated.map(([text, choice]) => `${inQuotes(text)} as ${choice}`));
    const cause = { reason: "VALUES_TRANSLATED", path: "file", values: { field, header: column.header } };
    table.report.warnings.push(info(`Values in ${inQuotes(column.header)} were read: ${readings}.`, cause));
  }
  return table.report.noteValues(field, values);
}

/** 2, "Stage 2" or "S2". */
export function readStages(table: BookTable): Values<number> {
  const column = columnOf(table, "stage");
  if (!column) return [];
  const stages = column.cells.map(textOf).map((text, row) => {
    if (text === "") return undefined;
    const stage = STAGE.exec(text)?.[1];
    return stage === undefined ? column.reject(row, "The stage must be 1, 2 or 3.") : Number(stage);
  });
  return table.report.noteValues("stage", stages);
}
