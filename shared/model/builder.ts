import { quote } from "./errors.ts";
import { INFINITE } from "./limits.ts";
import type { Expression, Indicator, Model, Sense, SpecialOrderedSet } from "./model.ts";
import { faultIn, fromObjectives, MOST_OBJECTIVES, type Rank, USUAL_RANK } from "./objectives.ts";
import { reviewModel, type Sizes } from "./review.ts";
import type { SparseMatrix } from "./sparse.ts";
import { grown } from "./text/grow.ts";
import type { Source } from "./text/source.ts";
import { Triplets } from "./triplets.ts";

const FIRST_CAPACITY = 64;
/** Few files spend less text than this on a non-zero, so room for the matrix is seldom made twice. */
const BYTES_PER_NONZERO = 12;

export function likelyNonzeros({ bytes, limits }: Source): number {
  return Math.min(limits.nonzeros, Math.ceil(bytes.length / BYTES_PER_NONZERO));
}

function firstInfinite(values: Float64Array): number {
  for (let p = 0; p < values.length; p++) if (!(Math.abs(values[p]) < INFINITE)) return p;
  return -1;
}

/** A set as it is being read. */
export interface SetDraft {
  readonly at: number;
  readonly name: string;
  readonly type: 1 | 2;
  readonly members: { readonly column: number; readonly weight: number }[];
}

/** An objective of a list, as it is being read. */
export interface ObjectiveDraft extends Rank {
  readonly at: number;
  readonly name: string;
  offset: number;
  readonly terms: [column: number, value: number][];
}

/** Collects a model from any format. Every `at` is an offset in the text, for messages. */
export class ModelBuilder {
  name = "";
  sense: Sense = "minimize";
  objectiveName = "obj";
  offset = 0;
  columns = 0;
  cost = new Float64Array(FIRST_CAPACITY);
  lower = new Float64Array(FIRST_CAPACITY);
  upper = new Float64Array(FIRST_CAPACITY);
  integer = new Uint8Array(FIRST_CAPACITY);
  /** Where each column's bounds were last set, or else where it first appeared. */
  columnAt = new Int32Array(FIRST_CAPACITY);
  rows = 0;
  rowLower = new Float64Array(FIRST_CAPACITY);
  rowUpper = new Float64Array(FIRST_CAPACITY);
  rowAt = new Int32Array(FIRST_CAPACITY);
  smooth: Expression | undefined;
  /** From a reader that has it whole, in place of `entries`. */
  matrix: SparseMatrix | undefined;
  matrixSizes: Sizes | undefined;
  /** Where objectives are listed: how the one in `cost` stands among them, and those after it. */
  rank: (Rank & { readonly at: number }) | undefined;
  readonly further: ObjectiveDraft[] = [];
  readonly entries = new Triplets();
  readonly semi = new Set<number>();
  readonly sets: SetDraft[] = [];
  readonly indicators: (Indicator & { readonly at: number })[] = [];
  private readonly quadratic = new Triplets();
  private readonly source: Source;
  private readonly mostNonzeros: number;

  constructor(source: Source) {
    this.source = source;
    this.mostNonzeros = source.limits.nonzeros;
  }

  /** A continuous variable from zero upwards. */
  addColumn(at: number): number {
    const column = this.columns++;
    if (column >= this.source.limits.variables) throw this.source.overLimit("variables", at);
    if (column === this.cost.length) {
      this.cost = grown(this.cost, 4 * column);
      this.lower = grown(this.lower, 4 * column);
      this.upper = grown(this.upper, 4 * column);
      this.integer = grown(this.integer, 4 * column);
      this.columnAt = grown(this.columnAt, 4 * column);
    }
    this.upper[column] = Infinity;
    this.columnAt[column] = at;
    return column;
  }

  addRow(at: number, lower: number, upper: number): number {
    const row = this.rows++;
    if (row >= this.source.limits.rows) throw this.source.overLimit("rows", at);
    if (row === this.rowAt.length) {
      this.rowLower = grown(this.rowLower, 4 * row);
      this.rowUpper = grown(this.rowUpper, 4 * row);
      this.rowAt = grown(this.rowAt, 4 * row);
    }
    this.rowLower[row] = lower;
    this.rowUpper[row] = upper;
    this.rowAt[row] = at;
    return row;
  }

  addEntry(at: number, row: number, column: number, value: number): void {
    if (this.entries.count >= this.mostNonzeros) throw this.source.overLimit("nonzeros", at);
    if (this.entries.count === 0) this.entries.reserve(likelyNonzeros(this.source));
    this.entries.add(row, column, this.finite(at, value));
  }

  /** Adds `value · first · second` to the objective. */
  addProduct(at: number, first: number, second: number, value: number): void {
    if (this.quadratic.count >= this.mostNonzeros) throw this.source.overLimit("nonzeros", at);
    this.quadratic.add(first, second, this.finite(at, value));
    this.quadratic.add(second, first, value);
  }

