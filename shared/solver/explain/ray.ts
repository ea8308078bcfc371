import { createProblem, type Problem } from "../core/problem.ts";
import { Simplex } from "../lp/simplex/simplex.ts";

/** A rate below this share of the largest is rounding error. */
const NOISE = 1e-9;

/**
 * A direction along which the objective falls for ever, as columns with their rates, the largest of size 1. It is the
 * one that moves the variables least for a unit of objective, so it names few of them.
 */
export function findRay(problem: Problem, interrupted: () => boolean): [column: number, rate: number][] | undefined {
  const { rows, byColumn } = problem;
  // One column for each way in which a variable is free to run.
  const ways: [column: number, sign: number][] = [];
  for (let j = 0; j < problem.columns; j++) {
    if (problem.upper[j] === Infinity) ways.push([j, 1]);
    if (problem.lower[j] === -Infinity) ways.push([j, -1]);
  }
  const steepest = ways.reduce((most, [j]) => Math.max(most, Math.abs(problem.cost[j])), 0);
  if (steepest === 0) return undefined;
  const [start, index, value]: number[][] = [[0], [], []];
  for (const [j, sign] of ways) {
    for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
      index.push(byColumn.index[p]);
      value.push(sign * byColumn.value[p]);
    }
    if (problem.cost[j] !== 0) {
      index.push(rows);
      value.push((sign * problem.cost[j]) / steepest);
    }
    start.push(index.length);
  }
  const sides = (own: Float64Array, objective: number) =>
    new Float64Array(rows + 1).map((_, i) => (i === rows ? objective : Number.isFinite(own[i]) ? 0 : own[i]));
  const simplex = new Simplex(
    createProblem({
      offset: 0,
      cost: new Float64Array(ways.length).fill(1),
      lower: new Float64Array(ways.length),
      upper: new Float64Array(ways.length).fill(Infinity),
      integer: new Uint8Array(ways.length),
      rowLower: sides(problem.rowLower, -Infinity),
      rowUpper: sides(problem.rowUpper, -1),
      byColumn: { start: Int32Array.from(start), index: Int32Array.from(index), value: Float64Array.from(value) },
    }),
  );
  simplex.interrupted = interrupted;
  if (simplex.solve() !== "optimal") return undefined;
  const lengths = simplex.readValues(new Float64Array(ways.length));
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  return ways
    .map(([j, sign], k): [number, number] => [j, (sign * lengths[k]) / longest])
    .filter(([, rate]) => Math.abs(rate) > NOISE);
}
