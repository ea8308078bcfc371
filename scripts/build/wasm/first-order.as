// What the WebAssembly module exports: shared/solver/lp/first-order/first-order.ts has the same in TypeScript.
import { Iterates } from "../../../shared/solver/lp/first-order/iterates";
import { Lp } from "../../../shared/solver/lp/simplex/lp";
import { arraysOf, at } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

let lp = changetype<Lp>(0);
let iterates = changetype<Iterates>(0);

export function allocate(columns: i32, rows: i32, nonzeros: i32, offset: f64): usize {
  heap.reset();
  lp = new Lp(columns, rows, nonzeros, offset);
  return arraysOf(lp);
}

export function create(): usize {
  iterates = new Iterates(lp);
  const addresses: StaticArray<usize> = [
    at(lp.cost), at(lp.lower), at(lp.upper), at(iterates.columnScale), at(iterates.x), at(iterates.reducedCost),
    at(iterates.rowScale), at(iterates.y),
  ];
  return at(addresses);
}

export function anchor(): void { iterates.anchor(); }
export function step(primalStep: f64, dualStep: f64, pull: f64): void { iterates.step(primalStep, dualStep, pull); }
export function measure(): void { iterates.measure(); }
export function primalDistance(): f64 { return iterates.primalDistance(); }
export function dualDistance(): f64 { return iterates.dualDistance(); }
export function objective(): f64 { return iterates.objective; }
export function dualObjective(): f64 { return iterates.dualObjective; }
export function primalResidual(): f64 { return iterates.primalResidual; }
export function dualResidual(): f64 { return iterates.dualResidual; }
export function primalMove(): f64 { return iterates.primalMove; }
export function dualMove(): f64 { return iterates.dualMove; }
export function interaction(): f64 { return iterates.interaction; }
