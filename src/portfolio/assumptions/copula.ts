// What a copula reads in a way of its own.
import { caution, type Notice } from "../../common/notices.ts";
import type { Network } from "../../model/network.ts";

export function copulaNotices({ copula, names }: Network): Notice[] {
  if (!copula) return [];
  const notices: Notice[] = [];
  if (names.some(({ recovery }) => recovery.some((value) => value !== recovery[0]))) {
    const text = "A copula has no ratings between now and default, so recoveries follow the starting rating.";
    notices.push(caution(text, { reason: "RECOVERY_FROM_STARTING_RATING", path: "model.recovery" }));
  }
  if (copula.sectorCorrelation === 1) return notices;
  const path = "copula.sectorCorrelation";
  const count = names.filter(({ sector }) => sector === undefined).length;
  if (names.every(({ sector }) => sector === names[0].sector)) {
    if (copula.commonFactor !== undefined) return notices;
    notices.push(caution(`All obligors are in one sector, so ${path} does nothing.`, { reason: "IDLE_INPUT", path }));
  } else if (count > 0) {
    const text = `${count} obligors have no sector, and share one common factor.`;
    notices.push(caution(text, { reason: "NO_SECTOR", path, values: { count } }));
  }
  return notices;
}
