import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { DROP } from "../../core/tolerances.ts";
import { Decomposition } from "./decomposition.ts";
import { Entries } from "./entries.ts";
import type { Matrix } from "./lp.ts";
import type { SparseVector } from "./sparse-vector.ts";

/** With more operations than this for each row, visiting every slot is cheaper than marking them. */
const DENSE = 1.5;
/** The weight of the latest solve in a vector's running density. */
const DENSITY_PACE = 0.2;

/**
 * The factorization `R L⁻¹ B = U` of a basis of `[A | I]`, where R holds one row operation for each update.
 *
 * - `build`: B = L U.
 * - `ftran`: x = B⁻¹ x, from rows to basis positions.
 * - `btran`: x = B⁻ᵀ x, from basis positions to rows.
 * - `update`: Forrest and Tomlin's exchange of one column.
 *
 * An update retires the leaving column's slot and appends a new one. It deletes nothing, so it can be undone.
 */
export class Factor {
  updates: int = 0;
  /** Counts the calls of `build`. Updates cannot be undone across one. */
  builds: int = 0;

  private readonly rows: int;
  private readonly size: number;
  private readonly maxUpdates: int;
  private readonly lu: Decomposition;
  private readonly work: Float64Array;
  private readonly marks: Int32Array;
  private readonly etas: Entries = new Entries(256);
  private readonly etaStart: Int32Array;
  private readonly retiredSlot: Int32Array;
  private readonly retiredInverse: Float64Array;
  /** The entering column before U, and the leaving row of U⁻¹: what an update is made of. */
  private readonly spike: Entries;
  private readonly inverseRow: Entries;
  private freshEntries: int = 0;
  /** What the updates have added to the cost of solves so far. */
  private burden: number = 0.5;

  /** `matrix` is A by columns. Variable `columns + i` is the logical of row `i`, with column `eᵢ`. */
  constructor(matrix: Matrix, rows: int) {
    this.rows = rows;
    this.size = rows + 1;
    this.maxUpdates = rows > 28_800 ? 1000 : 100 + (rows >> 5);
    const words = (rows + this.maxUpdates + 32) >> 5;
    this.lu = new Decomposition(matrix, rows, 32 * words);
    this.work = new Float64Array(32 * words);
    this.marks = new Int32Array(words);
    this.etaStart = new Int32Array(this.maxUpdates + 1);
    this.retiredSlot = new Int32Array(this.maxUpdates);
    this.retiredInverse = new Float64Array(this.maxUpdates);
    this.spike = new Entries(32 * words);
    this.inverseRow = new Entries(32 * words);
  }

  /** Factorizes. Dependent columns are replaced, in `basic`, by logicals; returns how many. */
  build(basic: Int32Array): int {
    this.builds++;
    this.updates = this.etas.used = 0;
    this.burden = 0;
    const replaced = this.lu.build(basic);
    charge(Work.Factor, this.lu.operations);
    this.freshEntries = this.lu.upperByColumn.entries.used;
    return replaced;
  }

  /** True where another update is impossible, or the updates have cost more than a new `build` and `extra` would. */
  isWorn(extra: number): boolean {
    return this.updates >= this.maxUpdates || this.burden > this.lu.operations + extra;
  }

  /** `out = B⁻¹ vector`; the two may be the same. With `entering`, remembers the column for `update`. */
  ftran(vector: SparseVector, out: SparseVector, entering: boolean): void {
    const { lu, work, marks, rows } = this;
    const slots = rows + this.updates;
    const dense = out.density > DENSE;
    this.scatter(vector, lu.slotOfRow);
    out.clear();
    if (dense) lu.lowerByColumn.sweepAll(work, rows, 1);
    else lu.lowerByColumn.sweepUp(work, marks, rows);
    this.applyEtas();
    if (entering) this.gather(this.spike, dense);
    if (dense) {
      lu.upperByColumn.sweepAll(work, slots, -1);
      this.collect(lu.slotOfPosition, out);
    } else lu.upperByColumn.sweepDown(work, marks, slots, lu.positionOfSlot, out);
    this.chargeSolve(lu.lowerByColumn.operations + lu.upperByColumn.operations, dense);
    out.density +=
      DENSITY_PACE * ((lu.lowerByColumn.operations + lu.upperByColumn.operations) / this.size - out.density);
  }

  /** `vector = B⁻ᵀ vector`. With `leaving`, the vector is a unit one, whose row is remembered for `update`. */
  btran(vector: SparseVector, leaving: boolean): void {
    const { lu, work, marks, rows } = this;
    const slots = rows + this.updates;
    const dense = vector.density > DENSE;
    this.scatter(vector, lu.slotOfPosition);
    vector.clear();
    if (dense) lu.upperByRow.sweepAll(work, slots, 1);
    else lu.upperByRow.sweepUp(work, marks, slots);
    if (leaving) this.gather(this.inverseRow, dense);
    this.applyEtasTransposed();
    if (dense) {
      lu.lowerByRow.sweepAll(work, rows, -1);
      this.collect(lu.slotOfRow, vector);
    } else lu.lowerByRow.sweepDown(work, marks, slots, lu.rowOfSlot, vector);
    this.chargeSolve(lu.upperByRow.operations + lu.lowerByRow.operations, dense);
    vector.density +=
      DENSITY_PACE * ((lu.upperByRow.operations + lu.lowerByRow.operations) / this.size - vector.density);
  }

