/** Whoever waits for turns: a request or a sweep. Aborting its signal drops the turns that have not begun. */
export interface Customer {
  signal: AbortSignal;
  /** Exempt from the bound on the queue, because it is bounded elsewhere and nobody could try again for it. */
  background?: boolean;
}

interface Turn {
  begin(): void;
  drop(reason: unknown): void;
}

/** Shares a few places, such as threads or connections, in rotation, so that long work never starves short work. */
export class Rotation {
  private readonly waiting = new Map<Customer, Turn[]>();
  private readonly held = new WeakMap<Customer, number>();
  private readonly watched = new WeakSet<Customer>();
  private taken = 0;

  constructor(
    private readonly places: number,
    private readonly mostForOne = places,
  ) {}

  get load() {
    return { taken: this.taken, waitingCustomers: this.waiting.size };
  }

  /** Does `work` once the customer has a place. */
  async take<Result>(customer: Customer, work: () => PromiseLike<Result>): Promise<Result> {
    customer.signal.throwIfAborted();
    if (this.hasPlaceFor(customer)) this.hold(customer, 1);
    else await this.wait(customer);
    try {
      return await work();
    } finally {
      this.hold(customer, -1);
      this.serveNext();
    }
  }

  dismissAll(reason: Error): void {
    for (const customer of this.waiting.keys()) this.dismiss(customer, reason);
  }

  private hasPlaceFor(customer: Customer): boolean {
    return this.taken < this.places && (this.held.get(customer) ?? 0) < this.mostForOne;
  }

  private hold(customer: Customer, places: number): void {
    this.taken += places;
    this.held.set(customer, (this.held.get(customer) ?? 0) + places);
  }

  private wait(customer: Customer): Promise<void> {
    if (!this.watched.has(customer)) {
      this.watched.add(customer);
      customer.signal.addEventListener("abort", () => this.dismiss(customer, customer.signal.reason), { once: true });
    }
    return new Promise((begin, drop) => {
      const turns = this.waiting.get(customer) ?? [];
      turns.push({ begin, drop });
      this.waiting.set(customer, turns);
    });
  }

  private serveNext(): void {
    for (const [customer, turns] of this.waiting) {
      if (!this.hasPlaceFor(customer)) continue;
      this.hold(customer, 1);
      turns.shift()?.begin();
      // A Map keeps the order of insertion, so this sends the customer to the back.
      this.waiting.delete(customer);
      if (turns.length > 0) this.waiting.set(customer, turns);
      return;
    }
  }

  private dismiss(customer: Customer, reason: unknown): void {
    this.waiting.get(customer)?.forEach((turn) => turn.drop(reason));
    this.waiting.delete(customer);
  }
}
