// From the sums over paths to each guarantee's figures, sorted and paged.
import { simulated, type Estimate } from "../../numerics/estimate.ts";
import { allowForRareEvents } from "../../numerics/rare-events.ts";
import { SUM, SUM_COUNT } from "./paths.ts";
import type { DescribedGuarantee, GuaranteeTerms } from "./prepare.ts";

export interface GuaranteeValue extends GuaranteeTerms {
  lossSaved: Estimate;
  contagionAdded: Estimate;
  /** lossSaved − contagionAdded: by how much the book's expected loss would rise without this guarantee. */
  netSaving: Estimate;
  /** A fraction of the guaranteed amount, a year, until maturity or the debtor's default. None if no fee would be paid. */
  breakEvenFee?: Estimate;
}

const SORT_KEYS = {
  DEBTOR: (row) => row.debtor,
  GUARANTOR: (row) => row.guarantor,
  GUARANTEED_AMOUNT: (row) => row.guaranteedAmount,
  MATURITY: (row) => row.maturity,
  LOSS_SAVED: (row) => row.lossSaved.value,
  CONTAGION_ADDED: (row) => row.contagionAdded.value,
  NET_SAVING: (row) => row.netSaving.value,
  BREAK_EVEN_FEE: (row) => row.breakEvenFee?.value,
} satisfies Record<string, (row: GuaranteeValue) => string | number | undefined>;

export type GuaranteeColumn = keyof typeof SORT_KEYS;

export interface GuaranteePage {
  sortBy: GuaranteeColumn;
  descending: boolean;
  /** All, if omitted. */
  first?: number;
  offset: number;
}

export interface SummedGuarantees {
  describedJson: string;
  blocks: Float64Array[];
  paths: number;
  stride: number;
}

export function pageOfValues({ describedJson, blocks, page, ...sample }: SummedGuarantees & { page: GuaranteePage }) {
  const described = JSON.parse(describedJson) as DescribedGuarantee[];
  const sums = new Float64Array(SUM_COUNT * described.length);
  for (const block of blocks) for (let at = 0; at < sums.length; at++) sums[at] += block[at];
  const rows = described.map((guarantee, place) => valueOf(guarantee, sums.subarray(SUM_COUNT * place), sample));
  const { sortBy, descending, first = Infinity, offset } = page;
  const keyOf = SORT_KEYS[sortBy];
  // A row without a value comes last either way.
  rows.sort((a, b) => {
    const [ours, theirs] = [keyOf(a), keyOf(b)];
    if (ours === undefined || theirs === undefined) return Number(ours === undefined) - Number(theirs === undefined);
    return ours === theirs ? 0 : ours < theirs === descending ? 1 : -1;
  });
  return rows.slice(offset, offset + first);
}

function valueOf(
  { amountYears, coverStake, contagionStake, ...terms }: DescribedGuarantee,
  sums: Float64Array,
  { paths, stride }: { paths: number; stride: number },
): GuaranteeValue {
  const mean = (name: keyof typeof SUM) => sums[SUM[name]] / paths;
  const errorOf = (variance: number) => Math.sqrt(Math.max(0, variance) / (paths - 1));
  const estimate = (value: number, meanSquare: number, stake: number) =>
    allowForRareEvents(simulated(value, errorOf(meanSquare - value * value)), stake / paths);
  const [net, unpaid] = [mean("saved") - mean("added"), mean("unpaid")];
  const netStake = Math.max(coverStake, stride * contagionStake);
  const row = {
    ...terms,
    lossSaved: estimate(mean("saved"), mean("savedSquared"), coverStake),
    contagionAdded: estimate(mean("added"), mean("addedSquared"), stride * contagionStake),
    netSaving: estimate(net, mean("netSquared"), netStake),
  };
  const annuity = amountYears - unpaid;
  if (!(annuity > 1e-9 * amountYears)) return row;
  // A path's influence on the fee is (net + fee × unpaid) / annuity.
  const fee = net / annuity;
  const meanSquare = mean("netSquared") + 2 * fee * mean("netTimesUnpaid") + fee * fee * mean("unpaidSquared");
  const error = errorOf(meanSquare - (net + fee * unpaid) ** 2) / annuity;
  const breakEvenFee = allowForRareEvents(simulated(fee, error), netStake / paths / annuity);
  // Over a horizon of next to no time, a yearly fee overflows.
  return Number.isFinite(breakEvenFee.standardError) ? { ...row, breakEvenFee } : row;
}
