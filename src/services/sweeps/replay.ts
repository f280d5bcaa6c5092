// What a scenario's stored losses cannot tell, simulated from the run's pinned inputs.
import { caution, type Notice } from "../../common/notices.ts";
import type { Scenario } from "../../model/spec.ts";
import type { NameEstimate } from "../../numerics/estimate.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { perRequestAndKey } from "../context.ts";
import { costOfBinding } from "../risk/binding-cost.ts";
import { SimulatedRisk, type Omission } from "../risk/risk.ts";
import { costOfPaths, SIMULATE_BLOCK, usualTailPaths, type ContributionRequest } from "../risk/simulation.ts";
import { loadPinnedInputs } from "./pinned-inputs.ts";
import { describeRun } from "./runs.ts";
import type { StoredLosses } from "./stored-losses.ts";

/** No run has fewer paths. */
const PATHS_TO_VERIFY = 100;

/** From a scenario's own losses, while they are in memory, to the two that are compared: its side and the other. */
export type LoadSides = (own: LossDistribution) => Promise<[LossDistribution, LossDistribution]>;

/** A run's inputs with no shock. What its paths cost stands for every scenario, so that all can be charged at once. */
const unstressedRisk = perRequestAndKey<number, SimulatedRisk>();

export class Replay {
  private readonly verified = whileInMemory((own) => this.verify(own));

  constructor(
    private readonly losses: StoredLosses,
    private readonly scenario: Scenario,
  ) {}

  async contributions(request: ContributionRequest): Promise<NameEstimate[]> {
    await this.prepay(await this.unstressed(), usualTailPaths(this.losses.run.paths, request.level));
    return this.losses.read(0, async (own) => (await this.verified(own)).contributions(request));
  }

  /** The first request for these losses simulates them, and keeps them. */
  async without(omission: Omission): Promise<LoadSides> {
    const { losses } = this;
    if (await losses.hasWithout(omission))
      return whileInMemory(async (own) => [own, await losses.loadWithout(omission)]);
    const unstressed = await this.unstressed();
    const lacking = await unstressed.without[omission]();
    if (lacking === unstressed) return (own) => Promise.resolve([own, own]);
    await this.prepay(lacking, losses.run.paths);
    return whileInMemory(async (own) => {
      const risk = await this.verified(own);
      const lacking = await risk.without[omission]();
      const [same, other] = await Promise.all([risk.distribution(), lacking.distribution()]);
      if (same === own && other !== own) await losses.keepWithout(omission, other);
      return [same, other];
    });
  }

  /** For a request that has asked for any of this. */
  warnings(): Notice[] {
    const { run } = this.losses;
    if (run.programVersion === PROGRAM_VERSION) return [];
    return [
      caution(
        `The ${describeRun(run)} is from Obligo ${run.programVersion}, and keeps its losses and measures. Its ` +
          `contributions and comparisons were simulated again by ${PROGRAM_VERSION}, so they need not add up to ` +
          "those. For figures that do, call repeatRun.",
        { reason: "SIMULATED_AGAIN", values: { storedBy: run.programVersion, programVersion: PROGRAM_VERSION } },
      ),
    ];
  }

  private unstressed(): Promise<SimulatedRisk> {
    const { context, run } = this.losses;
    const open = async () => new SimulatedRisk(context.compute, (await loadPinnedInputs(context, run.id)).inputs, {});
    return unstressedRisk(context, run.id, open);
  }

  private async prepay(like: SimulatedRisk, paths: number): Promise<void> {
    const { simulation } = await like.book();
    this.losses.account.prepay(...costOfBinding(like.inputs)).prepay(...costOfPaths(simulation, paths));
  }

  /** If this release no longer gives the stored paths, what it adds would not belong to them, so it draws its own. */
  private async verify(own: LossDistribution): Promise<SimulatedRisk> {
    const { account } = this.losses;
    const { inputs } = await this.unstressed();
    const risk = new SimulatedRisk(account, inputs, { scenario: this.scenario }, () => Promise.resolve(own));
    const { simulation } = await risk.book();
    const block = { firstPath: 0, paths: PATHS_TO_VERIFY };
    const charged = account.charge(...costOfPaths(simulation, block.paths));
    const { losses } = await charged.run(SIMULATE_BLOCK, { simulation, block });
    const isSame = losses.every((loss, path) => loss === own.losses[path]);
    return isSame ? risk : new SimulatedRisk(account, inputs, { scenario: this.scenario });
  }
}

/** Made once, and let go with the scenario's own losses. */
function whileInMemory<Value>(make: (own: LossDistribution) => Promise<Value>) {
  const made = new WeakMap<LossDistribution, Promise<Value>>();
  return (own: LossDistribution) => made.get(own) ?? made.set(own, make(own)).get(own)!;
}
