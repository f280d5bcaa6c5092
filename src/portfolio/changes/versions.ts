// Two versions of a book and the steps between them, laid out for simulation.
import { someOf } from "../../common/errors.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { parsePositions, type ObligorTraits, type Position } from "../../model/positions.ts";
import type { BookInputs, RiskInputs } from "../inputs.ts";
import { completeTraits } from "../roster.ts";
import { namesWithoutRows, rosterWith } from "./borrowed-traits.ts";
import { layOutTogether, warningsOfBoth, type ComparedBooks, type DatedRoster } from "./compared-books.ts";
import { CHANGE_CAUSES, stepsBetween } from "./steps.ts";
import { membershipNotices, writeOffNotices } from "./turnover.ts";

export interface Versions {
  /** The later version, and all settings. */
  inputs: RiskInputs;
  earlier: Pick<BookInputs, "positionsJson" | "obligorsJson" | "asOf">;
}

export interface PreparedSteps {
  /** The earlier version, then the book after each cause. */
  books: ComparedBooks;
  /** For each cause. */
  positionCounts: number[];
  warnings: Notice[];
}

interface Version {
  inputs: BookInputs;
  positions: Position[];
  label: string;
}

export function prepareSteps({ inputs, earlier }: Versions): PreparedSteps {
  const read = (inputs: BookInputs, label: string) => ({
    inputs,
    label,
    positions: parsePositions(inputs.positionsJson),
  });
  const [first, second] = [read({ ...inputs, ...earlier }, "the earlier version"), read(inputs, "the later version")];
  const warnings: Notice[] = [];
  const [start, end] = [datedRoster(first, second, warnings), datedRoster(second, first, warnings)];
  const steps = stepsBetween(start, end, inputs.model.links ?? []);
  const positionCounts = steps.map(({ positionCount }) => positionCount);
  const newCount = positionCounts[CHANGE_CAUSES.indexOf("NEW")];
  if (newCount > 0 && newCount === end.roster.positions.length) {
    warnings.push(
      caution(
        "No position is in both versions, so the whole book counts as repaid and new. Positions are matched by id: " +
          "check that both versions have the same ids, or that neither has any.",
        { reason: "NO_POSITION_MATCHED", path: "version" },
      ),
    );
  }
  const staying = new Set(steps[CHANGE_CAUSES.indexOf("REPAID")].book.roster.positions);
  const gone = start.roster.positions.filter((position) => !staying.has(position));
  warnings.push(
    ...writeOffNotices(start.roster, gone),
    ...membershipNotices(start.roster, end.roster),
    ...warningsOfBoth(inputs, end, start, "In the earlier version"),
  );
  return { books: layOutTogether(inputs, [start, ...steps.map(({ book }) => book)], end), positionCounts, warnings };
}

/** A name that this version needs and cannot rate is taken as it is in the other. It adds to `warnings`. */
function datedRoster({ inputs, positions, label }: Version, other: Version, warnings: Notice[]): DatedRoster {
  const { model, asOf } = inputs;
  const borrowed = new Map<string, ObligorTraits>();
  const rowless = model.generator || !model.clock ? namesWithoutRows(inputs, positions) : [];
  if (rowless.length > 0) {
    const stored = completeTraits(inputs, []).outsiders;
    const lacking = rowless.filter((id) => stored.get(id)?.rating === undefined);
    const elsewhere = lacking.length > 0 ? completeTraits(other.inputs, other.positions).traits : undefined;
    for (const id of lacking) {
      const traits = elsewhere?.get(id);
      if (traits && (model.generator ? traits.rating : traits.pd) !== undefined) borrowed.set(id, traits);
    }
  }
  if (borrowed.size > 0) {
    warnings.push(
      caution(
        `In ${label} there is no rating or pd for ${someOf([...borrowed.keys()])}, whose guarantees or links count ` +
          `there. Those of ${other.label} are used.`,
        { reason: "RATING_FROM_OTHER_VERSION", path: "version", values: { count: borrowed.size } },
      ),
    );
  }
  return { roster: rosterWith(inputs, positions, borrowed), asOf };
}
