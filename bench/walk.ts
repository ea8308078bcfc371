// Times a walk on our kernel against the same bound changes on one warm HiGHS model. Neither side counts the root.

import { readFileSync } from "node:fs";
import { readModel } from "../shared/model/read.ts";
import type { Solution } from "../shared/solver/core/findings.ts";
import type { Problem } from "../shared/solver/core/problem.ts";
import { Random } from "../shared/solver/core/random.ts";
import { Store } from "../shared/solver/core/store.ts";
import { basisOf, createHighsModel, type HighsModel, HighsStatus, loadHighs } from "../shared/solver/lp/highs.ts";
import { Simplex } from "../shared/solver/lp/simplex/simplex.ts";
import { relaxationOf } from "../shared/solver/reformulate/formulation.ts";
import { NodeLp } from "../shared/solver/tree/node-lp.ts";
import { planOf } from "../shared/solver/walk/pivot.ts";
import { Walk } from "../shared/solver/walk/walk.ts";
import { hasSharedModels, references } from "../test/support/shared-files.ts";
import { machine } from "./machine.ts";
import { shiftedGeometricMean } from "./race/measures.ts";

/** A model whose root takes HiGHS longer is left out, and a walk is recorded for no longer. */
const ROOT_SECONDS = 30;
const WALK_MILLISECONDS = 2000;
/** Each side's time is its best of up to this many runs, for as long as the runs are short. */
const RUNS = 3;
const SHORT_MILLISECONDS = 300;

/** The bounds that changed before one solve, and the objective that it ended at. */
interface Change {
  readonly indices: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly objective: number;
}

/** The first walk of `pivot`, ready to go. */
function walkOn(problem: Problem, basis: Uint8Array): Walk {
  const counts = { lpIterations: 0, pivots: 0, steps: 0 };
  const random = new Random(0);
  const found: Solution[] = [];
  const submit = (values: Float64Array): number => found.push({ objective: 0, values });
  const nowhere = { submit, take: () => found.pop(), stopped: () => false };
  const store = new Store({ problem }, { method: "pivot", gap: 0, seed: 0, worker: 0, random, counts }, nowhere);
  const simplex = new Simplex(problem, basis);
  simplex.solve();
  const walk = new Walk(new NodeLp(simplex, store, store.stopped), random);
  walk.restart(planOf(0, 0));
  return walk;
}

function record(problem: Problem, basis: Uint8Array): Change[] {
  const walk = walkOn(problem, basis);
  const { domain, simplex, integers } = walk.node;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const changes: Change[] = [];
  const until = performance.now() + WALK_MILLISECONDS;
  walk.observe = (status) => {
    const indices = integers.filter((j) => domain.lower[j] !== lower[j] || domain.upper[j] !== upper[j]);
    lower.set(domain.lower);
    upper.set(domain.upper);
    const objective = status === "optimal" ? simplex.objective() : Infinity;
    const pick = (bounds: Float64Array): Float64Array => Float64Array.from(indices, (j) => bounds[j]);
    changes.push({ indices, lower: pick(lower), upper: pick(upper), objective });
    if (performance.now() > until) simplex.interrupted = () => true;
  };
  walk.advance();
  return changes;
}

/** Our side also pays for propagation, for choosing each step and for analysing dead ends. */
function timeKernel(problem: Problem, basis: Uint8Array, solves: number): number {
  const walk = walkOn(problem, basis);
  let left = solves;
  walk.observe = () => left--;
  walk.node.simplex.interrupted = () => left <= 0;
  const began = performance.now();
  walk.advance();
  return performance.now() - began;
}

let disagreements = 0;

function timeHighs(model: HighsModel, problem: Problem, basis: Uint8Array, changes: Change[]): number {
  model.changeColsBounds({ kind: "range", from: 0, to: problem.columns - 1 }, problem.lower, problem.upper);
  const statuses = Int32Array.from(basis);
  model.setBasis({ colStatus: statuses.slice(0, problem.columns), rowStatus: statuses.slice(problem.columns) });
  model.run();
  let took = 0;
  for (const { indices, lower, upper, objective } of changes) {
    const began = performance.now();
    if (indices.length > 0) model.changeColsBounds({ kind: "set", indices }, lower, upper);
    const { modelStatus } = model.run();
    took += performance.now() - began;
    const theirs = modelStatus === HighsStatus.optimal ? model.getObjectiveValue() : Infinity;
    if (theirs !== objective && !(Math.abs(theirs - objective) <= 1e-3 * (1 + Math.abs(objective)))) disagreements++;
  }
  return took;
}

function bestOf(run: () => number): number {
  let best = run();
  for (let runs = 1; runs < RUNS && best < SHORT_MILLISECONDS; runs++) best = Math.min(best, run());
  return best;
}

if (hasSharedModels("the walk's benchmark")) {
  const highs = await loadHighs();
  const ratios: number[] = [];
  console.log(`${machine()}\n\n| model | solves | kernel, ms | HiGHS, ms | ratio |\n| --- | --- | --- | --- | --- |`);
  for (const { name, path } of references("miplib3")) {
    const problem = relaxationOf(readModel(readFileSync(path)).model);
    const model = createHighsModel(highs, problem, "relaxation");
    model.options.set({ presolve: "off", time_limit: ROOT_SECONDS });
    if (model.run().modelStatus === HighsStatus.optimal) {
      model.options.set({ time_limit: 1e9 });
      const basis = basisOf(model);
      const changes = record(problem, basis);
      const ours = bestOf(() => timeKernel(problem, basis, changes.length));
      const theirs = bestOf(() => timeHighs(model, problem, basis, changes));
      ratios.push(theirs / ours);
      console.log(
        `| ${name} | ${changes.length} | ${ours.toFixed(2)} | ${theirs.toFixed(2)} | ${(theirs / ours).toFixed(1)} |`,
      );
    } else console.log(`| ${name} | left out: no root in ${ROOT_SECONDS} s | | | |`);
    model.dispose();
  }
  const mean = shiftedGeometricMean(ratios, 0).toFixed(1);
  const range = `${Math.min(...ratios).toFixed(1)} to ${Math.max(...ratios).toFixed(1)}`;
  console.log(`\nThe kernel is ${mean} times as fast: the geometric mean of ${ratios.length} models, from ${range}.`);
  console.log(`Solves on which the two disagree: ${disagreements}.`);
}
