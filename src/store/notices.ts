import type { Notice } from "../common/notices.ts";

/** What a row's `warnings` column holds. */
export const storedNotices = (row: { warnings: unknown }) => row.warnings as Notice[];
