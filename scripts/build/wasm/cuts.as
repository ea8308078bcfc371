// What the WebAssembly module exports, in AssemblyScript: shared/solver/cuts/instance.ts has the same in TypeScript.
// The collector sees only the globals, so it is called where nothing else is in use.
import { Basis } from "../../../shared/solver/cuts/gomory";
import { Candidate } from "../../../shared/solver/cuts/pool";
import { Separation } from "../../../shared/solver/cuts/separation";
import { Vertex } from "../../../shared/solver/cuts/vertex";
import { Lp } from "../../../shared/solver/lp/simplex/lp";
import { arraysOf, at } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

@external("host", "solveRow")
declare function solveRow(position: i32, list: usize): i32;

let lp = changetype<Lp>(0);
let separation = changetype<Separation>(0);
let basis = changetype<Basis>(0);
let integral = new StaticArray<u8>(0);
let values = new StaticArray<f64>(0);
let chosen: Candidate[] = [];

function solveIntoBasis(position: i32): i32 {
  const addresses: StaticArray<usize> = [at(basis.rows), at(basis.multipliers)];
  return solveRow(position, at(addresses));
}

export function clear(): void { separation = changetype<Separation>(0); }

export function allocate(columns: i32, rows: i32, nonzeros: i32): usize {
  lp = changetype<Lp>(0);
  basis = changetype<Basis>(0);
  chosen = [];
  __collect();
  lp = new Lp(columns, rows, nonzeros, 0);
  return arraysOf(lp);
}

export function integralArrays(): usize {
  integral = new StaticArray<u8>(lp.columns);
  const addresses: StaticArray<usize> = [at(integral)];
  return at(addresses);
}

export function begin(mostCuts: i32): void { separation = new Separation(lp, integral, mostCuts); }

export function restockArrays(length: i32, side: f64, kind: i32): usize {
  const cut = new Candidate(length, side, kind);
  separation.pool.cuts.push(cut);
  const addresses: StaticArray<usize> = [at(cut.index), at(cut.value)];
  return at(addresses);
}

export function vertexArrays(): usize {
  values = new StaticArray<f64>(lp.columns);
  basis = new Basis(lp.rows, solveIntoBasis);
  const addresses: StaticArray<usize> = [at(values), at(basis.basic), at(basis.weight), at(separation.allowances)];
  return at(addresses);
}

export function separate(mostCuts: i32, mostEntries: f64): i32 {
  const vertex = new Vertex(lp, integral, values);
  separation.separate(vertex, basis);
  chosen = separation.pool.select(vertex, mostCuts, mostEntries);
  return chosen.length;
}

export function chosenArrays(place: i32): usize {
  const cut = chosen[place];
  const head: StaticArray<f64> = [cut.index.length, cut.side, cut.kind];
  const addresses: StaticArray<usize> = [at(head), at(cut.index), at(cut.value)];
  return at(addresses);
}
