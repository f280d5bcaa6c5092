// Exposures to groups of connected clients, against Tier 1 capital (Basel Framework, LEX).
import { checkFraction, checkPositive } from "../../common/checks.ts";
import { badInput, limitExceeded } from "../../common/errors.ts";
import { saysDefault } from "../../model/book-doubts.ts";
import { exposureAtDefault, isLive, lossAtDefault } from "../../model/exposure.ts";
import { parsePositions } from "../../model/positions.ts";
import { RatingMatcher } from "../../model/rating-symbols.ts";
import type { BookInputs } from "../inputs.ts";
import { completeTraits, guaranteedShare } from "../roster.ts";

export interface LargeExposure {
  /** The group, or the obligor that is in none. */
  name: string;
  isGroup: boolean;
  direct: number;
  /** Guaranteed for debtors outside the group. */
  indirect: number;
  share: number;
  /** After collateral, and with guaranteed shares moved from the debtor's group to the guarantor's. */
  net: number;
  netShare: number;
  exceedsLimit: boolean;
}

export interface ExposureLimits {
  tier1: number;
  threshold: number;
}

/** Of Tier 1 capital. */
export const LARGE_EXPOSURE_LIMIT = 0.25;
/** So that 0.1 + 0.2 of a capital of 3 is at a threshold of 10%, and not beside it. */
const ROUNDING = 1e-12;
const MOST_LISTED = 50_000;

export function checkExposureLimits({ tier1, threshold }: ExposureLimits): void {
  checkPositive("tier1", tier1);
  checkFraction("threshold", threshold);
}

/** Under a model with ratings, its last one means default and a pd is not used. */
function defaultTest({ generator }: BookInputs["model"]): typeof saysDefault {
  if (!generator) return saysDefault;
  const matcher = new RatingMatcher(generator.ratings);
  return ({ rating, pd }) => (rating === undefined ? pd === 1 : matcher.match(rating) === generator.ratings.length - 1);
}

/** Largest first. The model serves only to tell which guarantors are in default. */
export function largeExposures({ inputs, tier1, threshold }: ExposureLimits & { inputs: BookInputs }): LargeExposure[] {
  const { asOf } = inputs;
  const positions = parsePositions(inputs.positionsJson);
  const { traits } = completeTraits(inputs, positions);
  const isInDefault = defaultTest(inputs.model);
  // Apart, because a group may have the same id as an obligor that is not in it.
  const [groups, loners] = [new Map<string, Client>(), new Map<string, Client>()];
  const clientOf = (obligor: string) => {
    const group = traits.get(obligor)?.group;
    const [name, isGroup] = [group ?? obligor, group !== undefined];
    const clients = isGroup ? groups : loners;
    return clients.get(name) ?? clients.set(name, { name, isGroup, direct: 0, indirect: 0, net: 0 }).get(name)!;
  };
  for (const position of positions) {
    if (!isLive(position, asOf)) continue;
    const { obligor, guarantor = obligor } = position;
    const [debtor, backer] = [clientOf(obligor), clientOf(guarantor)];
    const share = backer === debtor ? 0 : guaranteedShare(position);
    const moved = share > 0 && isInDefault(traits.get(guarantor)!) ? 0 : share;
    const unsecured = lossAtDefault(position, 0);
    debtor.direct += exposureAtDefault(position);
    backer.indirect += share * exposureAtDefault(position);
    debtor.net += (1 - moved) * unsecured;
    backer.net += moved * unsecured;
  }
  const total = ({ direct, indirect }: Client) => direct + indirect;
  const large = [...groups.values(), ...loners.values()]
    .filter((client) => total(client) > 0 && total(client) >= threshold * tier1 * (1 - ROUNDING))
    .sort((a, b) => total(b) - total(a) || (a.name < b.name ? -1 : 1));
  if (large.length > MOST_LISTED) {
    throw limitExceeded(
      `${large.length} clients reach the threshold, and at most ${MOST_LISTED} can be listed. Raise threshold, and ` +
        "check that tier1 is in the unit of the book's amounts.",
      { reason: "TOO_MANY_LARGE_EXPOSURES", path: "threshold", values: { count: large.length, limit: MOST_LISTED } },
    );
  }
  if (large.length > 0 && !Number.isFinite(total(large[0]) / tier1)) {
    throw badInput(`tier1 is ${tier1}, too small to divide by.`, { reason: "OUT_OF_RANGE", path: "tier1" });
  }
  return large.map((client) => ({
    ...client,
    share: total(client) / tier1,
    netShare: client.net / tier1,
    exceedsLimit: client.net > LARGE_EXPOSURE_LIMIT * tier1 * (1 + ROUNDING),
  }));
}

type Client = Pick<LargeExposure, "name" | "isGroup" | "direct" | "indirect" | "net">;
