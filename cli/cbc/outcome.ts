// How a solve ended, in CBC's words. PuLP and Pyomo match them word by word, and by their position in the line.
import type { Result } from "../../shared/solver/index.ts";

/** Why the search was ended from outside. */
export type Halt = "gap" | "solutions" | "time" | "interrupt";

export interface Outcome {
  /** Begins the solution file. */
  readonly status: string;
  /** Follows "Result - " in the log. */
  readonly result: string;
}

const WITHIN_GAP = {
  status: "Optimal (within gap tolerance)",
  result: "Optimal solution found (within gap tolerance)",
};
const STOPS = {
  time: { status: "Stopped on time", result: "Stopped on time limit" },
  solutions: { status: "Stopped on iterations", result: "Stopped on solution limit" },
  interrupt: { status: "Stopped on ctrl-c", result: "User ctrl-c" },
  // Pyomo drops a solution that is "Stopped on difficulties", so an unproved one comes under this heading.
  unproved: { status: "Stopped on iterations", result: "Stopped on iterations limit" },
  difficulties: { status: "Stopped on difficulties", result: "Run abandoned" },
};

function stopOf({ stop, objective }: Result, halt?: Halt): Outcome {
  if (halt && halt !== "gap") return STOPS[halt];
  if (stop === "time-limit") return STOPS.time;
  if (stop === "cancelled") return STOPS.interrupt;
  if (stop === "first") return STOPS.solutions;
  return objective === null ? STOPS.difficulties : STOPS.unproved;
}

export function outcomeOf(result: Result, halt?: Halt): Outcome {
  const { status, conflict, objective } = result;
  if (status === "optimal") return { status: "Optimal", result: "Optimal solution found" };
  if (status === "unbounded") return { status: "Unbounded", result: "Linear relaxation unbounded" };
  if (status === "infeasible") {
    const relaxationHolds = conflict !== undefined && conflict.cause !== "linear";
    return { status: relaxationHolds ? "Integer infeasible" : "Infeasible", result: "Problem proven infeasible" };
  }
  if (halt === "gap" && objective !== null) return WITHIN_GAP;
  const stop = stopOf(result, halt);
  return objective === null ? { ...stop, status: `${stop.status} (no integer solution - continuous used)` } : stop;
}
