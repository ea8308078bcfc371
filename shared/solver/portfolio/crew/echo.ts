// Each worker tries only some of the subsolvers often. Part of its work goes to whichever of them pays elsewhere.
import { now } from "../../core/clock.ts";
import type { Store } from "../../core/store.ts";
import type { Subsolver } from "../../core/subsolver.ts";
import type { Tip } from "./bulletin.ts";

/** Its share while others gain. That is halved once their word is so old, plus this share of the age. */
const SHARE = 10;
const STALE = { milliseconds: 300, ofAge: 0.1 };
/** A gain is set against this much more work than it took, so that one lucky turn does not take all. */
const PRIOR = { milliseconds: 20, ofAge: 0.02 };
/** A worker that gains gives a tip this often, plus this share of the age. */
const TIPPING = { milliseconds: 50, ofAge: 0.03 };

interface Choice {
  readonly subsolver: Subsolver;
  /** As heard from others, and the part of that which the first worker has yet to pass on. */
  rate: number;
  untold: number;
}

export class Echo implements Subsolver {
  readonly name = "shared-choice";
  private readonly choices: Choice[] = [];
  private heardAt = 0;
  private latest: Tip | undefined;
  /** The store's count of gains at that tip, and at the last look. The scheduler books a gain only after its turn. */
  private gains = { told: 0, seen: 0 };

  constructor(private readonly store: Store) {}

  add(subsolver: Subsolver): void {
    this.choices.push({ subsolver, rate: 0, untold: 0 });
  }

  hear({ rates }: Tip): void {
    const fading = this.freshness() ** 2;
    for (const choice of this.choices) {
      const rate = rates[choice.subsolver.name] ?? 0;
      choice.rate = fading * choice.rate + rate;
      if (this.store.settings.worker === 0) choice.untold += rate;
    }
    this.heardAt = now();
  }

  /** This worker's latest. It makes another where it has gained since, or has those of others to pass on. */
  tip(): Tip | undefined {
    const { store, choices, gains, latest } = this;
    const hasGained = gains.seen > gains.told;
    const isDue = !latest || now() > latest.at + TIPPING.milliseconds + TIPPING.ofAge * store.age();
    if (isDue && (hasGained || choices.some(({ untold }) => untold > 0))) {
      const prior = PRIOR.milliseconds + PRIOR.ofAge * store.age();
      const rates: Record<string, number> = {};
      for (const choice of choices) {
        const { gain, spent } = store.payoffs[choice.subsolver.name];
        const rate = choice.untold + (hasGained ? gain / (spent + prior) : 0);
        if (rate > 0) rates[choice.subsolver.name] = rate;
        choice.untold = 0;
      }
      gains.told = gains.seen;
      if (Object.keys(rates).length > 0) this.latest = { at: now(), rates };
    }
    gains.seen = store.gains;
    return this.latest;
  }

  share(): number {
    return this.choices.some(isReady) ? SHARE * this.freshness() : 0;
  }

  run(): void {
    const ready = this.choices.filter(isReady);
    let draw = this.store.settings.random.next() * ready.reduce((sum, { rate }) => sum + rate, 0);
    for (const [k, { subsolver, rate }] of ready.entries()) {
      draw -= rate;
      if (draw > 0 && k < ready.length - 1) continue;
      subsolver.run();
      return;
    }
  }

  private freshness(): number {
    return 1 / (1 + (now() - this.heardAt) / (STALE.milliseconds + STALE.ofAge * this.store.age()));
  }
}

function isReady({ subsolver, rate }: Choice): boolean {
  return rate > 0 && subsolver.share() > 0;
}
