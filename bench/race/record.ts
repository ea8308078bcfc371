import { readFileSync } from "node:fs";
import type { Goal, Sighting } from "./measures.ts";

export const RACE_VERSION = 2;
export const SOLVER_NAMES = {
  superbasic: "Superbasic",
  release: "Earlier release",
  highs: "HiGHS",
  scip: "SCIP",
  cbc: "CBC",
} as const;
export type Solver = keyof typeof SOLVER_NAMES;
export const SOLVERS = Object.keys(SOLVER_NAMES) as Solver[];

/** The other solvers, by the names of their programs. */
export const PEERS: readonly Solver[] = ["highs", "scip", "cbc"];

/** A model of the race. */
export interface Course extends Goal {
  readonly set: string;
  readonly name: string;
  readonly row: number;
  readonly status: "optimal" | "best_known" | "infeasible";
}

/** What a solver's output says. */
export interface Outcome {
  readonly sightings: readonly Sighting[];
  /** Absent where the solver gave no verdict before it ended or was ended. */
  readonly verdict?: {
    readonly seconds: number;
    readonly status: string;
    readonly objective: number | null;
    readonly bound: number | null;
  };
}

export interface Run extends Outcome {
  readonly solver: Solver;
  readonly course: Course;
  /** Until the process ended. */
  readonly seconds: number;
  readonly peakBytes: number;
  /** Failed checks and contradictions of the reference. Only Superbasic is audited. */
  readonly faults: readonly string[];
  /** The date of the earlier race that this run was taken from. */
  readonly borrowedFrom?: string;
}

export interface Race {
  readonly version: number;
  readonly date: string;
  readonly command: string;
  readonly machine: string;
  readonly limit: number;
  readonly runs: readonly Run[];
}

export function loadRace(path: string): Race {
  const race = JSON.parse(readFileSync(path, "utf8")) as Race;
  if (race.version !== RACE_VERSION) throw new Error(`${path} is not a race of version ${RACE_VERSION}.`);
  return race;
}

export function sameCourse(a: Course, b: Course): boolean {
  return a.set === b.set && a.name === b.name;
}
