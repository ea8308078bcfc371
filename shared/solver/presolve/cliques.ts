import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { CliqueGrower } from "./clique-grower.ts";
import { CliqueTable, EXACTLY_ONE } from "./clique-table.ts";
import { orderByCount } from "./order.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Workspace } from "./workspace.ts";

/** A pass gets this much work for each non-zero, and more for each row or column that it removes. */
const WORK_PER_NONZERO: number = 3;
const BASE_WORK = 150_000;
const WORK_PER_SUCCESS: number = 2_000;
const MAX_WORK = 6e7;

/** Each member costs a walk through all its cliques, so one long clique could otherwise take minutes. */
const MAX_CLIQUE_WORK = 1e6;

/** The cliques, the largest first. */
function seedOrder(table: CliqueTable): Int32Array {
  const sizes = new Int32Array(table.count);
  for (let c = 0; c < table.count; c++) sizes[c] = table.start[c + 1] - table.start[c];
  return orderByCount(sizes);
}

function rewriteRow(space: Workspace, row: int, grower: CliqueGrower, columns: Int32Array): void {
  const { members } = grower;
  const { rows } = space.matrix;
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) space.setEntry(entry, 0);
  let side = 1;
  for (let k = 0; k < grower.size; k++) {
    space.addToEntry(row, columns[members[k] >> 1], members[k] & 1 ? 1 : -1);
    side -= 1 - (members[k] & 1);
  }
  space.setSides(row, -Infinity, side);
}

/**
 * Extends the rows that are cliques, and removes those that then lie inside another. A literal that conflicts with
 * every member of an equation is false.
 */
export function mergeCliques(space: Workspace, snapshot: Snapshot): void {
  const { problem, rows, columns } = snapshot;
  const table = new CliqueTable(problem);
  if (table.count < 2) return;
  const grower = new CliqueGrower(table, problem.columns);
  const isFalse = new Uint8Array(2 * problem.columns);
  const order = seedOrder(table);
  let allowance = WORK_PER_NONZERO * space.matrix.nonzeros + BASE_WORK;
  for (let k = 0; k < order.length && grower.work < Math.min(allowance, MAX_WORK); k++) {
    const seed = order[k];
    const isEquation = table.kind[seed] === EXACTLY_ONE;
    if (!isEquation && grower.replaceable[seed] === 0) continue;
    grower.begin(table.literal, table.start[seed], table.start[seed + 1], seed, MAX_CLIQUE_WORK);
    if (isEquation) {
      for (let q = 0; q < grower.candidateCount; q++) {
        const literal = grower.candidates[q];
        allowance += WORK_PER_SUCCESS * (1 - isFalse[literal]);
        isFalse[literal] = 1;
      }
    } else grower.grow(seed, MAX_CLIQUE_WORK);
    grower.findCovered(seed);
    if (grower.coveredCount === 0) continue;
    for (let q = 0; q < grower.coveredCount; q++) {
      grower.replaceable[grower.covered[q]] = 0;
      space.removeRow(rows[table.row[grower.covered[q]]]);
    }
    allowance += WORK_PER_SUCCESS * grower.coveredCount;
    if (isEquation) continue;
    grower.replaceable[seed] = 0;
    rewriteRow(space, rows[table.row[seed]], grower, columns);
  }
  charge(Work.Presolve, grower.work / 2);
  for (let literal = 0; literal < isFalse.length; literal++) {
    if (isFalse[literal] === 1) space.narrow(columns[literal >> 1], 1 - (literal & 1), 1 - (literal & 1));
  }
}
