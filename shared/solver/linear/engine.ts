import { createProblem, type Problem, type ProblemData } from "../core/problem.ts";
import type { Ending, Engine, Search } from "../engine.ts";
import { type Presolved, type PresolveMap, presolve } from "../presolve/presolve.ts";
import type { RootProgress } from "../strategies/root-lp.ts";
import { type Aim, aimOf, reducedAim } from "./aim.ts";
import { Auto } from "./auto.ts";
import { Opening } from "./opening.ts";
import { pivot } from "./pivot.ts";
import { offerIfWhole, relaxWithHighs } from "./relaxation.ts";

/** What the first stage hands to the second: the relaxation so far, of the presolved problem where there is one. */
export type LinearRoot = RootProgress & {
  readonly presolved?: { readonly problem: ProblemData; readonly map: PresolveMap };
};

type Relaxed = { readonly ending: Ending } | { readonly root: LinearRoot };

/** The share of the time that the first stage may take. An unfinished LP goes on in the second. */
const RELAX_SHARE = { auto: 0.3, pivot: 0.7 };
/** From so many rows and columns, a model with no integers is presolved for HiGHS, which has no memory for two million. */
const LARGE_LP = 200_000;

/** Where both stages run in one process, the second goes on with the search that the first began. */
const begun = new WeakMap<LinearRoot, { readonly search: Search; readonly phase: Opening | Auto }>();

function stageEnd(search: Search): number {
  const now = performance.now();
  return now + RELAX_SHARE[search.method] * (search.deadline - now);
}

async function relaxByHighs(problem: Problem, search: Search, aim: Aim): Promise<Relaxed> {
  const until = problem.integer.includes(1) ? stageEnd(search) : search.deadline;
  const relaxation = await relaxWithHighs(problem, search, until);
  if (relaxation.status === "infeasible") return { ending: "exhausted" };
  if (relaxation.status === "unbounded") return { ending: "unbounded" };
  if (relaxation.status === "optimal") {
    offerIfWhole(problem, aim, relaxation.values);
    aim.raiseBound(relaxation.objective);
    if (relaxation.objective > aim.cutoff()) return { ending: "exhausted" };
  }
  return { root: { basis: relaxation.basis } };
}

async function relaxLargeLp(problem: Problem, search: Search): Promise<Relaxed> {
  const presolved = presolve(problem, { effort: "quick", stopped: () => search.stopped() });
  if (presolved === "infeasible") return { ending: "exhausted" };
  const relaxed = await relaxByHighs(presolved.problem, search, reducedAim(presolved, aimOf(problem, search)));
  // The basis is not the whole problem's.
  return "ending" in relaxed ? relaxed : { root: {} };
}

function autoOn(presolved: Presolved, problem: Problem, search: Search, progress: RootProgress = {}): Auto {
  return new Auto(presolved.problem, reducedAim(presolved, aimOf(problem, search)), search, progress);
}

function relaxByKernel(problem: Problem, search: Search): Relaxed {
  const until = stageEnd(search);
  const handOver = (root: LinearRoot, phase: Opening | Auto): Relaxed => {
    begun.set(root, { search, phase });
    return { root };
  };
  const opening = new Opening(problem, search, {});
  opening.relax(until);
  if (opening.context.ending) return { ending: opening.context.ending };
  if (opening.context.root || search.stopped()) return handOver(opening.rootLp.progress(), opening);

  const presolved = presolve(problem, { effort: "full", stopped: () => search.stopped() || performance.now() > until });
  if (presolved === "infeasible") return { ending: "exhausted" };
  const auto = autoOn(presolved, problem, search);
  const ending = auto.relax(until);
  if (ending) return { ending };
  const { columns: _columns, rows: _rows, byRow: _byRow, ...data } = presolved.problem;
  return handOver({ ...auto.rootLp.progress(), presolved: { problem: data, map: presolved.map } }, auto);
}

function resume(problem: Problem, root: LinearRoot, search: Search): Opening | Auto {
  const earlier = begun.get(root);
  begun.delete(root);
  if (earlier?.search === search) return earlier.phase;
  if (!root.presolved) return new Opening(problem, search, root);
  return autoOn({ problem: createProblem(root.presolved.problem), map: root.presolved.map }, problem, search, root);
}

async function integerizeByAuto(problem: Problem, root: LinearRoot, search: Search): Promise<Ending> {
  const phase = resume(problem, root, search);
  if (phase instanceof Auto) return phase.integerize();
  phase.walk();
  if (phase.context.ending || search.stopped()) return phase.context.ending ?? "stopped";
  const presolved = presolve(problem, { effort: "full", stopped: () => search.stopped() });
  return presolved === "infeasible" ? "exhausted" : autoOn(presolved, problem, search).integerize();
}

export const linearEngine: Engine<LinearRoot> = {
  async relax(problem, search) {
    const isLp = !problem.integer.includes(1);
    if (isLp && problem.rows + problem.columns >= LARGE_LP) return relaxLargeLp(problem, search);
    const byHighs = isLp || search.method === "pivot";
    const relaxed = byHighs ? undefined : relaxByKernel(problem, search);
    // The kernel has no certificate for a ray, so HiGHS has to agree.
    return !relaxed || ("ending" in relaxed && relaxed.ending === "unbounded")
      ? relaxByHighs(problem, search, aimOf(problem, search))
      : relaxed;
  },

  async integerize(problem, root, search) {
    const ending =
      search.method === "pivot" ? pivot(problem, root.basis, search) : await integerizeByAuto(problem, root, search);
    if (ending !== "unbounded") return ending;
    return (await relaxWithHighs(problem, search, search.deadline)).status === "unbounded" ? ending : "stopped";
  },
};
