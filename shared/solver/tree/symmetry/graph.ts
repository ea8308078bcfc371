import type { Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";

const number = new Float64Array(1);
const halves = new Int32Array(number.buffer);

/** Mixes a number into a hash. Sums of such hashes seldom agree by chance, and no result rests on that. */
export function hashOf(value: number, seed = 0): number {
  number[0] = value + 0;
  let hash = Math.imul(halves[0] ^ seed, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ halves[1], 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** A problem's columns and then its rows as vertices, with an edge for each coefficient. */
export class Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
  readonly weight: Int32Array;
  private readonly value: Float64Array;
  private readonly dense: Float64Array;

  constructor(readonly problem: Problem) {
    const { columns, rows, byColumn, byRow } = problem;
    const nonzeros = byColumn.start[columns];
    this.size = columns + rows;
    this.start = new Int32Array(this.size + 1);
    this.neighbour = new Int32Array(2 * nonzeros);
    this.value = new Float64Array(2 * nonzeros);
    this.weight = new Int32Array(2 * nonzeros);
    this.dense = new Float64Array(this.size);
    this.start.set(byColumn.start.subarray(0, columns));
    for (let i = 0; i <= rows; i++) this.start[columns + i] = nonzeros + byRow.start[i];
    for (let p = 0; p < nonzeros; p++) this.neighbour[p] = columns + byColumn.index[p];
    this.neighbour.set(byRow.index.subarray(0, nonzeros), nonzeros);
    this.value.set(byColumn.value.subarray(0, nonzeros));
    this.value.set(byRow.value.subarray(0, nonzeros), nonzeros);
    for (let p = 0; p < 2 * nonzeros; p++) this.weight[p] = hashOf(this.value[p], 1);
    charge(Work.Pass, nonzeros + this.size);
  }

  /** A hash of all that is said of a vertex beside its edges. */
  colourOf(vertex: number): number {
    const { columns, cost, lower, upper, integer, rowLower, rowUpper } = this.problem;
    if (vertex >= columns) return hashOf(rowLower[vertex - columns], hashOf(rowUpper[vertex - columns]));
    return hashOf(cost[vertex], hashOf(lower[vertex], hashOf(upper[vertex], 1 + integer[vertex])));
  }

  /** Whether a permutation, which moves only the listed vertices, leaves the problem exactly as it is. */
  isKeptBy(image: Int32Array, moved: readonly number[]): boolean {
    const { start, neighbour, value, dense } = this;
    for (const from of moved) {
      const to = image[from];
      let isKept = this.areAlike(from, to) && start[from + 1] - start[from] === start[to + 1] - start[to];
      for (let p = start[to]; p < start[to + 1]; p++) dense[neighbour[p]] = value[p];
      for (let p = start[from]; p < start[from + 1]; p++) isKept &&= dense[image[neighbour[p]]] === value[p];
      for (let p = start[to]; p < start[to + 1]; p++) dense[neighbour[p]] = 0;
      charge(Work.Pass, 1 + ((start[to + 1] - start[to]) >> 1));
      if (!isKept) return false;
    }
    return true;
  }

  private areAlike(a: number, b: number): boolean {
    const { columns, cost, lower, upper, integer, rowLower, rowUpper } = this.problem;
    if (a < columns !== b < columns) return false;
    if (a < columns)
      return cost[a] === cost[b] && lower[a] === lower[b] && upper[a] === upper[b] && integer[a] === integer[b];
    return rowLower[a - columns] === rowLower[b - columns] && rowUpper[a - columns] === rowUpper[b - columns];
  }
}