  /** Puts the last entering column at the last leaving `position`. `pivot` is that column's solved entry there. */
  update(position: int, pivot: number): void {
    const { lu, etas, spike, inverseRow, updates } = this;
    const { upperByColumn, upperByRow, inversePivot } = lu;
    const old = lu.slotOfPosition[position];
    const slot = this.rows + updates;
    const oldPivot = 1 / inversePivot[old];
    etas.reserve(inverseRow.used);
    for (let k = 0; k < inverseRow.used; k++) {
      if (inverseRow.index[k] === old) continue;
      etas.index[etas.used] = inverseRow.index[k];
      etas.value[etas.used++] = inverseRow.value[k] * oldPivot;
    }
    const upper = upperByColumn.entries;
    upper.reserve(spike.used);
    upperByColumn.start[slot] = upper.used;
    for (let k = 0; k < spike.used; k++) {
      if (spike.index[k] === old) continue;
      upper.index[upper.used] = spike.index[k];
      upper.value[upper.used++] = spike.value[k];
      upperByRow.append(spike.index[k], slot, spike.value[k]);
    }
    upperByColumn.end[slot] = upper.used;
    upperByRow.clearLine(slot);
    this.retiredSlot[updates] = old;
    this.retiredInverse[updates] = inversePivot[old];
    inversePivot[slot] = inversePivot[old] / pivot;
    inversePivot[old] = 0;
    lu.slotOfPosition[position] = slot;
    lu.positionOfSlot[slot] = position;
    charge(Work.Update, 4 * spike.used + inverseRow.used);
    this.etaStart[++this.updates] = etas.used;
    this.burden += this.burdenOf(updates);
  }

  /** Undoes the updates after the first `updates`. */
  undoTo(updates: int): void {
    const { upperByColumn, upperByRow, inversePivot, slotOfPosition, positionOfSlot } = this.lu;
    const upper = upperByColumn.entries;
    while (this.updates > updates) {
      const update = --this.updates;
      const slot = this.rows + update;
      const old = this.retiredSlot[update];
      this.burden -= this.burdenOf(update);
      for (; upper.used > upperByColumn.start[slot]; upper.used--) upperByRow.end[upper.index[upper.used - 1]]--;
      inversePivot[old] = this.retiredInverse[update];
      slotOfPosition[positionOfSlot[slot]] = old;
      this.etas.used = this.etaStart[update];
    }
  }

  /** What so many updates add to one pivot's solves: in their etas, in U's new entries, and in themselves. */
  private burdenOf(updates: int): number {
    return 1.5 * this.etas.used + 0.7 * (this.lu.upperByColumn.entries.used - this.freshEntries) + 3 * updates;
  }

  private chargeSolve(operations: int, dense: boolean): void {
    charge(Work.Solve, operations + this.etas.used + 2 * this.updates + (dense ? 3 * this.rows : this.rows >> 3));
  }

  private scatter(vector: SparseVector, slotOf: Int32Array): void {
    const { work, marks } = this;
    const { values, index, count } = vector;
    for (let k = 0; k < count; k++) {
      const slot = slotOf[index[k]];
      work[slot] = values[index[k]];
      marks[slot >> 5] |= 1 << slot;
    }
  }

  /** Moves the result of a solve without marks to `out`. The loop has no branch to mispredict. */
  private collect(slotOf: Int32Array, out: SparseVector): void {
    const { work, rows } = this;
    const { values, index } = out;
    let count = 0;
    for (let place = 0; place < rows; place++) {
      const x = work[slotOf[place]];
      const kept = +(Math.abs(x) > DROP);
      values[place] = x * kept;
      index[count] = place;
      count += kept;
    }
    out.count = count;
    work.fill(0);
    this.marks.fill(0);
  }

  private gather(into: Entries, dense: boolean): void {
    const { work, marks } = this;
    const { index, value } = into;
    const slots = this.rows + this.updates;
    let count = 0;
    for (let slot = 0; dense && slot < slots; slot++) {
      index[count] = slot;
      value[count] = work[slot];
      count += +(Math.abs(work[slot]) > DROP);
    }
    for (let word = 0; !dense && word << 5 < slots; word++) {
      for (let pending = marks[word]; pending !== 0; ) {
        const bit = 31 - Math.clz32(pending);
        pending ^= 1 << bit;
        const slot = (word << 5) | bit;
        index[count] = slot;
        value[count] = work[slot];
        count += +(Math.abs(work[slot]) > DROP);
      }
    }
    into.used = count;
  }

  private applyEtas(): void {
    const { work, marks, etaStart, retiredSlot, rows, updates } = this;
    const { index, value } = this.etas;
    for (let update = 0, p = 0; update < updates; update++) {
      let x = work[retiredSlot[update]];
      for (const last = etaStart[update + 1]; p < last; p++) x += value[p] * work[index[p]];
      work[retiredSlot[update]] = 0;
      if (x === 0) continue;
      const slot = rows + update;
      work[slot] = x;
      marks[slot >> 5] |= 1 << slot;
    }
  }

  private applyEtasTransposed(): void {
    const { work, marks, etaStart, retiredSlot, rows } = this;
    const { index, value } = this.etas;
    for (let update = this.updates - 1; update >= 0; update--) {
      const x = work[rows + update];
      work[rows + update] = 0;
      if (Math.abs(x) <= DROP) continue;
      const old = retiredSlot[update];
      work[old] = x;
      marks[old >> 5] |= 1 << old;
      for (let p = etaStart[update], last = etaStart[update + 1]; p < last; p++) {
        const target = index[p];
        work[target] += x * value[p];
        marks[target >> 5] |= 1 << target;
      }
    }
  }
}
