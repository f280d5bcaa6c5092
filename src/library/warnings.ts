import { gravestFirst, textsOf, type Notice } from "../common/notices.ts";

/** A result's warnings as texts, and in parts. */
export const warned = (notices: Notice[]) => ({ warnings: textsOf(notices), notices: gravestFirst(notices) });

/** The same, for warnings that depend on what has been asked so far. */
export const warnedLater = (read: () => Promise<Notice[]>) => ({
  warnings: async () => textsOf(await read()),
  notices: async () => gravestFirst(await read()),
});
