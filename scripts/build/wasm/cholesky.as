// What the WebAssembly module exports: shared/solver/lp/cholesky/cholesky.ts has the same in TypeScript.
import { EliminationTree } from "../../../shared/solver/lp/cholesky/elimination-tree";
import { Graph } from "../../../shared/solver/lp/cholesky/graph";
import { Numeric } from "../../../shared/solver/lp/cholesky/numeric";
import { Ordering } from "../../../shared/solver/lp/cholesky/ordering";
import { Panels } from "../../../shared/solver/lp/cholesky/panels";
import { System } from "../../../shared/solver/lp/cholesky/system";
import { at } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

let system = changetype<System>(0);
let ordering = changetype<Ordering>(0);
let tree = changetype<EliminationTree>(0);
let panels = changetype<Panels>(0);
let numeric = changetype<Numeric>(0);

export function allocate(size: i32, links: i32, terms: i32, entries: i32): usize {
  heap.reset();
  system = new System(size, links, terms, entries);
  const addresses: StaticArray<usize> = [
    at(system.links.start), at(system.links.index), at(system.links.value),
    at(system.byNode.start), at(system.byNode.index), at(system.byNode.value),
    at(system.sign), at(system.diagonal), at(system.weight),
  ];
  return at(addresses);
}

export function beginOrder(mostEntries: f64): boolean {
  const graph = new Graph(system);
  if (!graph.build(mostEntries)) return false;
  ordering = new Ordering(graph);
  panels = changetype<Panels>(0);
  return true;
}

export function advanceOrder(looks: i32): boolean { return ordering.advance(looks); }

export function findPanels(): void {
  tree = new EliminationTree(system, ordering.order);
  panels = new Panels(tree);
}

export function entries(): f64 { return panels ? panels.entries : ordering.entries; }
export function multiplications(): f64 { return panels ? panels.multiplications : ordering.multiplications; }
export function scattered(): f64 { return panels ? panels.scattered : 0; }

export function create(): usize {
  numeric = new Numeric(system, tree, panels);
  const addresses: StaticArray<usize> = [at(numeric.vector), at(tree.placeOf)];
  return at(addresses);
}

export function begin(noise: f64, remedy: f64): void { numeric.begin(noise, remedy); }
export function advance(multiplications: f64): boolean { return numeric.advance(multiplications); }
export function solve(): void { numeric.solve(); }
