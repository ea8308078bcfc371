// What the WebAssembly module exports: shared/solver/lp/barrier/kernel.ts has the same in TypeScript.
import { Answer } from "../../../shared/solver/lp/barrier/answer";
import { NewtonSystem } from "../../../shared/solver/lp/barrier/newton-system";
import { Path } from "../../../shared/solver/lp/barrier/path";
import { Polish } from "../../../shared/solver/lp/barrier/polish";
import { Split } from "../../../shared/solver/lp/barrier/split";
import { StandardForm } from "../../../shared/solver/lp/barrier/standard-form";
import { emptyMatrix, Lp, Matrix } from "../../../shared/solver/lp/simplex/lp";
import { arraysOf, at } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

/** The host solves with its factorization, on the system's `vector`. */
@external("host", "call")
declare function solveFactored(): void;

let lp = changetype<Lp>(0);
let quadratic = changetype<Matrix>(0);
let form = changetype<StandardForm>(0);
let answer = changetype<Answer>(0);
let split = changetype<Split>(0);
let system = changetype<NewtonSystem>(0);
let path = changetype<Path>(0);
let polish = changetype<Polish>(0);

export function allocate(columns: i32, rows: i32, nonzeros: i32, offset: f64, entries: i32): usize {
  heap.reset();
  lp = new Lp(columns, rows, nonzeros, offset);
  quadratic = emptyMatrix(columns, entries);
  return arraysOf(lp);
}

export function quadraticArrays(): usize {
  const addresses: StaticArray<usize> = [at(quadratic.start), at(quadratic.index), at(quadratic.value)];
  return at(addresses);
}

export function formulate(): usize {
  form = new StandardForm(lp, quadratic);
  answer = new Answer(lp, quadratic);
  split = new Split(form);
  const addresses: StaticArray<usize> = [at(answer.values), at(answer.duals), at(answer.reducedCosts)];
  return at(addresses);
}

export function columns(): i32 { return form.columns; }
export function rows(): i32 { return form.rows; }
export function entries(): i32 { return form.matrix.start[form.columns]; }
export function linkEntries(): i32 { return form.links.start[form.columns]; }

export function countOver(length: f64): i32 { return split.countOver(length); }
export function choose(longest: f64): void { split.choose(longest); }
export function keptCount(): i32 { return split.keptCount; }
export function products(): f64 { return split.products; }
export function clique(): i32 { return split.clique; }

export function write(): usize {
  split.write();
  const addresses: StaticArray<usize> = [
    at(split.links.start), at(split.links.index), at(split.links.value),
    at(split.byNode.start), at(split.byNode.index), at(split.byNode.value),
  ];
  return at(addresses);
}

export function createSystem(): usize {
  system = new NewtonSystem(form, split, (): void => solveFactored());
  const addresses: StaticArray<usize> = [at(system.diagonal), at(system.weight), at(system.vector), at(system.placeOf)];
  return at(addresses);
}

export function createPath(): void { path = new Path(form, system); }
export function begin(): i32 { return path.begin(); }
export function prepare(): void { path.stepper.prepare(); }
export function predict(): void { path.stepper.predict(); }
export function correct(): boolean { return path.stepper.correct(); }
export function move(): i32 { return path.move(); }
export function iterations(): i32 { return path.iterations; }
export function error(): f64 { return path.error; }
export function readAnswer(): f64 { return answer.read(form, path.best); }

export function createPolish(): void { polish = new Polish(form, system, path.best, path.trend.binds); }
export function preparePolish(): void { polish.prepare(); }

export function solvePolish(): boolean {
  const hasChanged = polish.solve();
  path.offer(polish.point);
  return hasChanged;
}
