import { BINARY } from "#wasm/barrier";
import { type Exports, ModulePool } from "../module-pool.ts";

/** The exports of scripts/build/wasm/barrier.as. Those that make arrays return the address of a list of their addresses. */
export interface Kernel extends Exports {
  allocate(columns: number, rows: number, nonzeros: number, offset: number, quadratic: number): number;
  quadraticArrays(): number;
  /** Makes the `StandardForm`, and gives the arrays of the `Answer`. */
  formulate(): number;
  columns(): number;
  rows(): number;
  entries(): number;
  linkEntries(): number;

  /** These are `Split`'s. */
  countOver(length: number): number;
  choose(longest: number): void;
  keptCount(): number;
  products(): number;
  clique(): number;
  write(): number;

  /** Makes the `NewtonSystem` for the last choice, and then the `Path`. */
  createSystem(): number;
  createPath(): void;
  begin(): number;
  prepare(): void;
  predict(): void;
  correct(): number;
  move(): number;
  iterations(): number;
  error(): number;
  readAnswer(): number;

  createPolish(): void;
  preparePolish(): void;
  solvePolish(): number;
}

export const pool = new ModulePool<Kernel>(() => BINARY);
