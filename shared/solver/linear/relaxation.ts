import type { Problem } from "../core/problem.ts";
import { DUAL_TOLERANCE, INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { Search } from "../engine.ts";
import { createHighsModel, forgetHighs, HighsCallback, type HighsModel, HighsStatus, loadHighs } from "../lp/highs.ts";
import type { Aim } from "./aim.ts";

/** The least that HiGHS accepts. */
const FINEST_DUAL_TOLERANCE = 1e-10;

export type Relaxation =
  | {
      readonly status: "optimal";
      readonly objective: number;
      readonly values: Float64Array;
      readonly basis: Uint8Array;
    }
  | { readonly status: "infeasible" }
  | { readonly status: "unbounded" }
  | { readonly status: "unfinished"; readonly basis?: Uint8Array };

/** A HiGHS model's basis, as the kernel takes it. */
export function basisOf(model: HighsModel): Uint8Array {
  const { colStatus, rowStatus } = model.getBasis();
  const basis = new Uint8Array(colStatus.length + rowStatus.length);
  basis.set(colStatus);
  basis.set(rowStatus, colStatus.length);
  return basis;
}

/** HiGHS's tolerance is absolute, and would take a small cost for none: an unbounded LP would pass as optimal. */
function dualTolerance({ cost }: Problem): number {
  const least = cost.reduce((least, c) => (c === 0 ? least : Math.min(least, Math.abs(c))), 1);
  return Math.max(FINEST_DUAL_TOLERANCE, DUAL_TOLERANCE * least);
}

/** Solves the LP relaxation with HiGHS, until `until` on the clock of `performance.now()`. */
export async function relaxWithHighs(problem: Problem, search: Search, until: number): Promise<Relaxation> {
  if (problem.columns + problem.rows === 0) {
    return { status: "optimal", objective: problem.offset, values: problem.cost, basis: new Uint8Array(0) };
  }
  const highs = await loadHighs();
  try {
    const model = createHighsModel(highs, problem, "relaxation");
    model.options.set({ dual_feasibility_tolerance: dualTolerance(problem) });
    return solve(model, search, until);
  } catch (error) {
    // HiGHS aborts when its memory is full. The kernel needs less, and goes on in the second stage.
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    forgetHighs();
    return { status: "unfinished" };
  }
}

function solve(model: HighsModel, search: Search, until: number): Relaxation {
  const run = (): number => {
    const { modelStatus } = model.run({
      [HighsCallback.simplexInterrupt]: (event) => {
        if (performance.now() > until || search.stopped()) event.interrupt();
      },
    });
    search.work.lpIterations += Math.max(0, Number(model.info.get("simplex_iteration_count")));
    return modelStatus;
  };
  try {
    // Without its presolve, HiGHS tells infeasible from unbounded, and an interrupted solve leaves a basis.
    model.options.set({ presolve: "off" });
    const status = run();
    if (status === HighsStatus.infeasible) return { status: "infeasible" };
    if (status === HighsStatus.unbounded) return { status: "unbounded" };
    const basis = basisOf(model);
    if (status !== HighsStatus.optimal) return { status: "unfinished", basis };
    return { status: "optimal", objective: model.getObjectiveValue(), values: model.getSolution().colValue, basis };
  } finally {
    model.dispose();
  }
}

/** Offers the relaxation's optimum where it is a solution already. */
export function offerIfWhole({ integer }: Problem, aim: Aim, values: Float64Array): void {
  const point = values.slice();
  for (let j = 0; j < point.length; j++) {
    if (integer[j] === 0) continue;
    point[j] = Math.round(values[j]);
    if (Math.abs(point[j] - values[j]) > INTEGER_TOLERANCE) return;
  }
  aim.offer(point, "relaxation");
}
