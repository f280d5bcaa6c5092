import { dateOf, dayOf, type Day } from "../../common/days.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import type { PackedBook } from "../../files/book/positions.ts";
import type { PositionField } from "../../model/position-fields.ts";
import { packPositions, type Position } from "../../model/positions.ts";
import { asJson, containing, type Queryable } from "../../store/database.ts";
import type { Portfolio, Position as PositionRow } from "../../store/generated/client.ts";
import { countRenamedObligors, upsertObligors } from "../../store/obligors.ts";
import { mapPage, readPage, type PageRequest } from "../../store/pages.ts";
import { insertPositions } from "../../store/positions.ts";
import { listVersions, type VersionFilter } from "../../store/version-lists.ts";
import { byReference, requireVersion, type VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { deleteVersion, saveVersion } from "../versions.ts";

export type { Portfolio };

export interface PositionFilter {
  search?: string;
  obligor?: string;
  sector?: string;
  rating?: string;
  guarantor?: string;
}

const packOnThread = threadTask("model/positions", packPositions);

export function findPortfolio(context: Context, reference: VersionReference): Promise<Portfolio | null> {
  return context.prisma.portfolio.findFirst(byReference(reference));
}

export async function requirePortfolio(context: Context, reference: VersionReference): Promise<Portfolio> {
  return requireVersion("portfolio", reference, await findPortfolio(context, reference));
}

export async function listPortfolios(context: Context, filter: VersionFilter, page: PageRequest) {
  const { prisma } = context;
  return listVersions(prisma, { ...filter, table: "portfolio" }, page, (selection) =>
    prisma.portfolio.findMany(selection),
  );
}

export async function savePortfolio(
  context: Context,
  key: string,
  positions: Position[],
  reportingDate?: Day,
): Promise<Portfolio> {
  checkLimit(context.limits, "rows", "positions", positions.length, "Load the book with `obligo import`.");
  const charged = context.compute.charge(WORK_PER.savedRow * positions.length, `${positions.length} positions`);
  const packed = await charged.run(packOnThread, positions);
  return storePortfolio(context, "savePortfolio", key, { ...packed, reportingDate });
}

/** Stores the next version under `key`. `action` names the mutation, for the record of changes. */
export function storePortfolio(
  context: Context,
  action: string,
  key: string,
  { json, obligors, reportingDate, warnings, ...totals }: PackedBook,
) {
  const names = { action, kind: "portfolio", table: "portfolio" };
  return saveVersion(context, names, key, async (transaction, stamp) => {
    const renamings = obligors === undefined ? [] : await storeNames(transaction, obligors);
    const portfolio = await transaction.portfolio.create({
      data: {
        ...totals,
        ...stamp,
        reportingDate: reportingDate && dateOf(reportingDate),
        warnings: asJson([...warnings, ...renamings]),
      },
    });
    await insertPositions(transaction, portfolio.id, json);
    return portfolio;
  });
}

/** Gives the warnings. */
async function storeNames(transaction: Queryable, obligors: string): Promise<Notice[]> {
  const renamed = await countRenamedObligors(transaction, obligors);
  await upsertObligors(transaction, obligors);
  const cause = { reason: "OBLIGORS_RENAMED", path: "file", values: { count: renamed } };
  return renamed > 0 ? [caution(`Stored obligors whose name the file changes: ${renamed}.`, cause)] : [];
}

export function deletePortfolio(context: Context, reference: Required<VersionReference>): Promise<boolean> {
  const names = { action: "deletePortfolio", kind: "portfolio", usedBy: "a run" };
  return deleteVersion(context, names, reference, (transaction) =>
    transaction.portfolio.deleteMany({ where: reference }),
  );
}

export async function listPositions(context: Context, portfolioId: number, filter: PositionFilter, page: PageRequest) {
  const { position } = context.prisma;
  const text = filter.search === undefined ? undefined : containing(filter.search);
  // An obligor's rating or sector may stand on any one of its positions.
  const anyPosition = (traits: { rating?: string; sector?: string | { not: null } }) => ({ portfolioId, ...traits });
  const inSector = (sector: string) => [
    { positions: { some: anyPosition({ sector }) } },
    { sector, positions: { none: anyPosition({ sector: { not: null } }) } },
  ];
  const where = {
    portfolioId,
    obligorId: filter.obligor,
    guarantorId: filter.guarantor,
    OR: text && [{ id: text }, { obligorId: text }, { obligor: { name: text } }],
    AND: [
      filter.rating === undefined ? {} : { obligor: { positions: { some: anyPosition({ rating: filter.rating }) } } },
      filter.sector === undefined ? {} : { obligor: { OR: inSector(filter.sector) } },
    ],
  };
  const rows = await readPage(
    page,
    [{ name: "number", type: "integer" }],
    (window) => position.findMany({ ...window, where: { AND: [where, window.where] } }),
    () => position.count({ where }),
  );
  return mapPage(rows, (row: PositionRow): Record<PositionField, unknown> => ({
    ...row,
    obligor: row.obligorId,
    guarantor: row.guarantorId,
    maturity: row.maturity && dayOf(row.maturity),
  }));
}
