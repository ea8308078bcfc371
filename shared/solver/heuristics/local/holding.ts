import type { Box } from "../../core/branching-rule.ts";
import type { Context } from "../../core/subsolver.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Address, LocalInstance } from "./instance.ts";
import { Kit } from "./kit.ts";

/** A holder in WebAssembly, as its host sees it. */
export class Holding {
  private readonly instance: LocalInstance;
  private readonly holder: Address;
  private readonly order: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(private readonly context: Context) {
    const { instance, problem } = context.shared(Kit);
    const { kernels } = instance;
    this.instance = instance;
    this.holder = kernels.createHolder();
    this.order = new Int32Array(kernels.memory.buffer, kernels.orderOf(this.holder) >>> 0, problem.columns);
    this.lower = instance.pointAt(kernels.lowerOf(this.holder));
    this.upper = instance.pointAt(kernels.upperOf(this.holder));
  }

  /** Holds the columns, in order, at their values rounded. One that propagation rules out there stays free. */
  hold(columns: ArrayLike<number>, values: Float64Array): void {
    const { instance } = this;
    this.order.set(columns);
    instance.given.set(values);
    instance.kernels.hold(this.holder, columns.length);
    instance.settle();
  }

  /** The bounds that this leaves to the integers, and the problem's own for the rest. */
  box(): Box {
    const { problem, integers } = this.context.store;
    const lower = problem.lower.slice();
    const upper = problem.upper.slice();
    for (let k = 0; k < integers.length; k++) {
      lower[integers[k]] = this.lower[integers[k]];
      upper[integers[k]] = this.upper[integers[k]];
    }
    charge(Work.Pass, integers.length);
    return { lower, upper };
  }
}
