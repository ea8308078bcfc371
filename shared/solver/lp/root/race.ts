// The choice among the methods for a relaxation. The simplex method starts alone, and ends most. If it does not, the
// others join in, and each gets work by its claim. On an LP, each worker puts another method first.
import { extentOf, now } from "../../core/clock.ts";
import type { Context } from "../../core/subsolver.ts";
import { ByBarrier } from "./by-barrier.ts";
import { ByCrossover } from "./by-crossover.ts";
import { ByFirstOrder } from "./by-first-order.ts";
import { BySimplex } from "./by-simplex.ts";
import { type Entrant, Standings, type Verdict } from "./entrant.ts";

/** The simplex method's start: about what the others need to load and to get anywhere. Without rounding, they need more. */
const HEAD_START = { milliseconds: 40, ofWhole: 100, perEntry: 1e-4 };
/** A point that an earlier stage left is crossed over from, if its error is at most this. */
const NEAR = 1e-6;
/** The method that each worker puts first, by its number, and how much that multiplies its claim. */
const FAVOURITES = [undefined, "simplex", "barrier", "first-order"] as const;
const FAVOUR = 50;

/** The methods that have no more than this share together get less than all of a worker that has left the others. */
const FULL_SHARE = 4;

export type Method = NonNullable<(typeof FAVOURITES)[number]>;

interface Account {
  readonly name: string;
  readonly entrant: Entrant;
  readonly favour: number;
  /** The work that it has had since the head start, over its share. The least goes next. */
  due: number;
}

export class Race {
  private readonly standings: Standings;
  private readonly accounts: Account[];
  private readonly headStart: number;
  /** The `due` of the latest turn. */
  private served = 0;

  /** `isLeft` says which methods other workers see to. */
  constructor(
    private readonly context: Context,
    private readonly isLeft: (method: string) => boolean,
  ) {
    const { store } = context;
    const { approximate, milliseconds } = store.relaxation;
    const standings = new Standings(store);
    const favourite = standings.isWhole ? FAVOURITES[store.settings.worker % FAVOURITES.length] : undefined;
    const entrants = {
      simplex: new BySimplex(standings),
      barrier: new ByBarrier(standings, favourite === "barrier" || (isLeft("simplex") && isLeft("first-order"))),
      "first-order": new ByFirstOrder(standings, favourite === "first-order"),
      crossover: new ByCrossover(standings),
    };
    this.standings = standings;
    this.accounts = Object.entries(entrants).map(([name, entrant]) => ({
      name,
      entrant,
      favour: name === favourite ? FAVOUR : 1,
      due: 0,
    }));
    const base = standings.isWhole ? HEAD_START.ofWhole : HEAD_START.milliseconds;
    this.headStart = base + HEAD_START.perEntry * extentOf(store.problem);
    if (isLeft("simplex") && isLeft("barrier")) standings.barrierCost = Infinity;
    if (approximate && approximate.error <= NEAR) standings.near = approximate;
    // An earlier stage's basis may be optimal already, so the simplex method has one turn in any case.
    standings.spent = Math.min(milliseconds, this.headStart);
  }

  /** From 0 to 1: how much its own methods have to do. */
  claim(): number {
    const own = this.accounts.filter(({ name }) => !this.isLeft(name));
    if (own.length === this.accounts.length) return 1;
    return Math.min(1, own.reduce((sum, { entrant }) => sum + entrant.share(), 0) / FULL_SHARE);
  }

  /** Gives one method the turn. */
  run(): Verdict | undefined {
    const { accounts, context, standings } = this;
    const { store } = context;
    const isOpen = standings.spent > this.headStart || accounts[0].entrant.share() === 0 || this.isLeft("simplex");
    const account = isOpen ? this.choose() : accounts[0];
    if (!account) return this.end({ status: "failed" });
    const share = account.favour * account.entrant.share();
    const began = now();
    const verdict = account.entrant.run(context.interrupted);
    const took = now() - began;
    standings.spent += took;
    if (isOpen) account.due += took / share;
    store.relaxation = { ...store.relaxation, milliseconds: store.relaxation.milliseconds + took };
    return verdict && this.end(verdict);
  }

  private choose(): Account | undefined {
    let first: Account | undefined;
    for (const account of this.accounts) {
      if (this.isLeft(account.name) || !(account.entrant.share() > 0)) continue;
      account.due = Math.max(account.due, this.served);
      if (!first || account.due <= first.due) first = account;
    }
    this.served = first?.due ?? this.served;
    return first;
  }

  release(): void {
    for (const { entrant } of this.accounts) entrant.release();
  }

  private end(verdict: Verdict): Verdict {
    this.release();
    return verdict;
  }
}
