import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { CliqueGrower } from "../presolve/clique-grower.ts";
import { CliqueTable } from "../presolve/clique-table.ts";
import { orderByScore } from "../presolve/order.ts";
import type { Round } from "./round.ts";

/** The graph holds this many literals at most, the heaviest. */
const MAX_NODES = 1024;

/** A clique must weigh this much to be cut. */
const MIN_WEIGHT = 1.02;

/** The share of a round's work that may go into filling up one clique. */
const CLIQUE_SHARE = 0.25;

/** Finds violated cliques among the fractional binaries, and fills them up with those at zero. */
export class CliqueSeparator {
  private readonly table: CliqueTable;
  readonly grower: CliqueGrower;
  /** By literal: its node or -1. Nodes are in order of descending weight. */
  private readonly nodeOf: Int32Array;
  /** One row of bits for each node, `words` long. */
  private adjacent: Int32Array = new Int32Array(0);
  private words: int = 0;
  private readonly scratch: Int32Array = new Int32Array(MAX_NODES);
  private readonly mask: Int32Array = new Int32Array(MAX_NODES >> 5);

  constructor(problem: Lp) {
    this.table = new CliqueTable(problem);
    this.grower = new CliqueGrower(this.table, problem.columns);
    this.nodeOf = new Int32Array(2 * problem.columns);
  }

  separate(round: Round): void {
    const { vertex } = round;
    const weights = new Float64Array(this.nodeOf.length).fill(-1);
    for (let j = 0; j < vertex.problem.columns; j++) {
      if (!vertex.isFractional(j) || !vertex.isBinary(j)) continue;
      if (this.hasConflicts(2 * j)) weights[2 * j] = 1 - vertex.value[j];
      if (this.hasConflicts(2 * j + 1)) weights[2 * j + 1] = vertex.value[j];
    }
    const nodes = orderByScore(weights, weights.length, MAX_NODES);
    if (nodes.length < 2) return;
    this.connect(round, nodes);
    const used = new Uint8Array(nodes.length);
    const limit = this.grower.work + round.allowance;
    for (let seed = 0; seed < nodes.length && this.grower.work < limit; seed++) {
      if (used[seed] === 1) continue;
      const size = this.greedyClique(seed);
      let weight: number = 0;
      for (let k = 0; k < size; k++) weight += weights[nodes[this.scratch[k]]];
      if (weight < MIN_WEIGHT) continue;
      for (let k = 0; k < size; k++) {
        used[this.scratch[k]] = 1;
        this.scratch[k] = nodes[this.scratch[k]];
      }
      this.offer(round, size);
    }
  }

  private hasConflicts(literal: int): boolean {
    return this.table.cliqueStart[literal + 1] > this.table.cliqueStart[literal];
  }

  /** Builds the graph on the given literals, from the rows' cliques and from what probing has shown. */
  private connect(round: Round, nodes: Int32Array): void {
    const { implications, vertex } = round;
    const { nodeOf } = this;
    nodeOf.fill(-1);
    for (let node = 0; node < nodes.length; node++) nodeOf[nodes[node]] = node;
    this.words = (nodes.length + 31) >> 5;
    this.adjacent = new Int32Array(nodes.length * this.words);
    for (let c = 0; c < this.table.count; c++) this.connectClique(c);
    const { end, integer, slope } = implications;
    charge(Work.Hop, end.length + this.table.start[this.table.count] + this.adjacent.length);
    for (let k = 0; k < end.length; k++) {
      // Between binaries, a variable bound says that one literal rules out the literal that is numbered like its end.
      if (nodeOf[end[k]] < 0 || Math.abs(slope[k]) !== 1 || !vertex.isBinary(integer[k])) continue;
      const other = nodeOf[2 * integer[k] + (slope[k] < 0 ? 1 : 0)];
      if (other >= 0) this.join(nodeOf[end[k]], other);
    }
  }

  private connectClique(c: int): void {
    const { start, literal } = this.table;
    const { scratch } = this;
    let size = 0;
    for (let p = start[c], end = start[c + 1]; p < end; p++) {
      const node = this.nodeOf[literal[p]];
      if (node < 0) continue;
      for (let k = 0; k < size; k++) this.join(node, scratch[k]);
      scratch[size++] = node;
    }
    if (size > 1) charge(Work.Hop, (size * size) >> 1);
  }

  private join(a: int, b: int): void {
    this.adjacent[a * this.words + (b >> 5)] |= 1 << b;
    this.adjacent[b * this.words + (a >> 5)] |= 1 << a;
  }

  /** Adds the heaviest common neighbour to a node until there is none. Leaves the clique in `scratch`. */
  private greedyClique(seed: int): int {
    const { mask, adjacent, words } = this;
    mask.fill(-1);
    let size = 0;
    for (let node = seed, word = 0; word < words; ) {
      this.scratch[size++] = node;
      for (let k = word; k < words; k++) mask[k] &= adjacent[node * words + k];
      while (word < words && mask[word] === 0) word++;
      if (word < words) node = 32 * word + 31 - Math.clz32(mask[word] & -mask[word]);
    }
    return size;
  }

  private offer(round: Round, size: int): void {
    const { terms, pool, vertex, allowance } = round;
    const { grower } = this;
    grower.begin(this.scratch, 0, size, -1, allowance * CLIQUE_SHARE);
    grower.fill(pool.maxLength, allowance * CLIQUE_SHARE);
    terms.clear();
    let side: number = 1;
    for (let k = 0; k < grower.size; k++) {
      const literal = grower.members[k];
      terms.add(literal >> 1, literal & 1 ? 1 : -1);
      side -= 1 - (literal & 1);
    }
    pool.offer(terms, side, vertex);
  }
}
