// The outlook as it stood at each moment while the evidence came in.
import { listSome } from "../common/errors.ts";
import { groupBy, range } from "../common/lists.ts";
import { evidenceAt, newsTime, type Moment } from "./evidence.ts";
import { posterior, type Posterior } from "./posterior.ts";
import type { Question, Situation } from "./situation.ts";

interface HistoryMoment extends Moment {
  /** What has just become known. */
  news?: string;
}

/** `steps` equal steps from 0 to now, and the moments just before and just after each piece of news. */
export function historyMoments({ network, evidence }: Situation, steps: number): HistoryMoment[] {
  const { now, sightings, unnamedDefaults, signal } = evidence;
  const news = unnamedDefaults.map((time) => ({ time, text: "an unnamed default" }));
  for (const [place, sighting] of sightings) {
    const { id } = network.names[place];
    const time = newsTime(sighting);
    if ((time ?? sighting.aliveAt) > now) news.push({ time: now, text: `inside knowledge of ${id}` });
    else if (time !== undefined) news.push({ time, text: `the default of ${id}` });
  }
  if (signal !== undefined) news.push({ time: now, text: "the signal" });
  const byTime = groupBy(news, ({ time }) => time);
  const times = new Set([...range(steps).map((step) => (now * step) / steps), now, ...byTime.keys()]);
  return [...times]
    .sort((a, b) => a - b)
    .flatMap((time) => {
      const texts = byTime.get(time)?.map(({ text }) => text);
      const after = { time, afterNews: true, news: texts && listSome(texts) };
      return texts ? [{ time, afterNews: false }, after] : [after];
    });
}

export function posteriorsAt(task: { situation: Situation; questions: Question[]; moments: Moment[] }): Posterior[] {
  const { situation, questions, moments } = task;
  return moments.map((moment) =>
    posterior({ situation: { ...situation, evidence: evidenceAt(situation.evidence, moment) }, questions }),
  );
}
