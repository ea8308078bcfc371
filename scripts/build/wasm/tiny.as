// What the module for tiny models exports: shared/solver/tiny/search.ts has the same in TypeScript.
import { Lp } from "../../../shared/solver/lp/simplex/lp";
import { FAILED } from "../../../shared/solver/lp/simplex/status";
import { branchAndBound } from "../../../shared/solver/tiny/depth-first";
import { Loaded } from "../../../shared/solver/tiny/loaded";
import { Optimum } from "../../../shared/solver/tiny/optimum";
import { Relaxation } from "../../../shared/solver/tiny/relaxation";
import { ShortWalk } from "../../../shared/solver/tiny/short-walk";
import { arraysOf, at } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

let lp = changetype<Lp>(0);
let loaded = changetype<Loaded>(0);
let optimum = changetype<Optimum>(0);
let relaxation = changetype<Relaxation>(0);
let shortWalk = changetype<ShortWalk>(0);

export function allocate(columns: i32, rows: i32, nonzeros: i32, offset: f64): usize {
  heap.reset();
  lp = new Lp(columns, rows, nonzeros, offset);
  return arraysOf(lp);
}

export function create(sign: f64): usize {
  loaded = new Loaded(lp, sign);
  optimum = new Optimum(lp, sign);
  const addresses: StaticArray<usize> = [at(optimum.values), at(optimum.duals), at(optimum.reducedCosts)];
  return at(addresses);
}

export function solveRoot(saves: boolean): i32 {
  if (loaded.isCrossed) return FAILED;
  relaxation = new Relaxation(lp);
  return relaxation.solveRoot(saves);
}

export function walk(): i32 {
  shortWalk = new ShortWalk(relaxation);
  return shortWalk.advance(0);
}

export function least(): f64 { return loaded.least; }
export function most(): f64 { return loaded.most; }
export function isBounded(): boolean { return loaded.isBounded; }
export function walkSteps(): usize { return at(shortWalk.steps); }
export function stepsTaken(): i32 { return shortWalk.taken; }
export function branch(budget: i32): boolean { return branchAndBound(relaxation, budget); }
export function solveFixed(): i32 { return relaxation.solveFixed(); }
export function readOptimum(): boolean { return optimum.read(relaxation.solver); }
export function objective(): f64 { return relaxation.objective(); }
export function bestObjective(): f64 { return relaxation.bestObjective; }
export function pivots(): i32 { return relaxation.solver.tableau.pivots; }
