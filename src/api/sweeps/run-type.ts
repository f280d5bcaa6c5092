import { Float, ID, Int, ObjectType } from "type-graphql";
import type { Notice } from "../../common/notices.ts";
import type { Copula, LossMode } from "../../portfolio/inputs.ts";
import type { RunStatus } from "../../services/sweeps/runs.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { DateTimeScalar } from "../common/scalars.ts";
import { VersionReferenceType } from "../common/versions.ts";
import { CopulaInput } from "../models/parts.ts";
import { LossModeEnum } from "../risk/inputs.ts";

export const RunStatusEnum = enumOf<RunStatus>("RunStatus", "How far a run, or one of its scenarios, has come.", {
  QUEUED: "It waits for a worker.",
  RUNNING: "Work on it has begun.",
  SUCCEEDED: "All its results are there.",
  FAILED: "`error` says why. A run fails at its end if any scenario did, and keeps the others' results.",
  CANCELLED: "It was stopped. A run keeps the scenarios that had finished.",
});

@ObjectType("Run", { description: "A sweep of scenarios over one portfolio, with the inputs that it pinned." })
export class RunType {
  @Has(() => ID, "Never given out twice.")
  id!: number;

  @MayHave(() => String, "Its label.")
  name?: string;

  @Has(() => RunStatusEnum, "How far it has come.")
  status!: RunStatus;

  @MayHave(() => String, "Why the first scenario to fail did. `scenarios` has each one's reason.")
  error?: string;

  @Has(() => [String], "What was assumed about the base. Each result's `risk` has warnings of its own.")
  warnings!: Notice[];

  @Has(() => Int, "How many scenarios it has, with any grid expanded.")
  scenarioCount!: number;

  @Has(() => [String], "The labels of the grid's axes, such as clockScale or Energy.notches.")
  axes!: string[];

  @Has(() => VersionReferenceType, "The portfolio that it pinned.")
  portfolio!: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The stored model on which its model is based.")
  model?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "Its model's calibration.")
  calibration?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The stored model on which its `revaluation` is based.")
  revaluationModel?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The calibration of its `revaluation`.")
  revaluationCalibration?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The stored set that it took scenarios from.")
  scenarioSet?: VersionReferenceType;

  @MayHave(() => CopulaInput, "Its copula.")
  copula?: Copula;

  @Has(() => LossModeEnum, "What counts as a loss.")
  mode!: LossMode;

  @Has(() => Float, "Years from `asOf`.")
  horizon!: number;

  @Has(() => Int, "For each scenario.")
  paths!: number;

  @Has(() => Int, "Of the random numbers that all its scenarios share.")
  seed!: number;

  @Has(() => String, "The release of Obligo that ran it.")
  programVersion!: string;

  @MayHave(() => ID, "The run that it repeats, which may since have been deleted.")
  repeatOf?: number;

  @Has(() => DateTimeScalar, "When it was queued.")
  createdAt!: Date;

  @Has(() => String, "Who queued it: the name of an API key, or `local`.")
  createdBy!: string;

  @MayHave(() => DateTimeScalar, "When a worker first took it up.")
  startedAt?: Date;

  @MayHave(() => DateTimeScalar, "When it ended.")
  finishedAt?: Date;
}

@ObjectType("Worker", { description: "A process that works on sweeps." })
export class WorkerType {
  @Has(() => String, "Its machine's name.")
  host!: string;

  @Has(() => Int, "Its compute threads.")
  threads!: number;

  @Has(() => DateTimeScalar, "Its last heartbeat.")
  seenAt!: Date;
}
