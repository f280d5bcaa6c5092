import type { Compute } from "./compute.ts";

/** Where work is charged and run: a request's `Compute`, or a part of its budget that was charged in advance. */
export type Account = Pick<Compute, "charge" | "run" | "plan">;

/** The arguments of a charge. */
export type Cost = [work: number, what: string];

/** Charges now for steps that come later. What they charge to the new account counts only beyond this. */
export function prepay(account: Account, work: number, what: string): Account {
  account.charge(work, what);
  let balance = work;
  return {
    charge(step, how) {
      const covered = Math.min(balance, step);
      balance -= covered;
      account.charge(step - covered, how);
    },
    run: (task, input) => account.run(task, input),
    plan: (task, input) => account.plan(task, input),
  };
}
