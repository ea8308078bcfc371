// What the WebAssembly module exports, in AssemblyScript: shared/solver/lp/simplex/instance.ts has the same in TypeScript.
// An instance holds one solver at a time.
import { Crossover } from "../../../shared/solver/lp/simplex/crossover";
import { Lp } from "../../../shared/solver/lp/simplex/lp";
import { Solver } from "../../../shared/solver/lp/simplex/solver";
import { arraysOf, at } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

@external("host", "interrupted")
declare function interrupted(): boolean;

let lp = changetype<Lp>(0);
let solver = changetype<Solver>(0);
let crossover = changetype<Crossover>(0);
let basis = changetype<StaticArray<u8>>(0);
let values = changetype<StaticArray<f64>>(0);

export function allocate(columns: i32, rows: i32, nonzeros: i32, offset: f64): usize {
  heap.reset();
  lp = new Lp(columns, rows, nonzeros, offset);
  basis = new StaticArray<u8>(columns + rows);
  values = new StaticArray<f64>(columns);
  return arraysOf(lp);
}

export function create(): usize {
  solver = new Solver(lp, (): boolean => interrupted());
  const tableau = solver.tableau;
  const addresses: StaticArray<usize> = [
    at(basis), at(values), at(tableau.lower), at(tableau.upper), at(tableau.value), at(tableau.cost),
    at(tableau.reducedCost), at(tableau.basic), at(tableau.positionOf), at(tableau.move), at(tableau.weight),
    at(tableau.fineness), at(tableau.pricing.active), at(tableau.scaling.row), at(tableau.scaling.column),
    at(tableau.row.values), at(tableau.row.index), at(solver.proof.coefficients.values), at(solver.proof.coefficients.index),
  ];
  return at(addresses);
}

export function newCrossover(): usize {
  crossover = solver.newCrossover();
  const addresses: StaticArray<usize> = [at(crossover.values), at(crossover.duals)];
  return at(addresses);
}

export function beginCrossover(): void { crossover.begin(); }
export function getBasis(): void { solver.getBasis(basis); }
export function setBasis(): void { solver.setBasis(basis); }
export function setBounds(column: i32, lower: f64, upper: f64): void { solver.setBounds(column, lower, upper); }
export function setCosts(): void { solver.setCosts(values); }
export function perturb(): void { solver.perturb(); }
export function save(slot: i32): void { solver.save(slot); }
export function restore(slot: i32): void { solver.restore(slot); }
export function readValues(): void { solver.readValues(values); }
export function readReducedCosts(): void { for (let j = 0; j < values.length; j++) values[j] = solver.reducedCostOf(j); }
export function reducedCostOf(column: i32): f64 { return solver.reducedCostOf(column); }
export function hasBound(): boolean { return solver.hasBound(); }
export function released(): i32 { return solver.released; }
export function objective(): f64 { return solver.tableau.objective; }
export function costScale(): f64 { return solver.tableau.scaling.cost; }
export function pivots(): i32 { return solver.tableau.pivots; }
export function activeCount(): i32 { return solver.tableau.pricing.activeCount; }
export function solveRow(position: i32): void { solver.tableau.solveRow(position); }
export function rowCount(): i32 { return solver.tableau.row.count; }
export function proveCutoff(cutoff: f64): void { solver.proof.ofCutoff(cutoff); }
export function proofViolation(): f64 { return solver.proof.violation(); }
export function proofSide(): f64 { return solver.proof.side; }
export function proofCount(): i32 { return solver.proof.coefficients.count; }

export function solve(cutoff: f64, maxPivots: f64, first: i32, keepsPerturbation: boolean): i32 {
  solver.keepsPerturbation = keepsPerturbation;
  return solver.solve(cutoff, maxPivots, first);
}
