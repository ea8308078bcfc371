import type { int } from "../../model/portable.ts";
import { type CliqueTable, WHOLE_ROW } from "./clique-table.ts";

/** Grows one clique at a time by literals that conflict with all its members, and finds the cliques inside it. */
export class CliqueGrower {
  readonly members: Int32Array;
  size: int = 0;
  /** The rows' cliques that lie inside the members. */
  readonly covered: Int32Array;
  coveredCount: int = 0;
  /** By clique: 1 while its row is there unchanged and says nothing else. */
  readonly replaceable: Uint8Array;
  work: number = 0;
  private readonly table: CliqueTable;
  /** The first `candidateCount` are the literals that conflict with all members. */
  readonly candidates: Int32Array;
  candidateCount: int = 0;
  /** By literal: the visit that last found it a neighbour of all members, and its conflicts with them in replaceable rows. */
  private readonly seen: Int32Array;
  private readonly gain: Int32Array;
  private visit: int = 0;
  /** By clique: how many members it holds, and the visit that counted them. */
  private readonly shared: Int32Array;
  private readonly sharedAt: Int32Array;

  constructor(table: CliqueTable, columns: int) {
    this.table = table;
    this.members = new Int32Array(2 * columns);
    this.covered = new Int32Array(table.count);
    this.replaceable = new Uint8Array(table.count);
    for (let c = 0; c < table.count; c++) this.replaceable[c] = table.kind[c] === WHOLE_ROW ? 1 : 0;
    this.candidates = new Int32Array(2 * columns);
    this.seen = new Int32Array(2 * columns);
    this.gain = new Int32Array(2 * columns);
    this.shared = new Int32Array(table.count);
    this.sharedAt = new Int32Array(table.count);
  }

  /**
   * Starts from the clique `literals[from]` to `literals[to - 1]`, which is `seed` in the table or -1, and lists the
   * literals that conflict with all of it. It lists none where that would take more than `work`.
   */
  begin(literals: Int32Array, from: int, to: int, seed: int, work: number): void {
    const limit = this.work + work;
    const { cliqueStart } = this.table;
    this.size = 0;
    for (let k = from; k < to; k++) {
      const member = literals[k];
      const first = this.members[0];
      // The member in the fewest cliques goes first, for the shortest list of candidates.
      const rarer =
        this.size > 0 && cliqueStart[member + 1] - cliqueStart[member] < cliqueStart[first + 1] - cliqueStart[first];
      this.members[this.size++] = rarer ? first : member;
      if (rarer) this.members[0] = member;
    }
    this.listNeighbours(this.members[0], seed);
    for (let k = 1; k < this.size && this.candidateCount > 0; k++) {
      if (this.work > limit) this.candidateCount = 0;
      else this.keepNeighbours(this.members[k], seed);
    }
  }

  private listNeighbours(member: int, seed: int): void {
    const { start, literal, cliqueStart, clique } = this.table;
    const visit = ++this.visit;
    for (let k = 0; k < this.size; k++) {
      this.seen[this.members[k]] = visit + 1;
      this.seen[this.members[k] ^ 1] = visit + 1;
    }
    let count = 0;
    for (let q = cliqueStart[member]; q < cliqueStart[member + 1]; q++) {
      const c = clique[q];
      if (c === seed) continue;
      for (let p = start[c]; p < start[c + 1]; p++) {
        const other = literal[p];
        if (this.seen[other] > visit) continue;
        this.seen[other] = visit + 1;
        this.gain[other] = this.replaceable[c];
        this.candidates[count++] = other;
      }
      this.work += start[c + 1] - start[c];
    }
    this.visit++;
    this.candidateCount = count;
  }

  private keepNeighbours(member: int, seed: int): void {
    const { start, literal, cliqueStart, clique, partner } = this.table;
    const { seen, gain, candidates, replaceable } = this;
    const visit = ++this.visit;
    this.work += cliqueStart[member + 1] - cliqueStart[member];
    for (let q = cliqueStart[member], last = cliqueStart[member + 1]; q < last; q++) {
      const c = clique[q];
      const other = partner[q];
      if (other >= 0) {
        if (seen[other] !== visit - 1) continue;
        seen[other] = visit;
        gain[other] += replaceable[c];
      } else if (c !== seed) {
        for (let p = start[c], end = start[c + 1]; p < end; p++) {
          seen[literal[p]] = visit;
          gain[literal[p]] += replaceable[c];
        }
        this.work += start[c + 1] - start[c];
      }
    }
    this.work += this.candidateCount;
    let count = 0;
    for (let k = 0; k < this.candidateCount; k++) {
      if (seen[candidates[k]] === visit && candidates[k] >> 1 !== member >> 1) candidates[count++] = candidates[k];
    }
    this.candidateCount = count;
  }

  /** Adds the candidate that shares the most replaceable rows with the members, until none does or `work` is spent. */
  grow(seed: int, work: number): void {
    const { gain, candidates } = this;
    const limit = this.work + work;
    while (this.candidateCount > 0 && this.work < limit) {
      let best = candidates[0];
      for (let k = 1; k < this.candidateCount; k++) if (gain[candidates[k]] > gain[best]) best = candidates[k];
      if (gain[best] === 0) return;
      this.members[this.size++] = best;
      this.keepNeighbours(best, seed);
    }
  }

  /** Adds candidates as they come, until there is none, the clique has `maxSize` members or `work` is spent. */
  fill(maxSize: number, work: number): void {
    const limit = this.work + work;
    while (this.candidateCount > 0 && this.size < maxSize && this.work < limit) {
      const member = this.candidates[0];
      this.members[this.size++] = member;
      this.keepNeighbours(member, -1);
    }
  }

  /** Lists the other replaceable cliques that lie inside the members. */
  findCovered(seed: int): void {
    const visit = ++this.visit;
    this.coveredCount = 0;
    for (let k = 0; k < this.size; k++) this.countMember(this.members[k], visit, seed);
  }

  private countMember(member: int, visit: int, seed: int): void {
    const { start, cliqueStart, clique, partner } = this.table;
    const { shared, sharedAt, seen } = this;
    for (let q = cliqueStart[member], last = cliqueStart[member + 1]; q < last; q++) {
      if (partner[q] >= 0 && seen[partner[q]] !== visit) continue;
      const c = clique[q];
      if (this.replaceable[c] === 0 || c === seed) continue;
      if (partner[q] < 0) {
        shared[c] = sharedAt[c] === visit ? shared[c] + 1 : 1;
        sharedAt[c] = visit;
        if (shared[c] < start[c + 1] - start[c]) continue;
      }
      this.covered[this.coveredCount++] = c;
    }
    seen[member] = visit;
    this.work += cliqueStart[member + 1] - cliqueStart[member];
  }
}
