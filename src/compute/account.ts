import type { Compute } from "./compute.ts";
import type { Task } from "./task.ts";

/** Where work is charged and run: a request's `Compute`, or a part of its budget that was charged in advance. */
export type Account = Pick<Compute, "charge" | "run" | "plan">;

/** The arguments of a charge. */
export type Cost = [work: number, what: string];

/** For steps that come later but whose cost is known now. Their own charges count only beyond what was prepaid. */
export class Prepaid implements Account {
  private balance = 0;

  constructor(private readonly payer: Account) {}

  prepay(work: number, what: string): this {
    this.payer.charge(work, what);
    this.balance += work;
    return this;
  }

  charge(work: number, what: string): void {
    const covered = Math.min(this.balance, work);
    this.balance -= covered;
    this.payer.charge(work - covered, what);
  }

  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.payer.run(task, input);
  }

  plan<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.payer.plan(task, input);
  }
}
