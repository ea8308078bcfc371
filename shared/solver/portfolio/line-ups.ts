// Which subsolvers search together. A new heuristic is a file in heuristics/ and a line here.
import type { Recipe, SmallLineUp } from "../core/subsolver.ts";
import { completion } from "../heuristics/completion.ts";
import { cores } from "../heuristics/cores.ts";
import { crossover } from "../heuristics/crossover.ts";
import { fixAndPropagate } from "../heuristics/fix-and-propagate.ts";
import { freshStart } from "../heuristics/fresh-start.ts";
import { hardening } from "../heuristics/hardening.ts";
import { learning } from "../heuristics/learning.ts";
import { localRepair } from "../heuristics/local-repair.ts";
import { chains, exchanges, jumps } from "../heuristics/local-search.ts";
import { locality } from "../heuristics/locality.ts";
import { mutation } from "../heuristics/mutation.ts";
import { pump } from "../heuristics/pump.ts";
import { rens } from "../heuristics/rens.ts";
import { rins } from "../heuristics/rins.ts";
import { rounding } from "../heuristics/rounding.ts";
import { highsRoot } from "../lp/highs-root.ts";
import { rootLp } from "../lp/root-lp.ts";
import { firstSolution } from "../nonlinear/subsolvers/first-solution.ts";
import { kick } from "../nonlinear/subsolvers/kick.ts";
import { localTree } from "../nonlinear/subsolvers/local-tree.ts";
import { outerApproximation } from "../nonlinear/subsolvers/outer.ts";
import { perspectiveRounding } from "../nonlinear/subsolvers/perspective-rounding.ts";
import { restart } from "../nonlinear/subsolvers/restart.ts";
import { lateRoot, nonlinearRoot } from "../nonlinear/subsolvers/root.ts";
import { scan } from "../nonlinear/subsolvers/scan.ts";
import { separableForm } from "../nonlinear/subsolvers/separable-form.ts";
import { tabu } from "../nonlinear/subsolvers/tabu.ts";
import { tangentTree } from "../nonlinear/subsolvers/tangent-tree.ts";
import { nonlinearTree } from "../nonlinear/subsolvers/tree.ts";
import { nonlinearWalks } from "../nonlinear/subsolvers/walks.ts";
import { branchAndBound } from "../tree/branch-and-bound.ts";
import { branchAndCut } from "../tree/branch-and-cut.ts";
import { components } from "../tree/components/components.ts";
import { quickTree } from "../tree/quick-tree.ts";
import { pivot } from "../walk/pivot.ts";
import { oneWalk, walks } from "../walk/walks.ts";

const LOCAL = [chains, localRepair, jumps, fixAndPropagate, learning, exchanges, hardening];
const WITHOUT_LP = [...LOCAL, cores, completion];
const NEIGHBOURHOODS = [
  rins(false),
  locality("integers", "guided"),
  locality("all", "guided"),
  locality("integers"),
  locality("support"),
  locality("all"),
  mutation(true),
  rins(true),
  mutation(false),
  crossover,
];
const NONLINEAR_PIVOT = [nonlinearRoot, nonlinearWalks, nonlinearTree, scan];

export const LINE_UPS = {
  auto: [
    rootLp,
    ...WITHOUT_LP,
    rounding,
    walks,
    rens,
    pump,
    branchAndCut,
    components,
    branchAndBound,
    ...NEIGHBOURHOODS,
    freshStart,
  ],
  pivot: [highsRoot, rootLp, pivot, branchAndBound],
  nonlinear: [
    firstSolution,
    ...NONLINEAR_PIVOT,
    lateRoot,
    separableForm,
    tangentTree,
    perspectiveRounding,
    tabu,
    outerApproximation,
    kick,
    localTree,
    restart,
  ],
  nonlinearPivot: NONLINEAR_PIVOT,
  /** For a problem with nothing to branch on. */
  continuous: [rootLp],
  /** Before presolve, on a small problem and on a large one. */
  smallOpening: [rootLp, oneWalk],
  largeOpening: [chains, localRepair, jumps, fixAndPropagate, learning],
  local: LOCAL,
  heuristics: [chains, jumps, hardening, completion, rounding, walks, ...NEIGHBOURHOODS],
  tree: [quickTree(false)],
  cuts: [quickTree(true)],
} satisfies Record<SmallLineUp, Recipe[]> & Record<string, Recipe[]>;
