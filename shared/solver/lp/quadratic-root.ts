import { now } from "../core/clock.ts";
import { createProblem } from "../core/problem.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { Barrier } from "./barrier/barrier.ts";
import { Simplex } from "./simplex/simplex.ts";

/** The error that it aims for, and the largest that counts as an optimum, for the checker to confirm. */
const ERROR = { aim: 1e-8, optimal: 1e-6 };
/** No factorization is begun that would take longer. */
const MOST_MILLISECONDS = 60_000;
/** Where an iteration takes longer than this, a first solution is looked for beforehand, for as long as one takes. */
const SLOW_MILLISECONDS = 300;

function offerVertex({ store }: Context, milliseconds: number): void {
  const { problem } = store;
  const until = now() + milliseconds;
  const simplex = new Simplex(createProblem({ ...problem, cost: new Float64Array(problem.columns) }, problem.byRow));
  simplex.interrupted = () => now() > until || store.stopped();
  if (simplex.solve() === "optimal") store.offer(simplex.readValues(new Float64Array(problem.columns)), "relaxation");
  simplex.release();
}

/** Solves a convex QP with no integers by the interior point method. Where that fails, it leaves the store open. */
export function quadraticRoot(context: Context): Subsolver {
  const { store } = context;
  let barrier: Barrier | undefined;
  let stage: "analyze" | "solve" | "polish" | "done" = "analyze";

  function release(): void {
    barrier?.release();
    barrier = undefined;
    stage = "done";
  }

  function conclude(method: Barrier): void {
    const approximate = method.error < Infinity ? method.point() : undefined;
    store.settings.counts.lpIterations += method.iterations;
    release();
    if (!approximate || approximate.error > ERROR.optimal) return;
    store.relaxation = { ...store.relaxation, approximate };
    store.offer(approximate.values, "relaxation");
    if (store.best()) store.raiseBound(approximate.objective);
  }

  context.releases.push(release);
  return {
    name: "relaxation",
    share: () => Number(stage !== "done"),
    run() {
      barrier ??= new Barrier(store.problem, store.nonlinear?.quadratic, MOST_MILLISECONDS);
      barrier.interrupted = context.interrupted;
      if (stage === "analyze") {
        const milliseconds = barrier.analyze();
        if (milliseconds === undefined) return;
        if (milliseconds > SLOW_MILLISECONDS && milliseconds < Infinity) offerVertex(context, milliseconds);
        stage = "solve";
      }
      if (stage === "solve") {
        const status = barrier.solve(ERROR.aim);
        if (status === "limit") return;
        if (status !== "optimal" && status !== "stalled") return release();
        stage = "polish";
      }
      if (barrier.polish()) conclude(barrier);
    },
  };
}
