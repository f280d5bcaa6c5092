/**
 * What a request does on the way to knowing its cost: database queries, and tasks that plan. Include only steps that
 * end by themselves. One that waited for `over` would wait for ever.
 */
export class Preliminaries {
  private underWay = 0;
  private waiting: (() => void)[] = [];
  private check?: NodeJS.Immediate;

  async include<Result>(step: PromiseLike<Result>): Promise<Result> {
    this.underWay++;
    try {
      return await step;
    } finally {
      this.underWay--;
      this.checkSoon();
    }
  }

  /** Resolves once no step is under way, and none follows from those that have ended. */
  over(): Promise<void> {
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.checkSoon();
    });
  }

  release(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  /** By the next turn of the event loop, whatever a step's result leads to has begun. */
  private checkSoon(): void {
    if (this.underWay > 0 || this.waiting.length === 0) return;
    clearImmediate(this.check);
    this.check = setImmediate(() => this.underWay === 0 && this.release());
  }
}
