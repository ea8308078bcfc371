// A small model in whole numbers, whose answer can be found exactly, and the units in which the solver gets to see it.
import type { Model } from "../../shared/model/model.ts";
import { Triplets } from "../../shared/model/triplets.ts";

export interface Column {
  readonly cost: number;
  readonly lower: number;
  readonly upper: number;
  readonly integer: boolean;
  readonly semi: boolean;
  /** Its entries, by the rows' `id`. */
  readonly entries: Readonly<Record<number, number>>;
  /** Its column of F, where the objective has the term ½ |F x|². */
  readonly factor: readonly number[];
  /** The rows that hold only where this binary has the given value. */
  readonly switches: Readonly<Record<number, 0 | 1>>;
  /** Its place in the special ordered set, if it is a member. */
  readonly weight?: number;
  /** The solver sees it in lots of ten to this power. */
  readonly power: number;
}

export interface Row {
  readonly id: number;
  readonly lower: number;
  readonly upper: number;
  /** The solver sees it multiplied by ten to this power. */
  readonly power: number;
}

/** It is minimised. With `maximize` the solver sees the negative of its objective, to be maximised. */
export interface Draft {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly setType: 1 | 2;
  readonly maximize: boolean;
  /** Whether its coefficients differ so widely that a solution within the checker's tolerances can beat the exact one. */
  readonly wide: boolean;
  readonly power: number;
}

/** The number that a person would get by typing it. */
export function shifted(number: number, power: number): number {
  return Number.isFinite(number) ? Number(`${number}e${power}`) + 0 : number;
}

export function curvature(first: Column, second: Column): number {
  return first.factor.reduce((sum, entry, k) => sum + entry * second.factor[k], 0);
}

/** The members of the set, in order. */
export function membersOf({ columns }: Draft): number[] {
  const weight = (j: number) => columns[j].weight ?? 0;
  return [...columns.keys()].filter((j) => columns[j].weight !== undefined).sort((a, b) => weight(a) - weight(b));
}

export function modelOf(draft: Draft): Model {
  const { columns, rows, power } = draft;
  const sign = draft.maximize ? -1 : 1;
  const [matrix, square] = [new Triplets(), new Triplets()];
  for (const [j, column] of columns.entries()) {
    for (const [i, row] of rows.entries())
      matrix.add(i, j, shifted(column.entries[row.id] ?? 0, column.power + row.power));
    for (const [k, other] of columns.entries()) {
      square.add(k, j, shifted(sign * curvature(column, other), column.power + other.power + power));
    }
  }
  const quadratic = square.compress(columns.length, columns.length);
  const members = membersOf(draft);
  return {
    name: "random",
    sense: draft.maximize ? "maximize" : "minimize",
    objectiveName: "objective",
    offset: 0,
    cost: Float64Array.from(columns, (column) => shifted(sign * column.cost, column.power + power)),
    lower: Float64Array.from(columns, (column) => shifted(column.lower, -column.power)),
    upper: Float64Array.from(columns, (column) => shifted(column.upper, -column.power)),
    integer: Uint8Array.from(columns, ({ integer }) => Number(integer)),
    rowLower: Float64Array.from(rows, (row) => shifted(row.lower, row.power)),
    rowUpper: Float64Array.from(rows, (row) => shifted(row.upper, row.power)),
    matrix: matrix.compress(rows.length, columns.length),
    columnNames: columns.map((_, j) => `x${j}`),
    rowNames: rows.map((_, i) => `r${i}`),
    semi: [...columns.keys()].filter((j) => columns[j].semi),
    sets:
      members.length > 0
        ? [{ name: "set", type: draft.setType, columns: members, weights: members.map((_, k) => k + 1) }]
        : [],
    indicators: columns.flatMap(({ switches }, column) =>
      rows.flatMap(({ id }, row) => (id in switches ? [{ row, column, value: switches[id] }] : [])),
    ),
    ...(quadratic.index.length > 0 && { quadratic }),
  };
}
