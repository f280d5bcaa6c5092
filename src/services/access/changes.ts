import { containing } from "../../store/database.ts";
import { readPage, type PageRequest } from "../../store/pages.ts";
import type { Context } from "../context.ts";

export interface ChangeFilter {
  actor?: string;
  action?: string;
  search?: string;
}

export function listChanges({ prisma }: Context, { actor, action, search }: ChangeFilter, page: PageRequest) {
  const where = { actor, action, subject: search === undefined ? undefined : containing(search) };
  return readPage(
    page,
    [{ name: "id", type: "integer", descending: true }],
    (window) => prisma.change.findMany({ ...window, where: { AND: [where, window.where] } }),
    () => prisma.change.count({ where }),
  );
}
