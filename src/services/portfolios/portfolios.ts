import { checkCurrency } from "../../common/checks.ts";
import { dateOf, dayOf, type Day } from "../../common/days.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { readyToSend, textsOfPieces } from "../../compute/long-lists.ts";
import { threadTask } from "../../compute/task.ts";
import type { PositionField } from "../../model/position-fields.ts";
import type { Position } from "../../model/positions.ts";
import { asJson, containing, forgetPlans, type Queryable } from "../../store/database.ts";
import type { Portfolio, Position as PositionRow } from "../../store/generated/client.ts";
import { countRenamedObligors, createObligors, upsertObligors } from "../../store/obligors.ts";
import { mapPage, readPage, type PageRequest } from "../../store/pages.ts";
import { insertPositions } from "../../store/positions.ts";
import { listVersions, type VersionFilter } from "../../store/version-lists.ts";
import { byReference, requireVersion, type VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { deleteVersion, saveVersion } from "../versions.ts";
import { outOfOrderNotices } from "./book-notices.ts";
import { packGivenPositions, type PackedBook } from "./packing.ts";

export type { Portfolio };

export interface PositionFilter {
  search?: string;
  obligor?: string;
  sector?: string;
  rating?: string;
  guarantor?: string;
}

const packOnThread = threadTask("services/portfolios/packing", packGivenPositions);

export function findPortfolio(context: Context, reference: VersionReference): Promise<Portfolio | null> {
  return context.prisma.portfolio.findFirst(byReference(reference));
}

export async function requirePortfolio(context: Context, reference: VersionReference): Promise<Portfolio> {
  return requireVersion("portfolio", reference, await findPortfolio(context, reference));
}

export async function hasNetWorths({ prisma }: Context, portfolioId: number): Promise<boolean> {
  const where = { portfolioId, netWorth: { not: null } };
  return (await prisma.position.findFirst({ where, select: { number: true } })) !== null;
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
  { reportingDate, currency }: { reportingDate?: Day; currency?: string } = {},
): Promise<Portfolio> {
  const code = currency === undefined ? undefined : checkCurrency("currency", currency);
  checkLimit(context.limits, "rows", "positions", positions.length, "Load the book with `obligo import`.");
  const charged = context.compute.charge(WORK_PER.savedRow * positions.length, `${positions.length} positions`);
  await readyToSend(positions);
  const { book, warnings } = await charged.run(packOnThread, { positions, reportingDate });
  return storePortfolio(context, "savePortfolio", key, { ...book, reportingDate, currency: code }, warnings);
}

/** Stores the next version under `key`. `action` names the mutation, for the record of changes. */
export function storePortfolio(
  context: Context,
  action: string,
  key: string,
  { positions, obligors, hasNames, reportingDate, ...totals }: PackedBook,
  warnings: Notice[],
) {
  const names = { action, kind: "portfolio", table: "portfolio" };
  return saveVersion(context, names, key, async (transaction, stamp) => {
    const renamings = await storeObligors(transaction, { obligors, hasNames });
    const later = reportingDate
      ? await transaction.portfolio.findFirst({
          where: { key, reportingDate: { gt: dateOf(reportingDate) } },
          orderBy: [{ reportingDate: "desc" }, { version: "desc" }],
        })
      : null;
    const portfolio = await transaction.portfolio.create({
      data: {
        ...totals,
        ...stamp,
        reportingDate: reportingDate && dateOf(reportingDate),
        warnings: asJson([...warnings, ...renamings, ...outOfOrderNotices(later)]),
      },
    });
    await forgetPlans(transaction);
    let stored = 0;
    for (const json of textsOfPieces(positions))
      stored += await insertPositions(transaction, portfolio.id, stored, json);
    return portfolio;
  });
}

/** Gives the warnings. */
async function storeObligors(
  transaction: Queryable,
  book: Pick<PackedBook, "obligors" | "hasNames">,
): Promise<Notice[]> {
  let renamed = 0;
  for (const json of textsOfPieces(book.obligors)) {
    if (book.hasNames) renamed += await countRenamedObligors(transaction, json);
    await (book.hasNames ? upsertObligors : createObligors)(transaction, json);
  }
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
