import { extended } from "../../core/extend.ts";
import type { Store } from "../../core/store.ts";
import { charge, Work } from "../../core/tally.ts";
import { BasisStatus, type LpStatus, Simplex } from "../../lp/simplex/simplex.ts";
import { NodeLp } from "../../tree/node-lp.ts";
import { type Approximation, LEAST_ERROR, type Tangent } from "./approximation.ts";

export const FOUND_BY = "tangent-tree";
/** How many tangents each square starts with. */
const FIRST_TANGENTS = 1;
/** An LP is cut again, at most `rounds` times, while it underrates its point by more than `error` of the way to the cutoff. */
const ROOT = { rounds: 100, error: 0.01 };
const NODE = { rounds: 2, error: 0.3 };
/** Where the integers are whole, the tree can only go on once the node is cut off or has moved. */
const LEAF = { rounds: 50, error: 0 };
/** A term is cut if its error is this share of the mean of those that have one. */
const WORTH_CUTTING = 0.3;
/** A tangent is dropped once it has been slack at so many rounds in a row. */
const MAX_IDLE = { root: 2, node: 10 };

/**
 * The separable problem's LP, which gains tangents at each node where they are missing: one tree for the whole outer
 * approximation (Quesada and Grossmann). Every tangent holds everywhere.
 */
export class NodeTangents extends NodeLp {
  /** The LP's further rows, and for how many rounds each has been slack. */
  private tangents: Tangent[] = [];
  private idle: number[] = [];
  /** The rounds at this node. They outlast an interruption. */
  private rounds = 0;
  private hasSolvedRoot = false;
  /** Whether the rest has ever been large enough to cut. Until then it is measured only at leaves and at the root. */
  private restMatters = false;
  /** The integers of the last leaf at this node. */
  private leaf: Float64Array | undefined;
  private readonly errors: Float64Array;

  constructor(
    private readonly approximation: Approximation,
    store: Store,
    interrupted: () => boolean,
  ) {
    super(new Simplex(store.problem), store, interrupted);
    this.errors = new Float64Array(approximation.separable.squares.length);
    const best = store.best()?.values;
    this.add([...approximation.grid(FIRST_TANGENTS), ...(best ? approximation.complete(best, FOUND_BY, true) : [])]);
  }

  override solve(first: number): LpStatus {
    for (let status = super.solve(first); ; status = super.solve(-1)) {
      if (status === "limit") return status;
      // The last cuts were within the LP's tolerances where they took no pivot.
      const hasStalled = this.rounds > 0 && this.simplex.tableau.pivots === 0;
      const added = status === "optimal" && !hasStalled ? this.separate() : [];
      if (added.length === 0) {
        if (!this.hasSolvedRoot) this.approximation.atRoot = this.tangents.filter((_, k) => !this.isSlack(k));
        this.hasSolvedRoot = true;
        this.rounds = 0;
        this.leaf = undefined;
        // A solution bounds the objective, but too few tangents may not.
        return status === "unbounded" ? "failed" : status;
      }
      this.rounds++;
      this.add(added);
      if (this.interrupted()) return "limit";
    }
  }

  private isSlack(place: number): boolean {
    return this.simplex.tableau.positionOf[this.problem.columns + this.problem.rows + place] >= 0;
  }

  private separate(): Tangent[] {
    const { approximation, store, errors } = this;
    const { squares, rest } = approximation.separable;
    const objective = this.objective();
    if (!this.hasSolvedRoot) store.raiseBound(objective);
    const isLeaf = this.listFractional() === 0;
    const { rounds, error } = !this.hasSolvedRoot ? ROOT : isLeaf ? LEAF : NODE;
    if (this.rounds >= rounds || objective > store.cutoff()) return [];
    const values = this.point();
    approximation.unrounded = values;
    const added = isLeaf && this.isNewLeaf(values) ? approximation.complete(values, FOUND_BY) : [];
    let total = 0;
    let count = 0;
    for (let k = 0; k < squares.length; k++) {
      const square = squares[k];
      errors[k] = square.demand(square.pointAt(values), values) - values[square.epigraph];
      if (errors[k] <= LEAST_ERROR) continue;
      total += errors[k];
      count++;
    }
    charge(Work.Pass, squares.length);
    const measuresRest = rest >= 0 && (this.restMatters || isLeaf || !this.hasSolvedRoot);
    const ofRest = measuresRest ? approximation.separable.restAt(values) - values[rest] : 0;
    const room = store.cutoff() - objective;
    if (room < 0 || total + ofRest <= Math.max(LEAST_ERROR, (isLeaf ? 0 : error) * room)) return [];
    const least = Math.max(LEAST_ERROR, (WORTH_CUTTING * (total + ofRest)) / (count + 1));
    for (let k = 0; k < squares.length; k++) {
      if (errors[k] > least) added.push(approximation.tangent(k, squares[k].pointAt(values)));
    }
    if (ofRest > least) added.push(approximation.plane(values));
    this.restMatters ||= ofRest > ROOT.error * room && !isLeaf;
    return added;
  }

  private isNewLeaf(values: Float64Array): boolean {
    const leaf = Float64Array.from(this.integers, (j) => Math.round(values[j]));
    const isNew = leaf.some((value, k) => value !== this.leaf?.[k]);
    this.leaf = leaf;
    return isNew;
  }

  /** Makes a new LP, from the basis of the last. */
  private add(added: readonly Tangent[]): void {
    const { problem, simplex: old } = this;
    const own = problem.columns + problem.rows;
    const idle = this.idle.map((rounds, k) => (this.isSlack(k) ? rounds + 1 : 0));
    const limit = this.hasSolvedRoot ? MAX_IDLE.node : MAX_IDLE.root;
    const kept = [...idle.keys()].filter((k) => idle[k] <= limit);
    this.tangents = [...kept.map((k) => this.tangents[k]), ...added];
    this.idle = [...kept.map((k) => idle[k]), ...added.map(() => 0)];
    const statuses = old.getBasis();
    const basis = new Uint8Array(own + this.tangents.length).fill(BasisStatus.basic);
    basis.set(statuses.subarray(0, own));
    for (const [place, k] of kept.entries()) basis[own + place] = statuses[own + k];
    const rows = this.tangents.map(({ row }) => row);
    const simplex = new Simplex(extended(problem, rows), basis);
    const [from, to] = [old.tableau, simplex.tableau];
    for (let variable = 0; variable < own + kept.length; variable++) {
      const position = from.positionOf[variable < own ? variable : own + kept[variable - own]];
      if (position >= 0) to.weight[to.positionOf[variable]] = from.weight[position];
    }
    charge(Work.Pass, 4 * rows.length + from.rows);
    this.replace(simplex);
  }
}
