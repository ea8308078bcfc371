import { BINARY } from "#wasm/domain";
import { ModulePool } from "../lp/module-pool.ts";

/** The exports of scripts/build/wasm/domain.as. Booleans come back as 0 or 1. */
export interface Kernel {
  readonly memory: WebAssembly.Memory;
  tally(): number;
  /** Forgets the last problem. This and `create` return the address of a list of their arrays' addresses. */
  allocate(columns: number, rows: number, nonzeros: number): number;
  create(longestGiven: number): number;
  /** Opens a level with a decision, and does not propagate yet. */
  open(bound: number, value: number): number;
  tighten(bound: number, value: number, reason: number): number;
  propagate(): number;
  backtrackTo(level: number): void;
  takeTouched(): number;
  trailSize(): number;
  trailBound(place: number): number;
  conflict(): number;
  setConflict(reason: number): void;

  analyse(): void;
  analyseProof(count: number, side: number, violation: number): void;
  bump(): number;
  conflictLevel(): number;
  learnedCount(): number;
  learnedBound(place: number): number;
  learnedValue(place: number): number;

  addLearned(): number;
  addGiven(count: number): number;
  enforce(nogood: number): number;
  settleNogoods(): number;
  isFull(): number;

  addProof(count: number, side: number): void;
  propagateProofs(): number;
}

/** The walks, the tree and a sub-MIP or two each hold one. */
const MOST_IDLE = 4;

export const domains = new ModulePool<Kernel>(() => BINARY, MOST_IDLE);
