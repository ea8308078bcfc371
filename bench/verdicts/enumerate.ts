// A draft's exact answer: every choice of its integers and special constraints is tried, and what is left is solved in
// whole numbers. It shares no code with the solver.
import { type Column, curvature, type Draft, membersOf, type Row } from "./draft.ts";
import { solveComplementarity } from "./lemke.ts";

type Interval = readonly [lower: number, upper: number];

const dot = (a: readonly bigint[], b: readonly bigint[]) => a.reduce((sum, entry, k) => sum + entry * b[k], 0n);

/** The optimum within a box, with no integrality. Each variable is an origin plus steps that are at least zero. */
function optimumWithin(columns: readonly Column[], rows: readonly Row[], box: readonly Interval[]): number {
  const origin = box.map(([lower, upper]) => BigInt([lower, upper, 0].find(Number.isFinite) ?? 0));
  const steps = box.flatMap(([lower, upper], j) => {
    const signs = lower === upper ? [] : lower > -Infinity ? [1n] : upper < Infinity ? [-1n] : [1n, -1n];
    return signs.map((sign) => ({ j, sign }));
  });
  const along = (line: readonly bigint[]) => steps.map(({ j, sign }) => sign * line[j]);
  // Each limit is `terms · steps + room ≥ 0`.
  const limits: { terms: bigint[]; room: bigint }[] = [];
  const limit = (line: bigint[], side: number) => {
    if (side > -Infinity) limits.push({ terms: along(line), room: dot(line, origin) - BigInt(side) });
  };
  for (const { id, lower, upper } of rows) {
    const line = columns.map(({ entries }) => BigInt(entries[id] ?? 0));
    limit(line, lower);
    limit(
      line.map((entry) => -entry),
      -upper,
    );
  }
  for (const [j, [lower, upper]] of box.entries()) {
    if (lower > -Infinity && lower !== upper)
      limit(
        box.map((_, k) => -BigInt(k === j)),
        -upper,
      );
  }
  const square = columns.map((first) => columns.map((second) => BigInt(curvature(first, second))));
  const costs = columns.map(({ cost }) => BigInt(cost));
  const solve = (weight: bigint) => {
    const slopes = along(costs.map((cost, j) => weight * (cost + dot(square[j], origin))));
    const top = steps.map(({ j, sign }, k) => [
      ...along(square[j]).map((entry) => weight * sign * entry),
      ...limits.map(({ terms }) => -terms[k]),
    ]);
    const bottom = limits.map(({ terms }) => [...terms, ...limits.map(() => 0n)]);
    return solveComplementarity([...top, ...bottom], [...slopes, ...limits.map(({ room }) => room)]);
  };
  const optimum = solve(1n);
  if (!optimum) return solve(0n) ? -Infinity : Infinity;
  const { z, denominator } = optimum;
  const x = origin.map((value) => value * denominator);
  for (const [k, { j, sign }] of steps.entries()) x[j] += sign * z[k];
  const twice =
    2n * denominator * dot(costs, x) +
    dot(
      x,
      square.map((line) => dot(line, x)),
    );
  return Number(twice) / Number(2n * denominator * denominator);
}

function choicesOf({ lower, upper, integer, semi }: Column): Interval[] {
  const whole = () => Array.from({ length: upper - lower + 1 }, (_, k): Interval => [lower + k, lower + k]);
  return [...(integer ? whole() : [[lower, upper] as const]), ...(semi ? [[0, 0] as const] : [])];
}

/** The least objective: Infinity for an infeasible draft, and -Infinity for an unbounded one. */
export function enumerate(draft: Draft): number {
  const { columns, rows, setType } = draft;
  const members = membersOf(draft);
  const search = (choices: Interval[][], box: Interval[]): number => {
    const next = choices[box.length];
    if (next) return Math.min(...next.map((interval) => search(choices, [...box, interval])));
    const isOn = ({ id }: Row) => columns.every(({ switches }, j) => !(id in switches) || switches[id] === box[j][0]);
    return optimumWithin(columns, rows.filter(isOn), box);
  };
  const windows = Array.from({ length: Math.max(1, members.length - setType + 1) }, (_, k) =>
    members.slice(k, k + setType),
  );
  const choicesUnder = (window: number[]) =>
    columns.map((column, j): Interval[] => {
      const choices = choicesOf(column);
      if (!members.includes(j) || window.includes(j)) return choices;
      return choices.some(([lower, upper]) => lower <= 0 && upper >= 0) ? [[0, 0]] : [];
    });
  return Math.min(...windows.map((window) => search(choicesUnder(window), [])));
}
