// The value of a guaranty is its mitigation at a scale of 0, so the break-even is where the value first turns negative.
import { isInert } from "../../model/effects.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Guaranty, ScaleRange } from "../../pricing/contracts/guaranty.ts";
import type { Results } from "../../pricing/valuer.ts";
import type { Computing } from "../context.ts";
import { required } from "./batching.ts";
import { askPricer, withNumerics, type Pricer } from "./pricer.ts";

/** The break-even is sought in steps of this factor from a scale of 1, within these bounds. */
const SCALE_STEP = 4;
const [LEAST_SCALE, LARGEST_SCALE] = [4 ** -20, 4 ** 10];
/** A large scale makes a chain stiff. Only the value's sign is wanted there, so simulation takes over sooner. */
const STIFF = { scale: 256, patience: 2e8 };
/** An exact break-even is sought again within this factor of the last, until it stays well inside. */
const REFINEMENT = 1.02;
const MOST_REFINEMENTS = 6;
/** A simulated one is sought on this share of the paths first, if that makes enough of them. */
const PILOT = { share: 1 / 40, fewestPaths: 1000 };
/** All the paths then look within this many of the pilot's standard errors, as a factor that has these bounds. */
const NEAR_PILOT = { errors: 3, narrowest: 1.1, widest: 2 };

/** Null if there is no break-even, and undefined if the paths cannot tell where it is. */
type Root = Estimate | null | undefined;

interface Search {
  context: Computing;
  pricer: Pricer;
  guaranty: Guaranty;
}

/** Null if there is none. */
export async function breakEvenScale(search: Search): Promise<Estimate | null> {
  const root = await seekWithPilot(search);
  if (root === null) return null;
  return required(root, "breakEvenScale cannot be resolved: too few paths show the guarantees at work. Ask for more.");
}

async function seekWithPilot(search: Search): Promise<Root> {
  const { paths } = search.pricer.setting.numerics;
  const pilotPaths = Math.max(PILOT.fewestPaths, Math.round(PILOT.share * paths));
  if (4 * pilotPaths <= paths) {
    const pilot = { ...search, pricer: withNumerics(search.pricer, { paths: pilotPaths }) };
    const start = await valueAt(pilot, 1);
    if (required(start[0]).method === "EXACT") return seek(search, start);
    const rough = await seek(pilot, start);
    const root = rough && (await rootNear(search, rough));
    if (root) return root;
  }
  return seek(search, await valueAt(search, 1));
}

function valueAt({ context, pricer, guaranty }: Search, scale: number): Promise<Results> {
  const patience = scale > STIFF.scale ? STIFF.patience : undefined;
  return askPricer(context, pricer, { kind: "guaranty", guaranty, scale }, { patience });
}

const rootIn = async ({ context, pricer, guaranty }: Search, scales: ScaleRange) =>
  (await askPricer(context, pricer, { kind: "breakEven", guaranty, scales }))[0];

/** From the guaranty's results at a scale of 1. */
async function seek(search: Search, start: Results): Promise<Root> {
  const [value, mitigation] = start.map((estimate) => required(estimate));
  if (mitigation.value === 0 && !mitigation.warning) return mitigation;
  if (isInert(search.pricer.setting.network.guaranteeEffect)) return null;
  if (mitigation.value === 0) return undefined;
  const isNegative = (estimate: Estimate) => estimate.value < -1e-9 * mitigation.value;
  const negativeAt = async (scale: number) => isNegative(required((await valueAt(search, scale))[0]));
  let high = 1;
  if (isNegative(value)) {
    while (high > LEAST_SCALE && (await negativeAt(high / SCALE_STEP))) high /= SCALE_STEP;
  } else {
    do high *= SCALE_STEP;
    while (high <= LARGEST_SCALE && !(await negativeAt(high)));
    if (high > LARGEST_SCALE) return null;
  }
  let root = await rootIn(search, { low: high / SCALE_STEP, high, points: 5 });
  for (let round = 0; round < MOST_REFINEMENTS && root?.method === "EXACT"; round++) {
    const last: number = root.value;
    root = await rootIn(search, { low: last / REFINEMENT, high: last * REFINEMENT, points: 5 });
    if (root && Math.abs(Math.log(root.value / last)) < Math.log(REFINEMENT)) break;
  }
  return root;
}

/** Undefined if the `rough` root is too rough, or proves to be far off. */
async function rootNear(search: Search, { value, standardError }: Estimate): Promise<Estimate | undefined> {
  const factor = Math.max(NEAR_PILOT.narrowest, Math.exp((NEAR_PILOT.errors * standardError) / value));
  if (!(factor <= NEAR_PILOT.widest)) return undefined;
  return rootIn(search, { low: value / factor, high: value * factor, points: 3 });
}
