// Dual proof analysis (Witzig, Berthold and Heinz). The sum of rows by which an LP has ruled one node out holds for the
// whole tree, and often rules out or narrows its neighbours with no pivot at all.
import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import { Entries } from "../lp/simplex/entries.ts";
import type { Domain } from "./domain.ts";
import { IMPLIED } from "./reasons.ts";

/** What a proof is loosened by: a share of the size of its terms, and of its largest coefficient. */
const ERROR_OF_TERMS = 1e-9;
const ERROR_OF_LARGEST = 1e-6;
/** What is left of a coefficient that should have cancelled, relative to the largest or to 1. */
const CANCELLED = 1e-11;
/** Every proof is read at every node. So there are at most so many, with so many entries for each of the problem's. */
const MOST_PROOFS = 64;
const ENTRIES_PER_NONZERO: number = 3;
/** One that has ruled a node out outlasts so many later uses of the others. */
const REPRIEVE: number = 30;

/** `terms ≤ side`, over integers. */
class Row {
  readonly terms: Entries = new Entries(16);
  side: number = 0;
  /** The most that one term can vary. */
  widest: number = 0;
  lastUse: number = 0;
}

export class Proofs {
  private readonly domain: Domain;
  private readonly rows: Row[] = [];
  private spare: Row = new Row();
  private entries: number = 0;
  private uses: number = 0;

  constructor(domain: Domain) {
    this.domain = domain;
  }

  /** Keeps `coefficients · x ≤ side`, with its continuous terms at their least, in place of the one longest unused. */
  add(index: Int32Array, byColumn: Float64Array, count: int, side: number): void {
    const { rows, spare } = this;
    if (!this.fill(spare, index, byColumn, count, side)) return;
    spare.lastUse = this.uses++;
    this.entries += spare.terms.used;
    const most = ENTRIES_PER_NONZERO * this.domain.problem.byRow.index.length;
    if (rows.length === 0 || (rows.length < MOST_PROOFS && this.entries <= most)) {
      rows.push(spare);
      this.spare = new Row();
      return;
    }
    let oldest = 0;
    for (let k = 1; k < rows.length; k++) if (rows[k].lastUse < rows[oldest].lastUse) oldest = k;
    this.spare = rows[oldest];
    this.entries -= rows[oldest].terms.used;
    rows[oldest] = spare;
  }

  /** False where a term has no least value. */
  private fill(row: Row, index: Int32Array, byColumn: Float64Array, count: int, side: number): boolean {
    const { rootLower, rootUpper } = this.domain;
    const { integer } = this.domain.problem;
    const { terms } = row;
    let largest: number = 0;
    for (let k = 0; k < count; k++) largest = Math.max(largest, Math.abs(byColumn[index[k]]));
    let magnitude = Math.abs(side);
    row.side = side;
    row.widest = 0;
    terms.used = 0;
    terms.reserve(count);
    charge(Work.Hop, count);
    for (let k = 0; k < count; k++) {
      const j = index[k];
      const a = byColumn[j];
      const isNoise = Math.abs(a) <= CANCELLED * Math.min(1, largest);
      const least = a * (a > 0 ? rootLower[j] : rootUpper[j]);
      if (!(least > -Infinity)) {
        if (isNoise) continue;
        return false;
      }
      magnitude += Math.abs(least);
      if (isNoise || integer[j] === 0 || rootLower[j] === rootUpper[j]) row.side -= least;
      else {
        row.widest = Math.max(row.widest, Math.abs(a) * (rootUpper[j] - rootLower[j]));
        terms.index[terms.used] = j;
        terms.value[terms.used++] = a;
      }
    }
    row.side += ERROR_OF_LARGEST * largest + ERROR_OF_TERMS * magnitude;
    return terms.used > 0;
  }

  /** Narrows the domain by each proof in turn. False at a conflict. */
  propagate(): boolean {
    const { domain, rows } = this;
    for (let k = 0; k < rows.length; k++) {
      const row = rows[k];
      const slack = this.slackOf(row);
      if (slack < 0) {
        row.lastUse = REPRIEVE + this.uses++;
        domain.conflict = IMPLIED;
        return false;
      }
      if (slack >= row.widest || !this.narrow(row, slack)) continue;
      row.lastUse = Math.max(row.lastUse, this.uses++);
      if (!domain.propagate()) return false;
    }
    return true;
  }

  private slackOf(row: Row): number {
    const { lower, upper } = this.domain;
    const { index, value, used } = row.terms;
    let slack = row.side;
    for (let k = 0; k < used; k++) slack -= Math.min(value[k] * lower[index[k]], value[k] * upper[index[k]]);
    charge(Work.Stream, used + 8);
    return slack;
  }

  /** Says whether a bound has changed. */
  private narrow(row: Row, slack: number): boolean {
    const { domain } = this;
    const { lower, upper, trailSize } = domain;
    const { index, value, used } = row.terms;
    charge(Work.Stream, used);
    for (let k = 0; k < used; k++) {
      const j = index[k];
      if (Math.abs(value[k]) * (upper[j] - lower[j]) <= slack) continue;
      const reach = Math.floor(slack / Math.abs(value[k]) + INTEGER_TOLERANCE);
      if (value[k] > 0) domain.tighten(2 * j + 1, lower[j] + reach, IMPLIED);
      else domain.tighten(2 * j, upper[j] - reach, IMPLIED);
    }
    return domain.trailSize > trailSize;
  }
}
