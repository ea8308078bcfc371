import { isLinear } from "../../model/model.ts";
import { createProblem } from "../core/problem.ts";
import type { Ending, Storable } from "../engine.ts";
import { type Box, contains, copyOf, type Restriction, restrict } from "../reformulate/box.ts";
import { branchAround } from "../reformulate/branch.ts";
import { type Formulation, formulate } from "../reformulate/formulation.ts";
import { tighten } from "../reformulate/tighten.ts";
import { engineFor, type Goal, knownCutoff } from "./goal.ts";
import type { Plan } from "./messages.ts";
import { PartSearch } from "./part-search.ts";

/** A cutoff nearer to the best objective than this, relatively, would be lost in the engines' tolerances. */
const LEAST_GAIN = 1e-6;
/** An engine that stops no earlier than this before its deadline has run out of time. */
const EARLY_MILLISECONDS = 1000;

/** `paused` is the end of the first stage. It has a plan where the second stage can start from the engine's root. */
export type Outcome = { readonly ending: Ending } | { readonly ending: "paused"; readonly plan?: Plan };

interface Branch {
  readonly parent?: Branch;
  readonly restrictions: readonly Restriction[];
  /** Nothing in the branch lies below this. */
  readonly bound: number;
}

/**
 * Searches the model within a box. Mostly that is one run of an engine. But where the engine's answer is not the
 * model's, because a special constraint had to be left out or a large coefficient let a point leak through, the box
 * is split around that answer and each part is searched in turn. `exhausted` and `unbounded` are said of the model.
 */
export async function explore(goal: Goal, box: Box, root?: Storable): Promise<Outcome & { readonly solved: boolean }> {
  const exploration = new Exploration(goal, box, root);
  return { ...(await exploration.run()), solved: exploration.solved };
}

class Exploration {
  /** Whether the box is known to hold a solution. */
  solved = false;
  private readonly waiting: Branch[] = [{ restrictions: [], bound: -Infinity }];
  /** The lowest bound of the branches that are done with. */
  private floor = Infinity;
  private proved = true;

  constructor(
    private readonly goal: Goal,
    private readonly box: Box,
    private readonly root?: Storable,
  ) {}

  async run(): Promise<Outcome> {
    const { tracker, whole, deadline } = this.goal;
    for (let branch = this.waiting.pop(); branch; branch = this.waiting.pop()) {
      if (tracker.stopped(deadline)) return { ending: "stopped" };
      if (tracker.closes(branch.bound)) this.floor = Math.min(this.floor, branch.bound);
      else {
        const outcome = await this.visit(branch);
        if (outcome) return outcome;
      }
      if (whole) tracker.raiseBound(this.lowestBound());
    }
    return { ending: this.proved ? "exhausted" : "local-optimum" };
  }

  private lowestBound(): number {
    return this.waiting.reduce((lowest, { bound }) => Math.min(lowest, bound), this.floor);
  }

  private boxOf(branch: Branch): Box {
    if (!branch.parent) return this.box;
    const box = copyOf(this.box);
    for (let each: Branch | undefined = branch; each; each = each.parent) restrict(box, each.restrictions);
    const { tracker, guide } = this.goal;
    return tighten(tracker.parts, box, guide ? Infinity : knownCutoff(tracker)).box;
  }

  /** The least that an engine must have ruled out when it says that nothing beats `objective`. */
  private provedBelow(objective: number): number {
    return objective - this.goal.tracker.job.options.gap * Math.abs(objective);
  }

  /** An engine prunes with the best solution where that lies in its box. Elsewhere it needs the objective as a row. */
  private cutoffIn(branch: Branch, box: Box): number {
    const { best, model } = this.goal.tracker;
    if (!branch.parent || !best || this.goal.guide || !isLinear(model) || contains(box, best.values)) return Infinity;
    const { objective } = best;
    return Math.min(this.provedBelow(objective), objective - LEAST_GAIN * Math.abs(objective));
  }

