import DataLoader from "dataloader";
import { checkBetween, checkInteger, checkTime, LONGEST_TIME } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { threadTask } from "../../compute/task.ts";
import { buildModel } from "../../model/credit-model.ts";
import { isInert } from "../../model/effects.ts";
import { bindNames, nameFinder } from "../../model/network.ts";
import type { ModelSpec, NameSpec } from "../../model/spec.ts";
import { fitDiscounting } from "../../pricing/discounting.ts";
import { EVER } from "../../outlook/block.ts";
import { approximationWarnings, outlookWork } from "../../outlook/cost.ts";
import type { EvidenceSpec } from "../../outlook/evidence.ts";
import type { HiddenSpec } from "../../outlook/hidden.ts";
import { lossClaims, notionalLoans, type Loan } from "../../outlook/loans.ts";
import { posterior, type Posterior } from "../../outlook/posterior.ts";
import { bindSituation, type Question, type Situation } from "../../outlook/situation.ts";
import type { Computing } from "../context.ts";
import { clockWarnings } from "../pricing/clockless.ts";
import { outlookHistory, type HistoryPoint } from "./history.ts";

const POSTERIOR = threadTask("outlook/posterior", posterior);
const MOST_TIMES = 1000;
const MOST_STEPS = 1000;

export interface Knowledge {
  hidden?: HiddenSpec;
  evidence: EvidenceSpec;
  /** The day of time 0. */
  asOf?: Day;
}

export interface DefaultTimeTerms {
  nth: number;
  times: number[];
}

export interface HistoryTerms {
  by: number;
  name?: string;
  steps: number;
}

interface Framing {
  /** What `expectedLoss` is on. */
  loans: Loan[];
  /** Whether the user gave regimes, and not just the one that stands for no hidden state. */
  hasRegimes: boolean;
  /** The day of time 0, where it is known. */
  start?: Day;
}

type Answered = Omit<Posterior, "answers"> & { answer: Float64Array };

/** Stands for the fields that need the posterior and nothing else. */
const NOTHING: Question = { claims: [] };

/** An outlook on names that have all their traits. */
export function outlookOn(context: Computing, subject: Knowledge & { model: ModelSpec; names: NameSpec[] }): Outlook {
  const { model, names, hidden, evidence, asOf } = subject;
  const network = bindNames(buildModel(model), names);
  const situation = bindSituation(network, hidden, evidence);
  situation.warnings.push(...clockWarnings(model, names));
  if (!isInert(network.guaranteeEffect)) {
    situation.warnings.push(
      caution("model.guaranteeEffect does nothing here. Use links, or the outlook of a stored portfolio.", {
        reason: "IDLE_INPUT",
        path: "model.guaranteeEffect",
      }),
    );
  }
  const loans = notionalLoans(situation.network);
  return new Outlook(context, situation, { loans, hasRegimes: hidden?.regimes !== undefined, start: asOf });
}

/** Gathers what the fields of one `outlook` ask, and answers them all in one pass over the hidden state. */
export class Outlook {
  private readonly answers = new DataLoader((questions: readonly Question[]) => this.answerAll([...questions]));
  private placeOf?: (field: string, id: string) => number;

  constructor(
    private readonly context: Computing,
    private readonly situation: Situation,
    private readonly framing: Framing,
  ) {}

  get now(): number {
    return this.situation.evidence.now;
  }

  async defaultProbability(name: string, by: number): Promise<number> {
    const [probability] = await this.ask(this.defaultOf(name, checkTime("by", by)));
    return Math.min(1, probability);
  }

  async defaultCount(by: number): Promise<number[]> {
    return Array.from(await this.ask({ countSince: EVER, by: checkTime("by", by) }), (chance) => Math.min(1, chance));
  }

  async zeroBond(name: string, maturity: number): Promise<number> {
    const by = this.checkFuture("maturity", maturity);
    const [loss] = await this.ask(this.defaultOf(name, by, true));
    const discounting = fitDiscounting(this.situation.network, by);
    return Math.exp(discounting.shift(this.now) - discounting.shift(by)) * Math.max(0, 1 - loss);
  }

  async expectedLoss(by: number, loans = this.framing.loans): Promise<number> {
    const [loss] = await this.ask({ claims: lossClaims(loans, checkTime("by", by)) });
    return loss;
  }

  nextDefault({ nth, times }: DefaultTimeTerms) {
    return this.defaultTimeLaw(this.now, { nth, times: times.map((time) => this.checkFuture("times", time)) });
  }

  nthDefault({ nth, times }: DefaultTimeTerms) {
    return this.defaultTimeLaw(EVER, { nth, times: times.map((time) => checkTime("times", time)) });
  }

  async regimeProbabilities(): Promise<number[] | undefined> {
    const { regimeProbabilities } = await this.answers.load(NOTHING);
    return this.framing.hasRegimes ? regimeProbabilities : undefined;
  }

  async expectedClockScale(): Promise<number> {
    return (await this.answers.load(NOTHING)).expectedClockScale;
  }

  async logLikelihood(): Promise<number> {
    return (await this.answers.load(NOTHING)).logLikelihood;
  }

  history({ by, name, steps }: HistoryTerms): Promise<HistoryPoint[]> {
    checkTime("by", by);
    const ofName = name === undefined ? undefined : this.defaultOf(name, by);
    const terms = { by, ofName, steps: checkInteger("steps", steps, 1, MOST_STEPS) };
    return outlookHistory(this.context, this.situation, { ...this.framing, ...terms });
  }

  warnings(): Notice[] {
    return [...this.situation.warnings, ...approximationWarnings(this.situation)];
  }

  private checkFuture(field: string, time: number): number {
    return checkBetween(
      { label: `${field}, which counts from time 0 and cannot be before now,`, path: field },
      time,
      this.now,
      LONGEST_TIME,
    );
  }

  private defaultOf(id: string, by: number, isLoss = false): Question {
    this.placeOf ??= nameFinder(this.situation.network.names);
    return { claims: [{ name: this.placeOf("name", id), by, amount: 1, isLoss }] };
  }

  /** The nth default has come by a time if at least n have. */
  private defaultTimeLaw(countSince: number, { nth, times }: DefaultTimeTerms) {
    checkInteger("nth", nth, 1, this.situation.network.names.length);
    if (times.length > MOST_TIMES)
      throw badInput(`times has ${times.length} entries. Give at most ${MOST_TIMES}.`, {
        reason: "TOO_MANY",
        path: "times",
        values: { count: times.length, limit: MOST_TIMES },
      });
    const pointAt = async (time: number) => {
      const chances = await this.ask({ countSince, by: time });
      return { time, probability: Math.min(1, sum(chances.subarray(nth))) };
    };
    return Promise.all(times.map(pointAt));
  }

  private async ask(question: Question): Promise<Float64Array> {
    return (await this.answers.load(question)).answer;
  }

  private async answerAll(questions: Question[]): Promise<Answered[]> {
    const { context, situation } = this;
    const charged = context.compute.charge(
      outlookWork(situation, questions),
      `an outlook on ${situation.network.names.length} names`,
    );
    const { answers, ...summary } = await charged.run(POSTERIOR, { situation, questions });
    return answers.map((answer) => ({ ...summary, answer }));
  }
}
