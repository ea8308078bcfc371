// The choice among the methods for a relaxation. The simplex method starts alone, and ends most. If it does not, the
// others join in, and each gets work by its claim.
import { extentOf, now } from "../../core/clock.ts";
import type { Context } from "../../core/subsolver.ts";
import { ByFirstOrder } from "./by-first-order.ts";
import { BySimplex } from "./by-simplex.ts";
import type { Entrant, Verdict } from "./entrant.ts";

/** The simplex method's start: about what the others need to load and to get anywhere. */
const HEAD_START = { milliseconds: 40, perEntry: 1e-4 };

export class Race {
  /** `due` is the work that each has had since the head start, over its share. The least goes next. */
  private readonly accounts: { readonly entrant: Entrant; due: number }[];
  private readonly headStart: number;
  private spent = 0;

  constructor(private readonly context: Context) {
    const { store } = context;
    this.accounts = [new BySimplex(store), new ByFirstOrder(store)].map((entrant) => ({ entrant, due: 0 }));
    this.headStart = HEAD_START.milliseconds + HEAD_START.perEntry * extentOf(store.problem);
  }

  /** Gives one method the turn. */
  run(): Verdict | undefined {
    const { accounts, context } = this;
    const { store } = context;
    const isOpen = this.spent > this.headStart;
    const ready = isOpen ? accounts.filter(({ entrant }) => entrant.share() > 0) : [accounts[0]];
    const account = ready.reduce((first, other) => (other.due <= first.due ? other : first));
    const share = account.entrant.share();
    const began = now();
    const verdict = account.entrant.run(context.interrupted);
    const took = now() - began;
    this.spent += took;
    if (isOpen) account.due += took / share;
    store.relaxation = { ...store.relaxation, milliseconds: store.relaxation.milliseconds + took };
    if (verdict) for (const { entrant } of accounts) entrant.release();
    return verdict;
  }
}
