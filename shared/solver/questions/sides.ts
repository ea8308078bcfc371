// A model's bounds and its rows' sides, numbered as a conflict's members.
import type { Model } from "../../model/model.ts";
import type { Member } from "../explain/member-lp.ts";

export interface Move {
  readonly member: Member;
  readonly to: number;
}

type Sides = Pick<Model, "lower" | "upper" | "rowLower" | "rowUpper">;

function placeOf(sides: Sides, member: Member): [Float64Array, number] {
  const [variable, columns] = [member >> 1, sides.lower.length];
  if (variable < columns) return [member & 1 ? sides.upper : sides.lower, variable];
  return [member & 1 ? sides.rowUpper : sides.rowLower, variable - columns];
}

export function sideIn(model: Model, member: Member): number {
  const [array, index] = placeOf(model, member);
  return array[index];
}

/** What a change of a side is measured against. */
export function sizeOfSide(side: number): number {
  return Math.max(1, Math.abs(side));
}

/** The move that takes a side away. */
export function removal(member: Member): Move {
  return { member, to: member & 1 ? Infinity : -Infinity };
}

export function withMoves(model: Model, moves: readonly Move[]): Model {
  const [lower, upper, rowLower, rowUpper] = [model.lower, model.upper, model.rowLower, model.rowUpper].map((sides) =>
    sides.slice(),
  );
  const moved = { ...model, lower, upper, rowLower, rowUpper };
  for (const { member, to } of moves) {
    const [array, index] = placeOf(moved, member);
    array[index] = to;
  }
  return moved;
}