  /** Returns an outcome only where the whole exploration is over. */
  private async visit(branch: Branch): Promise<Outcome | undefined> {
    const { goal } = this;
    const { tracker } = goal;
    const box = this.boxOf(branch);
    const cutoff = this.cutoffIn(branch, box);
    const formulation = guided(formulate(tracker.parts, box, cutoff, goal.largestBigM), goal.guide);
    if (!formulation) return undefined;
    if (goal.relaxOnly && (branch.parent || formulation.open.length > 0)) return { ending: "paused" };

    const search = new PartSearch(goal, formulation, this.lowestBound(), cutoff);
    search.raiseBound(branch.bound);
    const outcome = await this.runEngine(formulation, search, branch.parent ? undefined : this.root);
    this.solved ||= search.solved;
    if (outcome.ending === "paused") return outcome;
    if (outcome.ending === "unbounded") return this.followRay(branch, formulation);
    if (goal.once && this.solved) return { ending: "stopped" };

    const best = search.best()?.objective ?? Infinity;
    const { suspect } = search;
    const misled = suspect !== undefined && suspect.objective <= best;
    const lowest = misled ? suspect.objective : best;
    const exhausted = outcome.ending === "exhausted";
    if (exhausted) search.raiseBound(lowest < Infinity ? this.provedBelow(lowest) : Infinity);
    const bound = Math.min(search.bound, cutoff);
    if (!(exhausted && !misled) && !tracker.closes(search.bound)) {
      if (tracker.stopped(goal.deadline)) return { ending: "stopped" };
      const mayBranch = suspect && (exhausted || search.method === "auto" || !tracker.best);
      const parts = mayBranch ? branchAround(tracker.parts, formulation.box, suspect.values) : [];
      if (parts.length > 0) return this.branch(branch, parts, bound);
      // An engine may give up a little early, where its next step would not fit in the time.
      if (outcome.ending === "stopped" && tracker.stopped(goal.deadline - EARLY_MILLISECONDS)) return outcome;
      if (search.method === "pivot" && tracker.best) return { ending: "local-optimum" };
      this.proved = false;
    }
    this.floor = Math.min(this.floor, bound);
    return undefined;
  }

  private branch(parent: Branch, parts: Restriction[][], bound: number): undefined {
    this.waiting.push(...parts.map((restrictions) => ({ parent, restrictions, bound })).reverse());
  }

  private async runEngine({ problem }: Formulation, search: PartSearch, stored: Storable): Promise<Outcome> {
    const { goal } = this;
    if (problem.columns === 0) {
      search.offer(problem.cost, "presolve");
      search.raiseBound(search.best()?.objective ?? -Infinity);
      return { ending: "exhausted" };
    }
    const engine = await engineFor(goal);
    const relaxed = stored === undefined ? await engine.relax(problem, search) : { root: stored };
    if ("ending" in relaxed) return relaxed;
    const { root } = relaxed;
    if (goal.relaxOnly) return { ending: "paused", plan: goal.guide ? undefined : { box: this.box, root } };
    if (search.stopped()) return { ending: "stopped" };
    if (goal.whole) goal.tracker.link.report({ kind: "stage", stage: "integerize" });
    return { ending: await engine.integerize(problem, root, search) };
  }

  /** The relaxation is unbounded. So is the model, if the problem leaves nothing out and has any solution at all. */
  private async followRay(branch: Branch, { box, open }: Formulation): Promise<Outcome | undefined> {
    if (open.length > 0) return this.branch(branch, open[0].split(box), -Infinity);
    const { tracker, relaxOnly } = this.goal;
    const { base } = tracker.parts;
    if (!tracker.best || !contains(box, tracker.best.values)) {
      const guide = new Float64Array(base.columns);
      const goal = { ...this.goal, whole: false, once: true, guide, relaxOnly: relaxOnly && base.integer.includes(1) };
      const outcome = await explore(goal, box);
      if (!outcome.solved) return outcome.ending === "exhausted" ? undefined : outcome;
    }
    this.solved = true;
    tracker.runaway = box;
    return { ending: "unbounded" };
  }
}

function guided(formulation: Formulation | undefined, guide?: Float64Array): Formulation | undefined {
  if (!formulation || !guide) return formulation;
  const { problem } = formulation;
  const cost = new Float64Array(problem.columns);
  cost.set(guide);
  return { ...formulation, problem: createProblem({ ...problem, cost, offset: 0 }, problem.byRow) };
}
