/** What a worker does with the queue's items of one task. */
export interface TaskHandler<Payload = unknown> {
  /** The task's name in the queue. */
  task: string;
  /** It may be called twice for one item. It must stop soon after `signal` aborts, and the item is then handed back. */
  perform(payload: Payload, signal: AbortSignal): Promise<void>;
  /** Records that the item has used all its attempts. */
  giveUp(payload: Payload, reason: string): Promise<void>;
  /** Queues unfinished work that the queue lacks, as it does after a restore. Called with every heartbeat. */
  requeueMissing(): Promise<void>;
}
