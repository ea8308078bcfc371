// What the WebAssembly module exports, in AssemblyScript: shared/solver/presolve/instance.ts has the same in TypeScript.
// The collector sees only the globals, so it is called where nothing else is in use.
import { charge, tally as counts, Work } from "../../../shared/solver/core/tally";
import { Lp } from "../../../shared/solver/lp/simplex/lp";
import { mergeCliques as cliques } from "../../../shared/solver/presolve/cliques";
import { reduceContainedRows as containedRows } from "../../../shared/solver/presolve/contained-rows";
import { fixDominated as dominated } from "../../../shared/solver/presolve/dominated";
import { narrowContinuous as continuous, reduceLocally as local } from "../../../shared/solver/presolve/local";
import { reduceParallel as parallel } from "../../../shared/solver/presolve/parallel";
import { probeBinaries as probing } from "../../../shared/solver/presolve/probing";
import { Snapshot } from "../../../shared/solver/presolve/snapshot";
import { trim } from "../../../shared/solver/presolve/trim";
import { Workspace } from "../../../shared/solver/presolve/workspace";
import { arraysOf, at } from "./addresses";

@external("host", "stopped")
declare function stopped(): boolean;

let original: Lp | null = null;
let workspace: Workspace | null = null;
let latest: Snapshot | null = null;
let passes: f64 = 0;
/** How much of the workspace's work is in the tally. */
let charged: f64 = 0;

function space(): Workspace {
  return changetype<Workspace>(workspace);
}

function snapshot(): Snapshot {
  if (latest && changetype<Snapshot>(latest).changes != space().changes) latest = null;
  __collect();
  if (!latest) latest = new Snapshot(space());
  return changetype<Snapshot>(latest);
}

export function allocate(columns: i32, rows: i32, nonzeros: i32, offset: f64): usize {
  workspace = null;
  latest = null;
  charged = 0;
  __collect();
  const lp = new Lp(columns, rows, nonzeros, offset, 0);
  original = lp;
  return arraysOf(lp);
}

export function tally(): usize {
  const work = workspace ? space().work : 0;
  charge(Work.Presolve, work - charged);
  charged = work;
  return counts();
}

export function begin(allowed: f64): boolean {
  passes = allowed;
  workspace = trim(changetype<Lp>(original));
  original = null;
  return workspace != null;
}

export function reduceLocally(): void { local(space(), passes, (): boolean => stopped()); }
export function narrowContinuous(): void { continuous(space()); }
export function reduceParallel(): void { parallel(space(), snapshot()); }
export function reduceContainedRows(): void { containedRows(space(), snapshot()); }
export function mergeCliques(): void { cliques(space(), snapshot()); }
export function fixDominated(): void { dominated(space(), snapshot()); }
export function probeBinaries(): void { probing(space(), snapshot()); }
export function infeasible(): boolean { return space().infeasible; }
export function changes(): i32 { return space().changes; }
export function nonzeros(): i32 { return space().matrix.nonzeros; }
export function offset(): f64 { return space().offset; }
export function problemArrays(): usize { return arraysOf(snapshot().problem); }

export function mapArrays(): usize {
  const reduced = snapshot();
  const columns = new StaticArray<i32>(reduced.columns.length);
  for (let k = 0; k < columns.length; k++) columns[k] = space().origin[reduced.columns[k]];
  const rows = new StaticArray<i32>(reduced.rows.length);
  for (let k = 0; k < rows.length; k++) rows[k] = space().rowOrigin[reduced.rows[k]];
  const steps = space().eliminations.steps;
  const stepStart = space().eliminations.stepStart;
  const sizes: StaticArray<i32> = [columns.length, reduced.rows.length, steps.length, stepStart.length];
  const addresses: StaticArray<usize> = [at(sizes), at(columns), at(space().fixed), steps.dataStart, stepStart.dataStart, at(rows)];
  return at(addresses);
}
