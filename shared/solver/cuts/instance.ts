import { BINARY } from "#wasm/cuts";
import { compile } from "../../model/binary.ts";
import { extentOf } from "../core/clock.ts";
import type { Problem } from "../core/problem.ts";
import { makeRoom } from "../core/room.ts";
import { charge, takeOver, Work } from "../core/tally.ts";
import type { Simplex } from "../lp/simplex/simplex.ts";
import { arraysAt, load } from "../lp/simplex/transfer.ts";
import type { Cut } from "./cut.ts";

/** The exports of scripts/build/wasm/cuts.as. A view of its memory is good only until the next call. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  tally(): number;
  /** Forgets the last problem. */
  clear(): void;
  /** Makes room for the problem, or later for an LP with cuts. This and the `Arrays` return a list of addresses. */
  allocate(columns: number, rows: number, nonzeros: number): number;
  integralArrays(): number;
  begin(mostCuts: number): void;
  restockArrays(length: number, side: number, kind: number): number;
  vertexArrays(): number;
  /** Returns how many cuts it has chosen. */
  separate(mostCuts: number, mostEntries: number): number;
  chosenArrays(place: number): number;
}

/** So many instances are kept for use again, unless they are larger than this: a memory never shrinks. */
const IDLE = { most: 2, bytes: 2 ** 26 };

let compiled: WebAssembly.Module | undefined;
const idle: CutsInstance[] = [];

/** `Separation` as WebAssembly, with a memory of its own. */
export class CutsInstance {
  private readonly kernel: Kernel;
  /** The LP of the present round. */
  private simplex: Simplex | undefined = undefined;

  private constructor() {
    compiled ??= compile(BINARY);
    const host = { solveRow: (position: number, list: number) => this.solveRow(position, list) };
    this.kernel = new WebAssembly.Instance(compiled, { host }).exports as unknown as Kernel;
  }

  static take(problem: Problem, integral: Uint8Array, mostCuts: number): CutsInstance {
    makeRoom(problem);
    const instance = idle.pop() ?? new CutsInstance();
    const { kernel } = instance;
    kernel.clear();
    instance.load(problem);
    arraysAt(kernel.memory, kernel.integralArrays())(Uint8Array, problem.columns).set(integral);
    kernel.begin(mostCuts);
    instance.settle();
    return instance;
  }

  release(): void {
    if (idle.length < IDLE.most && this.kernel.memory.buffer.byteLength <= IDLE.bytes) idle.push(this);
  }

  /** Puts a cut in the pool. */
  restock({ index, value, side, kind }: Cut): void {
    const next = arraysAt(this.kernel.memory, this.kernel.restockArrays(index.length, side, kind));
    next(Int32Array, index.length).set(index);
    next(Float64Array, index.length).set(value);
    charge(Work.Call, 1);
  }

  /** A round at an LP's optimum, with so much work for each separator. */
  separate(simplex: Simplex, allowances: readonly number[], mostCuts: number, mostEntries: number): Cut[] {
    const { kernel } = this;
    const { problem, tableau } = simplex;
    this.load(problem);
    const next = arraysAt(kernel.memory, kernel.vertexArrays());
    simplex.readValues(next(Float64Array, problem.columns));
    next(Int32Array, problem.rows).set(tableau.basic);
    next(Float64Array, problem.rows).set(tableau.weight);
    next(Float64Array, allowances.length).set(allowances);
    this.simplex = simplex;
    const count = kernel.separate(mostCuts, mostEntries);
    this.simplex = undefined;
    this.settle();
    charge(Work.Call, 2 * count);
    return Array.from({ length: count }, (_, place) => this.chosen(place));
  }

  private chosen(place: number): Cut {
    const next = arraysAt(this.kernel.memory, this.kernel.chosenArrays(place));
    const [length, side, kind] = next(Float64Array, 3);
    return { index: next(Int32Array, length).slice(), value: next(Float64Array, length).slice(), side, kind, idle: 0 };
  }

  private load(problem: Problem): void {
    const { columns, rows, byColumn, byRow } = problem;
    const list = this.kernel.allocate(columns, rows, byColumn.start[columns]);
    load(problem, [byColumn, byRow], arraysAt(this.kernel.memory, list));
    charge(Work.Copy, extentOf(problem));
  }

  /** Answers `Basis.solveRow`, in the problem's own units. */
  private solveRow(position: number, list: number): number {
    const { tableau } = this.simplex as Simplex;
    const { scaling, columns } = tableau;
    const { index, values } = tableau.row;
    const variable = tableau.basic[position];
    const unit = variable < columns ? scaling.column[variable] : 1 / scaling.row[variable - columns];
    const count = tableau.solveRow(position);
    const next = arraysAt(this.kernel.memory, list);
    next(Int32Array, count).set(index.subarray(0, count));
    const multipliers = next(Float64Array, count);
    for (let k = 0; k < count; k++) multipliers[k] = values[index[k]] * scaling.row[index[k]] * unit;
    charge(Work.Call, 1);
    return count;
  }

  private settle(): void {
    takeOver(new Float64Array(this.kernel.memory.buffer, this.kernel.tally(), Work.Kinds));
  }
}
