// Monte Carlo: values any claims as means over simulated paths, in batches for the jackknife.
import { sum } from "../../common/lists.ts";
import { sizeOf, type Claim } from "../claims.ts";
import { horizonStages } from "./horizon-stage.ts";
import type { Stage } from "./stage.ts";
import { triggerStage } from "./trigger-stage.ts";

export class Simulation {
  /** How many values the claims have in all. */
  readonly size: number;
  readonly workPerPath: number;
  private readonly stages: Stage[];

  constructor(private readonly claims: Claim[]) {
    this.stages = [
      ...horizonStages(claims.filter((claim) => claim.kind === "horizon")),
      ...claims.filter((claim) => claim.kind !== "horizon").map(triggerStage),
    ];
    this.size = sum(claims.map(sizeOf));
    this.workPerPath = sum(this.stages.map(({ work }) => work));
  }

  /** The sums of the claims' amounts over each batch of paths, `size` to a batch. `edges` are the batches' first paths. */
  run(seed: number, edges: number[]): Float64Array {
    const totals = new Float64Array((edges.length - 1) * this.size);
    for (const stage of this.stages) {
      const addPath = stage.open();
      for (let batch = 0; batch < edges.length - 1; batch++) {
        const all = this.byClaim(totals.subarray(batch * this.size));
        const own = stage.claims.map((claim) => all[this.claims.indexOf(claim)]);
        for (let path = edges[batch]; path < edges[batch + 1]; path++) addPath(seed, path, own);
      }
    }
    return totals;
  }

  /** Views of the first `size` values, one for each claim. */
  byClaim(values: Float64Array): Float64Array[] {
    let end = 0;
    return this.claims.map((claim) => values.subarray(end, (end += sizeOf(claim))));
  }
}