  addObjective(at: number, name: string, rank: Rank): ObjectiveDraft {
    const draft = { ...rank, at, name, offset: 0, terms: [] };
    if (this.further.push(draft) < MOST_OBJECTIVES) return draft;
    throw this.source.error("too-large", at, `A model may have up to ${MOST_OBJECTIVES} objectives.`);
  }

  /** What follows from a list of several objectives. */
  private listed(): Partial<Model> {
    const { further, columns, source } = this;
    if (this.quadratic.count > 0) {
      throw source.error("unsupported", further[0].at, "Where there are several objectives, each has to be linear.");
    }
    const { at: firstAt, ...rank } = this.rank ?? { ...USUAL_RANK, at: further[0].at };
    const objectives = [{ ...rank, name: this.objectiveName, offset: this.offset, cost: this.cost.slice(0, columns) }];
    for (const { at: _, terms, ...rest } of further) {
      const cost = new Float64Array(columns);
      for (const [column, value] of terms) cost[column] += value;
      objectives.push({ ...rest, cost });
    }
    const fault = faultIn(objectives);
    if (fault) throw source.error("invalid-model", further[fault.index - 1]?.at ?? firstAt, fault.message);
    return fromObjectives(objectives);
  }

  /** Multiplies a lone objective by the weight that a list gives it. */
  private weighObjective({ at, weight }: { at: number; weight: number }): void {
    if (weight === 1) return;
    const weighed = (value: number) => this.finite(at, value * weight) + 0;
    this.offset = weighed(this.offset);
    this.cost = this.cost.map(weighed);
    this.quadratic.value.set(this.quadratic.value.subarray(0, this.quadratic.count).map(weighed));
    this.source.warn(
      "weight",
      at,
      `The objective is multiplied by its weight, ${weight}, and so is its reported value.`,
    );
  }

  /** The coefficient, which has to be finite. */
  finite(at: number, value: number): number {
    if (value < INFINITE && value > -INFINITE) return value;
    const message = `A coefficient or constant has to be finite (below 1e20 in size), but this one is ${value}.`;
    throw this.source.error("invalid-model", at, message);
  }

  finish(columnNames: readonly string[], rowNames: readonly string[]): Model {
    const { columns, rows, smooth, rank, further } = this;
    if (rank && further.length === 0) this.weighObjective(rank);
    const quadratic = this.quadratic.count > 0 ? this.quadratic.compress(columns, columns) : undefined;
    const model: Model = {
      name: this.name,
      sense: this.sense,
      objectiveName: this.objectiveName,
      offset: this.offset,
      cost: this.cost.slice(0, columns),
      lower: this.lower.slice(0, columns),
      upper: this.upper.slice(0, columns),
      integer: this.integer.slice(0, columns),
      rowLower: this.rowLower.slice(0, rows),
      rowUpper: this.rowUpper.slice(0, rows),
      matrix: this.matrix ?? this.entries.compress(rows, columns),
      columnNames,
      rowNames,
      semi: [...this.semi].sort((a, b) => a - b),
      sets: this.sets.map((set) => this.orderSet(set, columnNames)),
      indicators: this.indicators.map(({ row, column, value }) => ({ row, column, value })),
      ...(quadratic?.index.length ? { quadratic } : {}),
      ...(smooth ? { smooth } : {}),
      ...(further.length > 0 ? this.listed() : {}),
    };
    this.checkSums(model);
    reviewModel(model, this, this.source);
    return model;
  }

  /** Terms that are each finite may add up to more. The scanner's matrix has no repeats. */
  private checkSums({ cost, matrix, quadratic, columnNames }: Model): void {
    for (const part of [{ value: cost, start: undefined }, this.matrix ? undefined : matrix, quadratic]) {
      const p = part ? firstInfinite(part.value) : -1;
      if (p < 0) continue;
      const column = part?.start ? part.start.findIndex((start) => start > p) - 1 : p;
      const message = `A coefficient has to be finite (below 1e20 in size), but those of ${quote(columnNames[column])} add up to more.`;
      throw this.source.error("invalid-model", this.columnAt[column], message);
    }
  }

  private orderSet({ at, name, type, members }: SetDraft, columnNames: readonly string[]): SpecialOrderedSet {
    const ordered = members.toSorted((a, b) => a.weight - b.weight);
    const seen = new Set<number>();
    for (const { column } of ordered) {
      if (seen.has(column)) {
        throw this.source.error(
          "invalid-model",
          at,
          `The set ${quote(name)} lists ${quote(columnNames[column])} twice.`,
        );
      }
      seen.add(column);
    }
    const weights = ordered.map(({ weight }) => weight);
    if (type === 2 && new Set(weights).size < weights.length) {
      const message = `The set ${quote(name)} has equal weights, so those members are neighbours in the order written.`;
      this.source.warn("equal-weights", at, message, "Give each member a weight of its own.");
    }
    return { name, type, columns: ordered.map(({ column }) => column), weights };
  }
}
