import { dayFromNumber, dayNumber, DAYS_PER_YEAR, type Day } from "../../common/days.ts";
import { range } from "../../common/lists.ts";
import { WORK_SIZE } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import { outlookWork } from "../../outlook/cost.ts";
import { historyMoments, posteriorsAt } from "../../outlook/history.ts";
import type { Question, Situation } from "../../outlook/situation.ts";
import type { Computing } from "../context.ts";

const POSTERIORS = threadTask("outlook/history", posteriorsAt);

export interface HistoryPoint {
  time: number;
  date?: Day;
  news?: string;
  expectedClockScale: number;
  regimeProbabilities?: number[];
  logLikelihood: number;
  expectedDefaults: number;
  defaultProbability?: number;
}

interface HistoryRequest {
  by: number;
  ofName?: Question;
  steps: number;
  hasRegimes: boolean;
  start?: Day;
}

export async function outlookHistory(context: Computing, situation: Situation, request: HistoryRequest) {
  const { by, ofName, steps, hasRegimes, start } = request;
  const moments = historyMoments(situation, steps);
  const questions: Question[] = [{ meanCountBy: by }, ...(ofName ? [ofName] : [])];
  const work = outlookWork(situation, questions);
  const charged = context.compute.charge(work * moments.length, `an outlook's history of ${moments.length} points`);
  // Each task carries all the names, so short ones would burden the event loop.
  const perTask = Math.ceil(WORK_SIZE.longTask / work);
  const parts = range(Math.ceil(moments.length / perTask)).map((part) => ({
    situation,
    questions,
    moments: moments.slice(part * perTask, (part + 1) * perTask),
  }));
  return (await charged.runEach(POSTERIORS, parts)).flat().map(({ answers, ...summary }, place): HistoryPoint => {
    const { time, news } = moments[place];
    return {
      ...summary,
      time,
      date: start && dayFromNumber(dayNumber(start) + Math.round(time * DAYS_PER_YEAR)),
      news,
      regimeProbabilities: hasRegimes ? summary.regimeProbabilities : undefined,
      expectedDefaults: answers[0][0],
      defaultProbability: ofName && Math.min(1, answers[1][0]),
    };
  });
}
