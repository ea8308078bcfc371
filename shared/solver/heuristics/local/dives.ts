import type { Address } from "./instance.ts";
import type { Kit, Steps } from "./kit.ts";
import { DiveState, Manner, type Rule } from "./terms.ts";

/** The manners of short dives, in the order in which they are tried. Each succeeds on other models. */
export const MANNERS = [Manner.Hasty, Manner.Adapting, Manner.Steady];

export interface Dive {
  readonly rule: Rule;
  /** For a rule that needs one. */
  readonly guide?: Float64Array;
  /** Whether the rule gives only the values, and the order stays as earlier dead ends have left it. */
  readonly keepsOrder?: boolean;
  readonly manner: Manner;
  /** The dead ends that it may meet. */
  readonly patience: number;
  /** Whether it then fixes what it still can, for a local search to repair. */
  readonly finishes?: boolean;
  /** Whether its owner sees to the continuous variables. Otherwise the store is asked to. */
  readonly isCompleted?: boolean;
  /** Asked between turns. */
  readonly isObsolete?: () => boolean;
  readonly foundBy: string;
}

/** A diver in WebAssembly, as its host sees it. */
export class Dives {
  state = DiveState.GaveUp;
  /** Whether the last dive gave the best solution, and where it ended. */
  gained = false;
  readonly values: Float64Array;
  private readonly diver: Address;

  /** Only dives that are `capped` are held below the best solution. */
  constructor(
    private readonly kit: Kit,
    readonly capped: boolean,
  ) {
    const { instance } = kit;
    this.diver = instance.kernels.createDiver(capped);
    this.values = instance.pointAt(instance.kernels.endOf(this.diver));
  }

  *dive({
    rule,
    guide,
    keepsOrder,
    manner,
    patience,
    finishes = false,
    isCompleted,
    isObsolete,
    foundBy,
  }: Dive): Steps {
    const { kit, diver } = this;
    const { instance, context } = kit;
    const { kernels } = instance;
    const { store } = context;
    const target = this.capped ? kit.goal.target : Infinity;
    if (guide) instance.given.set(guide);
    kernels.follow(diver, rule, !keepsOrder);
    kernels.begin(diver, manner, patience, finishes, target);
    const took = yield* kit.repeat(() => {
      this.state = kernels.dive(diver, instance.workUntil(context.until));
      instance.settle();
      return this.state === DiveState.Running && !isObsolete?.();
    });
    if (this.state === DiveState.Running) return took;
    if (this.state === DiveState.Exhausted) {
      kit.exhausted = true;
      if (!store.nonlinear) store.raiseBound(target);
    }
    const hasEnded = this.state === DiveState.Assigned || (this.state === DiveState.GaveUp && finishes);
    this.gained = hasEnded && kit.offer(kernels.endOf(diver), foundBy);
    if (this.state === DiveState.Assigned && !isCompleted && !store.assignment?.isBest) {
      store.assignment = { values: this.values.slice(), foundBy, isBest: false };
    }
    return took;
  }
}
