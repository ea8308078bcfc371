// The host of the WebAssembly that searches a tiny model. It makes a few calls for a model, and no view of the memory.
import { BINARY } from "#wasm/tiny";
import { compile } from "../../model/binary.ts";
import type { Model } from "../../model/model.ts";
import type { Sizes } from "../../model/review.ts";
import type { Step } from "../core/findings.ts";
import { signOf } from "../core/result-of.ts";
import { takeOver, Work } from "../core/tally.ts";
import { OPTIMAL } from "../lp/simplex/status.ts";
import { STEP_FIELDS } from "./short-walk.ts";

/** The exports of scripts/build/wasm/tiny.as. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  tally(): number;
  /** Forgets the last model. This and `create` return the address of a list of their arrays' addresses. */
  allocate(columns: number, rows: number, nonzeros: number, offset: number): number;
  create(sign: number): number;
  least(): number;
  most(): number;
  isBounded(): number;
  solveRoot(saves: boolean): number;
  walk(): number;
  walkSteps(): number;
  stepsTaken(): number;
  branch(budget: number): number;
  solveFixed(): number;
  readOptimum(): number;
  objective(): number;
  bestObjective(): number;
  pivots(): number;
}

/** One model at a time. Objectives are in the minimising sense, and duals and reduced costs in the model's own. */
export class TinySearch {
  private readonly kernel: Kernel;
  /** All that is read or written here lies at the start of the memory, which is a shared one so that views outlive its growth. */
  private readonly numbers: Float64Array;
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly tally: Float64Array;
  private columns = 0;
  private rows = 0;
  /** Where the addresses of the values, the duals and the reduced costs are listed. */
  private outputs = 0;

  constructor() {
    const { exports } = new WebAssembly.Instance(compile(BINARY));
    this.kernel = exports as unknown as Kernel;
    const { buffer } = this.kernel.memory;
    this.numbers = new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
    this.tally = new Float64Array(buffer, this.kernel.tally(), Work.Kinds);
  }

  /** Takes a model, and gives the sizes of its least and greatest number, but for zeros and infinities. */
  load(model: Model): Sizes {
    const { kernel, numbers, words, bytes } = this;
    const { start, index, value } = model.matrix;
    const sign = signOf(model);
    this.columns = model.cost.length;
    this.rows = model.rowLower.length;
    const list = kernel.allocate(this.columns, this.rows, index.length, sign * model.offset) >> 2;
    numbers.set(model.cost, words[list] >> 3);
    numbers.set(model.lower, words[list + 1] >> 3);
    numbers.set(model.upper, words[list + 2] >> 3);
    bytes.set(model.integer, words[list + 3]);
    numbers.set(model.rowLower, words[list + 4] >> 3);
    numbers.set(model.rowUpper, words[list + 5] >> 3);
    words.set(start, words[list + 6] >> 2);
    words.set(index, words[list + 7] >> 2);
    numbers.set(value, words[list + 8] >> 3);
    this.outputs = kernel.create(sign) >> 2;
    return { least: kernel.least(), most: kernel.most() };
  }

  /** Whether the variables' bounds alone limit the objective. */
  isBounded(): boolean {
    return this.kernel.isBounded() === 1;
  }

  /** Says whether the relaxation has an optimum. */
  relax(hasIntegers: boolean): boolean {
    return this.charged(this.kernel.solveRoot(hasIntegers)) === OPTIMAL;
  }

  /** The steps from the relaxation's optimum to a solution, if a short walk finds one. */
  walk(): Step[] | undefined {
    const { kernel, numbers } = this;
    const length = this.charged(kernel.walk());
    if (length < 0) return undefined;
    const steps: Step[] = [];
    for (let at = kernel.walkSteps() >> 3; steps.length < length; at += STEP_FIELDS) {
      steps.push({
        variable: numbers[at] | 0,
        from: numbers[at + 1],
        to: numbers[at + 2],
        released: numbers[at + 3] | 0,
        blocked: numbers[at + 4] === 1,
        objective: numbers[at + 5],
      });
    }
    return steps;
  }

  /** Says whether so many nodes and pivots have proved that nothing beats the best solution, or that there is none. */
  branch(budget: number): boolean {
    return this.charged(this.kernel.branch(budget)) === 1;
  }

  /** Says whether the LP that the best solution's integers leave has an optimum. */
  solveFixed(): boolean {
    return this.charged(this.kernel.solveFixed()) === OPTIMAL;
  }

  /** Of the LP that was solved last. */
  objective(): number {
    return this.kernel.objective();
  }

  /** Of the LP that was solved last. It `isExact` if it misses no row by more than rounding error. */
  optimum(): { isExact: boolean; values: Float64Array; duals: Float64Array; reducedCosts: Float64Array } {
    const isExact = this.kernel.readOptimum() === 1;
    const { columns, rows } = this;
    return {
      isExact,
      values: this.output(0, columns),
      duals: this.output(1, rows),
      reducedCosts: this.output(2, columns),
    };
  }

  /** Infinity without a solution. */
  bestObjective(): number {
    return this.kernel.bestObjective();
  }

  pivots(): number {
    return this.kernel.pivots();
  }

  stepsTaken(): number {
    return this.kernel.stepsTaken();
  }

  private output(which: number, length: number): Float64Array {
    const at = this.words[this.outputs + which] >> 3;
    return this.numbers.slice(at, at + length);
  }

  /** Puts the work of a call on this thread's clock. */
  private charged(outcome: number): number {
    takeOver(this.tally);
    return outcome;
  }
}
