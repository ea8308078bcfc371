// What the WebAssembly module exports, in AssemblyScript: shared/solver/propagation/instance.ts has the same in TypeScript.
// An instance holds one domain at a time.
import { Entries } from "../../../shared/solver/lp/simplex/entries";
import { Lp } from "../../../shared/solver/lp/simplex/lp";
import { Analysis } from "../../../shared/solver/propagation/analysis";
import { Domain } from "../../../shared/solver/propagation/domain";
import { Proofs } from "../../../shared/solver/propagation/proofs";
import { DECISION } from "../../../shared/solver/propagation/reasons";
import { arraysOf, at } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

let lp = changetype<Lp>(0);
let domain = changetype<Domain>(0);
let analysis = changetype<Analysis>(0);
let proofs = changetype<Proofs>(0);
/** An LP's proof, by column, and the conditions of a nogood, as the host hands them in. */
let proof = changetype<Entries>(0);
let given = changetype<Entries>(0);

export function allocate(columns: i32, rows: i32, nonzeros: i32): usize {
  heap.reset();
  lp = new Lp(columns, rows, nonzeros, 0);
  return arraysOf(lp);
}

export function create(longestGiven: i32): usize {
  domain = new Domain(lp);
  analysis = new Analysis(domain);
  proofs = new Proofs(domain);
  proof = new Entries(lp.columns);
  given = new Entries(longestGiven);
  const addresses: StaticArray<usize> = [
    at(domain.lower), at(domain.upper), at(domain.rootLower), at(domain.rootUpper), at(domain.touched),
    at(analysis.activity), at(proof.index), at(proof.value), at(given.index), at(given.value),
  ];
  return at(addresses);
}

export function open(bound: i32, value: f64): boolean {
  domain.openLevel();
  return domain.tighten(bound, value, DECISION);
}

export function takeTouched(): i32 {
  const count = domain.touchedCount;
  for (let k = 0; k < count; k++) domain.isTouched[domain.touched[k]] = 0;
  domain.touchedCount = 0;
  return count;
}

export function addGiven(count: i32): i32 {
  given.used = count;
  return domain.nogoods.add(given);
}

export function tighten(bound: i32, value: f64, reason: i32): boolean { return domain.tighten(bound, value, reason); }
export function propagate(): boolean { return domain.propagate(); }
export function backtrackTo(level: i32): void { domain.backtrackTo(level); }
export function trailSize(): i32 { return domain.trailSize; }
export function trailBound(place: i32): i32 { return domain.trailBound[place]; }
export function conflict(): i32 { return domain.conflict; }
export function setConflict(reason: i32): void { domain.conflict = reason; }

export function analyse(): void { analysis.analyse(); }
export function analyseProof(count: i32, side: f64, violation: f64): void { analysis.analyseProof(proof.index, proof.value, count, side, violation); }
export function bump(): f64 { return analysis.bump; }
export function conflictLevel(): i32 { return analysis.conflictLevel; }
export function learnedCount(): i32 { return analysis.learned.used; }
export function learnedBound(place: i32): i32 { return analysis.learned.index[place]; }
export function learnedValue(place: i32): f64 { return analysis.learned.value[place]; }

export function addLearned(): i32 { return domain.nogoods.add(analysis.learned); }
export function enforce(nogood: i32): boolean { return domain.nogoods.enforce(nogood); }
export function settleNogoods(): boolean { return domain.nogoods.settle(); }
export function isFull(): boolean { return domain.nogoods.isFull(); }

export function addProof(count: i32, side: f64): void { proofs.add(proof.index, proof.value, count, side); }
export function propagateProofs(): boolean { return proofs.propagate(); }
