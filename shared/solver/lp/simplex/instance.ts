import { BINARY } from "#wasm/kernel";
import { compile } from "../../../model/binary.ts";
import { takeOver, Work } from "../../core/tally.ts";

/** The exports of scripts/build/wasm/kernel.as. Arrays pass through the instance's memory. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  /** Forgets the last problem. This and `create` return the address of a list of their arrays' addresses. */
  allocate(columns: number, rows: number, nonzeros: number, offset: number): number;
  create(): number;
  tally(): number;
  newCrossover(): number;
  beginCrossover(): void;
  getBasis(): void;
  setBasis(): void;
  setBounds(column: number, lower: number, upper: number): void;
  setCosts(): void;
  perturb(): void;
  save(slot: number): void;
  restore(slot: number): void;
  readValues(): void;
  readReducedCosts(): void;
  reducedCostOf(column: number): number;
  hasBound(): number;
  released(): number;
  objective(): number;
  costScale(): number;
  pivots(): number;
  activeCount(): number;
  solveRow(position: number): void;
  rowCount(): number;
  proveCutoff(cutoff: number): void;
  proofViolation(): number;
  proofSide(): number;
  proofCount(): number;
  solve(cutoff: number, maxPivots: number, first: number, keepsPerturbation: boolean): number;
}

/** So many instances are kept for use again. A new one costs its pages, and only the collector frees an old one. */
const MAX_IDLE = 4;
const MAX_KEPT = 8;
/** A memory never shrinks, so a larger one is left to the collector. */
const MAX_IDLE_BYTES = 2 ** 28;

let compiled: WebAssembly.Module | undefined;
const idle: Instance[] = [];
/** Where jobs are small, the first instances are kept whether they are released or not. */
let kept: Instance[] | undefined;

/** For between small jobs: takes back the instances that the last one's searches held to their end. */
export function reclaimKernels(): void {
  kept ??= [];
  idle.length = 0;
  for (const instance of kept) instance.release();
}

export const never = (): boolean => false;

/** The kernel with a memory of its own. That is a shared one only because views of it then outlive its growth. */
export class Instance {
  readonly kernel: Kernel;
  interrupted: () => boolean = never;
  private readonly tally: Float64Array;

  private constructor() {
    compiled ??= compile(BINARY);
    const interrupted = (): boolean => {
      this.settle();
      return this.interrupted();
    };
    this.kernel = new WebAssembly.Instance(compiled, { host: { interrupted } }).exports as unknown as Kernel;
    this.tally = new Float64Array(this.kernel.memory.buffer, this.kernel.tally(), Work.Kinds);
    if (kept && kept.length < MAX_KEPT) kept.push(this);
  }

  /** Puts the kernel's work so far on this thread's clock. */
  settle(): void {
    takeOver(this.tally);
  }

  static take(): Instance {
    return idle.pop() ?? new Instance();
  }

  release(): void {
    this.settle();
    this.interrupted = never;
    if (this.kernel.memory.buffer.byteLength > MAX_IDLE_BYTES) return;
    if (idle.length < (kept ? MAX_KEPT : MAX_IDLE)) idle.push(this);
  }
}
