// A conflict of a model whose relaxation is feasible: the deletion filter (Guieu and Chinneck), on blocks that are
// halved where they turn out to be needed.
import { checkSolution } from "../../model/check.ts";
import type { Model } from "../../model/model.ts";
import { chargePasses } from "../core/clock.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import type { Result } from "../core/result.ts";
import { describeMembers } from "../explain/members.ts";
import type { MayLoad } from "../lp/highs.ts";
import { relaxationOf } from "../reformulate/formulation.ts";
import { withoutObjective } from "./derived.ts";
import type { Budget, Desk } from "./desk.ts";
import { removal, sideIn, withMoves } from "./sides.ts";

type Conflict = NonNullable<Result["conflict"]>;

/** A side, numbered as a `Member`, or `~j` for the integrality of column `j`. */
type Element = number;

/** A conflict with more elements than this tells a reader nothing, and is not listed. */
const MOST_LISTED = 10_000;
/**
 * What one trial may take, or so many times the search if that is more. One left undecided gets one longer try, and no
 * more: with unbounded integers it may never end.
 */
const TRIAL = { milliseconds: 100, ofSearch: 1.5, second: 4 };
/** So many of the solutions of earlier trials are tried before a solve. */
const WITNESSES = 4;

class Filter {
  /** Together these are infeasible. */
  readonly kept = new Set<Element>();
  /** Without any one of these, the rest of `kept` is feasible. */
  readonly needed = new Set<Element>();
  private readonly all: Element[];
  /** The model with its sides as stated. */
  private readonly problem: Problem;
  private readonly witnesses: Float64Array[] = [];

  constructor(
    private readonly model: Model,
    private readonly desk: Desk,
  ) {
    const { lower, upper, rowLower, rowUpper, integer } = model;
    const relaxation = relaxationOf(model);
    this.problem = createProblem({ ...relaxation, lower, upper, rowLower, rowUpper }, relaxation.byRow);
    const switches = new Set(model.indicators.map(({ column }) => column));
    const columns = [...lower.keys()].filter((j) => !switches.has(j));
    const sidesOf = (variable: number) =>
      [2 * variable, 2 * variable + 1].filter((member) => Number.isFinite(sideIn(model, member)));
    // Bounds go last, since trials with unbounded integers are the hardest to decide.
    this.all = [
      ...[...rowLower.keys()].flatMap((i) => sidesOf(lower.length + i)),
      ...columns.filter((j) => integer[j]).map((j) => ~j),
      ...columns.flatMap(sidesOf),
    ];
    for (const element of this.all) this.kept.add(element);
    this.dropUnused();
  }

  /** The elements of each kind that are still in doubt. */
  doubtful(): Element[][] {
    const open = [...this.kept].filter((element) => !this.needed.has(element));
    const firstRow = 2 * this.problem.columns;
    const kinds = [(e: Element) => e >= firstRow, (e: Element) => e < 0, (e: Element) => e >= 0 && e < firstRow];
    return kinds.map((isOfKind) => open.filter(isOfKind)).filter((kind) => kind.length > 0);
  }

  /** Drops what it can of the elements, trying the largest blocks first. */
  *sift(elements: Element[], budget: Budget, trialMilliseconds: number, dropped: () => void): MayLoad<void> {
    const blocks = [elements];
    for (const whole of blocks) {
      if (budget.over()) return;
      const block = whole.filter((element) => this.kept.has(element));
      if (block.length === 0) continue;
      const holds = yield* this.holdsWithout(new Set(block), budget.upTo(trialMilliseconds));
      if (holds === false) {
        for (const element of block) this.kept.delete(element);
        this.dropUnused();
        dropped();
      } else if (block.length > 1) blocks.push(block.slice(0, block.length >> 1), block.slice(block.length >> 1));
      else if (holds) this.needed.add(block[0]);
    }
  }

  describe(cause: Conflict["cause"]): Conflict {
    const kept = this.kept.size > MOST_LISTED ? [] : [...this.kept];
    const sides = kept.filter((element) => element >= 0);
    return {
      cause,
      irreducible: kept.length > 0 && kept.length === this.needed.size,
      rowsNeeded: kept.length > 0 && kept.every((each) => each < 2 * this.problem.columns || this.needed.has(each)),
      members: describeMembers(this.model, this.problem, sides),
      integers: kept.filter((element) => element < 0).map((element) => this.model.columnNames[~element]),
    };
  }

  private *holdsWithout(block: ReadonlySet<Element>, budget: Budget): MayLoad<boolean | undefined> {
    const { model, witnesses } = this;
    const off = this.all.filter((element) => block.has(element) || !this.kept.has(element));
    const integer = model.integer.slice();
    for (const element of off) if (element < 0) integer[~element] = 0;
    const trial = { ...withMoves(model, off.filter((element) => element >= 0).map(removal)), integer };
    chargePasses(this.problem, 2 + witnesses.length);
    if (witnesses.some((values) => checkSolution(trial, values).feasible)) return true;
    const { status, best } = yield* this.desk.solve("conflict", trial, { budget, any: true });
    if (best && witnesses.unshift(best.values) > WITNESSES) witnesses.pop();
    return best ? true : status === "infeasible" ? false : undefined;
  }

  /** A variable that is in no row that is left, and in no set, has no part in the conflict. */
  private dropUnused(): void {
    const { kept, model } = this;
    const { start, index } = model.matrix;
    const columns = model.cost.length;
    const inSets = new Set(model.sets.flatMap((set) => set.columns));
    const isKept = (i: number) => kept.has(2 * (columns + i)) || kept.has(2 * (columns + i) + 1);
    for (let j = 0; j < columns; j++) {
      if (inSets.has(j) || index.subarray(start[j], start[j + 1]).some(isKept)) continue;
      for (const element of [~j, 2 * j, 2 * j + 1]) kept.delete(element);
    }
  }
}

/** Special constraints stay in force where they are the cause, and are left out where they are not. `searched` is the work of the proof. */
export function* findIntegerConflict(
  model: Model,
  { cause, searched }: { cause: Conflict["cause"]; searched: number },
  desk: Desk,
  budget: Budget,
): MayLoad<void> {
  const { lower, upper, rowLower, rowUpper } = relaxationOf(model);
  const plain = { ...model, lower, upper, rowLower, rowUpper, semi: [], sets: [], indicators: [] };
  const filter = new Filter(withoutObjective(cause === "integrality" ? plain : model), desk);
  const tell = () => desk.tell({ conflict: filter.describe(cause) });
  const first = Math.max(TRIAL.milliseconds, TRIAL.ofSearch * searched);
  for (const allowed of [first, TRIAL.second * first]) {
    for (const kind of filter.doubtful()) yield* filter.sift(kind, budget, allowed, tell);
  }
  tell();
}
