import type { Task } from "./task.ts";

/** Work that has been paid for. Only this can run tasks, at once or at any later time. */
export interface Charged {
  /** Waits until every field of the request has made its charges, so that a request over its budget wastes nothing. */
  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
  /** The same, for parts of about equal size. Outputs are in the order of `inputs`. */
  runEach<Input, Output>(task: Task<Input, Output>, inputs: readonly Input[]): Promise<Output[]>;
  /** For a task that further charges follow from, such as laying out a book to learn what its paths cost. */
  plan<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
}

/** Where work is charged: a request's `Compute`, or a part of its budget that was charged in advance. */
export interface Account {
  /** Takes the two parts of a `Cost`. Throws if the request cannot afford it. */
  charge(work: number, what: string): Charged;
}

/** For steps that come later but whose cost is known now. Their own charges count only beyond what was prepaid. */
export class Prepaid implements Account {
  private balance = 0;

  constructor(private readonly payer: Account) {}

  prepay(work: number, what: string): this {
    this.payer.charge(work, what);
    this.balance += work;
    return this;
  }

  charge(work: number, what: string): Charged {
    const covered = Math.min(this.balance, work);
    this.balance -= covered;
    return this.payer.charge(work - covered, what);
  }
}
