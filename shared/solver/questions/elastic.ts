// The elastic form of a model (Chinneck, "Feasibility and Infeasibility in Optimization"): each side that may move has
// a column that stretches it, and the objective is the stretch.
import type { Indicator, Model } from "../../model/model.ts";
import { transpose } from "../../model/sparse.ts";
import { Sums } from "../../model/sums.ts";
import { activitiesOf } from "../core/problem.ts";
import type { Member } from "../explain/member-lp.ts";
import { type Term, termsOf } from "../reformulate/terms.ts";
import { Derived, withoutObjective } from "./derived.ts";
import { type Move, removal, sideIn, sizeOfSide, withMoves } from "./sides.ts";

/** Weights are multiplied by the largest side, up to this, so that the least of them does not drown in a tolerance. */
const MOST_SCALING = 1e6;
/** A stretch below this share of its side is rounding error, unless there is no other. */
const NOISE = 1e-9;
/** A new side has the digits that are shown, so that it can be typed in. A miss of this share is rounding error. */
const TIDY = { digits: 10, share: 1e-12 };

/** A short side that lets a level pass: no lower than it for an upper side, and no higher for a lower one. */
function sideFor(level: number, member: Member): number {
  if (Math.abs(level) <= TIDY.share) return 0;
  if (Number.isInteger(level)) return level;
  const outward = member & 1 ? 1 : -1;
  const short = Number(level.toPrecision(TIDY.digits));
  if (outward * (level - short) <= TIDY.share * Math.abs(level)) return short;
  const lastDigit = 10 ** (Math.floor(Math.log10(Math.abs(level))) + 1 - TIDY.digits);
  return Number((short + outward * lastDigit).toPrecision(TIDY.digits));
}

function movableSides(model: Model, kept: Uint8Array): Member[] {
  const { integer, lower, upper } = model;
  const isBinary = (j: number) => integer[j] === 1 && [lower[j], upper[j]].every((end) => end === 0 || end === 1);
  const held = new Set(model.indicators.map(({ column }) => column));
  const isFixed = (variable: number) => kept[variable] === 1 || isBinary(variable) || held.has(variable);
  return Array.from({ length: 2 * kept.length }, (_, member) => member).filter(
    (member) => !isFixed(member >> 1) && Number.isFinite(sideIn(model, member)),
  );
}

export class Elastic {
  readonly model: Model;
  /** The column that stretches each movable side. */
  private readonly stretches = new Map<Member, number>();
  private readonly derived: Derived;

  /** `kept` has 1 for each column, and then each row, that may not move. */
  constructor(
    private readonly original: Model,
    kept: Uint8Array,
  ) {
    const columns = original.cost.length;
    const members = movableSides(original, kept);
    const variables = new Set(members.map((member) => member >> 1));
    const sides = (variable: number) => [sideIn(original, 2 * variable), sideIn(original, 2 * variable + 1)];
    // Bounds become rows, and so does each side of a row whose sides cross.
    const isRestated = (variable: number) => variable < columns || sides(variable)[0] > sides(variable)[1];
    const freed = withMoves(original, members.filter((member) => isRestated(member >> 1)).map(removal));
    this.derived = new Derived({ ...withoutObjective(freed), semi: original.semi.filter((j) => !variables.has(j)) });

    const sizes = members.map((member) => sizeOfSide(sideIn(original, member)));
    const scaling = Math.min(
      MOST_SCALING,
      sizes.reduce((most, size) => Math.max(most, size), 1),
    );
    for (const [k, member] of members.entries()) this.stretches.set(member, this.derived.addColumn(scaling / sizes[k]));

    const semi = new Set(original.semi);
    const byRow = transpose(original.matrix, original.rowLower.length);
    for (const variable of variables) {
      const row = variable - columns;
      if (!isRestated(variable)) this.stretch(row, 2 * variable, 2 * variable + 1);
      else if (row < 0)
        this.restate(variable, [[variable, 1]], semi.has(variable) ? this.switchOf(variable) : undefined);
      else {
        const indicator = original.indicators.find((each) => each.row === row);
        this.restate(variable, termsOf(byRow, row), indicator);
      }
    }
    this.model = this.derived.build();
  }

  /** A point with every variable as near to zero as its bounds allow. It is a solution if all that it breaks may move. */
  start(): Float64Array {
    const { lower, upper, integer, semi, matrix, rowLower } = this.original;
    const point = new Float64Array(this.model.cost.length);
    for (let j = 0; j < lower.length; j++) {
      const nearest = Math.min(Math.max(0, lower[j]), upper[j]);
      point[j] = integer[j] ? Math.sign(nearest) * Math.ceil(Math.abs(nearest)) : nearest;
    }
    for (const j of semi) point[j] = 0;
    const own = point.subarray(0, lower.length);
    const levels = [...own, ...activitiesOf(matrix, rowLower.length, own)];
    for (const [member, column] of this.stretches)
      point[column] = Math.max(0, this.excess(member, levels[member >> 1]));
    return point;
  }

  /** How the sides have to move for a solution of the elastic model to be one of the original. */
  movesFor(solution: Float64Array): Move[] {
    const { original } = this;
    const columns = original.cost.length;
    const sums = new Sums(original.rowLower.length).addProduct(original.matrix, solution.subarray(0, columns));
    const moves = [...this.stretches].flatMap(([member, column]) => {
      const variable = member >> 1;
      const level = variable < columns ? solution[variable] : sums.total(variable - columns);
      const to = sideFor(level, member);
      // A row that its indicator turns off, or a variable that is off, passes its side with no stretch.
      const amount = Math.min(solution[column], this.excess(member, level), this.excess(member, to));
      return amount > 0 ? [{ member, to, share: amount / sizeOfSide(sideIn(original, member)) }] : [];
    });
    const real = moves.filter(({ share }) => share > NOISE);
    return (real.length > 0 ? real : moves).map(({ member, to }) => ({ member, to }));
  }

  private excess(member: Member, level: number): number {
    return (member & 1 ? 1 : -1) * (level - sideIn(this.original, member));
  }

  private stretch(row: number, ...members: Member[]): void {
    for (const member of members) {
      const column = this.stretches.get(member);
      if (column !== undefined) this.derived.addEntry(row, column, member & 1 ? -1 : 1);
    }
  }

  private restate(variable: number, terms: readonly Term[], when?: Omit<Indicator, "row">): void {
    const [below, above] = [2 * variable, 2 * variable + 1];
    const [lower, upper] = [sideIn(this.original, below), sideIn(this.original, above)];
    if (lower <= upper) this.stretch(this.derived.addRow(lower, terms, upper, when), below, above);
    else {
      this.stretch(this.derived.addRow(lower, terms, Infinity, when), below);
      this.stretch(this.derived.addRow(-Infinity, terms, upper, when), above);
    }
  }

  /** The condition under which a semi-continuous variable is not zero. */
  private switchOf(semi: number): Omit<Indicator, "row"> {
    const column = this.derived.addBinary();
    this.derived.addRow(0, [[semi, 1]], 0, { column, value: 0 });
    return { column, value: 1 };
  }
}
