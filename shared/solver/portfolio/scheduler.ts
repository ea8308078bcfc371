import { now } from "../core/clock.ts";
import type { Payoff } from "../core/findings.ts";
import type { Store } from "../core/store.ts";
import { Context, type Portfolio, type Recipe, type Search, type Subsolver } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { advance, loadedHighs, type MayLoad, useHighs } from "../lp/highs.ts";

/** A turn lasts this share of the work so far, within these milliseconds. */
const TURN = { share: 0.05, least: 4, most: 150 };
/** The subsolver that pays best has `times` its own share on top, or so many times `least` if that is more. */
const REWARD = { times: 6, least: 2.5 };
/** One that has just become ready waits as if it had had this much work, so that the larger shares go first. */
const ENTRY_MILLISECONDS = 6;
/** What a subsolver has gained and spent fades by e to the power `rate` while the age, plus `base`, doubles. */
const FADING = { rate: 2.5, base: 200 };
/** Its gain also fades by e for so much of its own work without another. */
const DROUGHT = { base: 30, ofAge: 0.06 };
/** A gain is set against this much more work than it took, so that one lucky turn does not take all. */
const PRIOR = { base: 5, ofAge: 0.01 };
/** No rate of gain earns the whole reward that would not close the gap within the age, plus this. */
const SLOWEST_MILLISECONDS = 100;
/** What a first solution counts for. Closing the whole gap counts 1. */
const FIRST_GAIN = 0.05;
/** That share counts to this power, so that many small gains count too. */
const GAIN_POWER = 0.85;
/** What giving a turn costs, in calls. It also keeps the clock moving through turns that do nothing. */
const TURN_CALLS = 20;

/** Hears what each turn took and gave. */
export type Recorder = (name: string, milliseconds: number, solutions: number, bounds: number) => void;

interface Account {
  readonly subsolver: Subsolver;
  /** The work that it has had, over its share. The least goes next. */
  due: number;
  readonly payoff: Payoff;
}

/** Shares the work out between subsolvers, and gives more to what has lately paid. */
export class Scheduler implements Search {
  private readonly context: Context;
  private readonly accounts: Account[];
  /** The `due` of the latest turn. */
  private served = 1;

  constructor(
    private readonly store: Store,
    lineUp: readonly Recipe[],
    portfolio: Portfolio,
    private readonly record?: Recorder,
  ) {
    this.context = new Context(store, portfolio);
    this.accounts = lineUp.map((recipe) => {
      const subsolver = recipe(this.context);
      store.payoffs[subsolver.name] ??= { gain: 0, spent: 0 };
      return { subsolver, due: 0, payoff: store.payoffs[subsolver.name] };
    });
  }

  /** Also returns before a turn that needs HiGHS, if that is not loaded. */
  run(done?: () => boolean): boolean {
    const step = advance(this.runLoading(done));
    return !step.done || step.value;
  }

  /** Like `run`, but loads HiGHS when it is needed, and may pause between turns. */
  *runLoading(done: () => boolean = () => false): MayLoad<boolean> {
    while (!this.store.stopped()) {
      const next = this.choose();
      if (!next) return this.store.stopped();
      if (done()) break;
      if (next.subsolver.needsHighs && !loadedHighs()) yield* useHighs();
      else this.giveTurn(next);
      yield "pause";
    }
    return true;
  }

  release(): void {
    for (const release of this.context.releases.splice(0)) release();
  }

  private choose(): Account | undefined {
    this.store.best();
    let first: Account | undefined;
    for (const account of this.accounts) {
      const share = account.subsolver.share();
      if (!(share > 0)) continue;
      if (account.due < this.served)
        account.due = this.served + (account.subsolver.entry ?? ENTRY_MILLISECONDS) / share;
      if (!first || account.due < first.due) first = account;
    }
    return first;
  }

  private giveTurn(account: Account): void {
    const { store, accounts } = this;
    const { payoff } = account;
    const { gains, bound } = store;
    const objective = store.best()?.objective;
    const share = account.subsolver.share();
    const began = now();
    this.context.until = began + Math.min(TURN.most, Math.max(TURN.least, TURN.share * store.age()));
    this.served = account.due;
    account.subsolver.run();
    charge(Work.Call, TURN_CALLS);
    const took = now() - began;
    const age = store.age();
    const fading = Math.exp((-FADING.rate * took) / (age + FADING.base));
    for (const { payoff: other } of accounts) {
      other.gain *= fading;
      other.spent *= fading;
    }
    payoff.spent += took;
    if (store.gains > gains) payoff.gain += this.gainSince(objective);
    else payoff.gain *= Math.exp(-took / (DROUGHT.base + DROUGHT.ofAge * age));
    const rate = ({ payoff: { gain, spent } }: Account): number => gain / (spent + PRIOR.ofAge * age + PRIOR.base);
    const bestRate = Math.max(...accounts.map(rate), 1 / (age + SLOWEST_MILLISECONDS));
    account.due += took / (share + (REWARD.times * Math.max(share, REWARD.least) * rate(account)) / bestRate);
    this.record?.(account.subsolver.name, took, store.gains - gains, Number(store.bound > bound));
  }

  /** By the share of the gap that was closed. */
  private gainSince(before: number | undefined): number {
    const { store } = this;
    const reached = store.best()?.objective ?? Infinity;
    if (before === undefined) return FIRST_GAIN;
    const bound = store.root?.objective ?? store.bound;
    const gap = Math.min(before - bound, Math.max(1, Math.abs(before), Math.abs(reached)));
    return Math.min(1, (before - reached) / Math.max(gap, store.leastGain)) ** GAIN_POWER;
  }
}
