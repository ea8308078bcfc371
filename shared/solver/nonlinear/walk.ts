import type { Solution, Step } from "../core/findings.ts";
import type { NodeNlp } from "./node-nlp.ts";
import { hasPoint } from "./relaxation.ts";

/** How a walk picks the next variable and its target. */
export interface WalkRule {
  /** A binary is rounded up from this fraction, other integers from a half. The one nearest its target goes first. */
  readonly threshold: number;
  /** How much chance, from 0 to 1, goes into both choices. */
  readonly noise: number;
  readonly backtracks: number;
  /** About how many multiplications may go into optimising again. The fractional variables share them. */
  readonly effort: number;
}

interface Walked {
  readonly solution: Solution;
  readonly relaxation: number;
  readonly steps: readonly Step[];
}

/** No one step gets more than its share among this many. */
const LEAST_SHARERS = 20;

interface Choice {
  readonly mark: number;
  readonly variable: number;
  readonly from: number;
  readonly to: number;
  /** Whether the other target has been tried. */
  readonly last: boolean;
}

/**
 * Takes integer steps from where the node stands until no variable is fractional. Where a target is out of reach
 * it tries the other, then goes back. `infeasible` means that it went all the way back, with every dead end proved.
 */
export function walk(node: NodeNlp, rule: WalkRule): Walked | "infeasible" | undefined {
  const { context, relaxation } = node;
  const { partition, step } = relaxation;
  const path: Choice[] = [];
  const steps: Step[] = [];
  let effort = rule.effort / LEAST_SHARERS;
  let outcome = node.optimise(Infinity, effort);
  const start = partition.value;
  let proved = true;
  let backtracks = 0;
  while (!context.stopped()) {
    let choice: Choice | undefined;
    if (hasPoint(outcome)) {
      const fractional = node.fractional.subarray(0, node.listFractional());
      effort = rule.effort / Math.max(LEAST_SHARERS, fractional.length);
      choice = choose(node, fractional, rule);
      const solution = choice ? undefined : node.settle();
      if (solution) return { solution, relaxation: start, steps };
    }
    if (!choice) {
      proved &&= outcome === "infeasible";
      while (path.at(-1)?.last) path.pop();
      const failed = path.pop();
      if (!failed) return proved ? "infeasible" : undefined;
      if (backtracks++ > rule.backtracks) return undefined;
      node.domain.backtrackTo(failed.mark);
      choice = { ...failed, to: failed.to + (failed.to > failed.from ? -1 : 1), last: true };
    }
    const { variable, from, to } = choice;
    const possible = node.domain.decide(2 * variable + (to > from ? 0 : 1), to);
    outcome = possible ? node.optimise(Infinity, effort) : "infeasible";
    context.store.settings.counts.steps++;
    steps.length = path.length;
    steps.push({
      variable,
      from,
      to,
      released: step.released,
      blocked: step.exchanges > 1,
      objective: partition.value,
    });
    path.push(choice);
  }
  return undefined;
}

function choose(node: NodeNlp, fractional: Int32Array, { threshold, noise }: WalkRule): Choice | undefined {
  const { values: x, context } = node;
  const { lower, upper } = context.problem;
  let best: Choice | undefined;
  let nearest = Infinity;
  for (const variable of fractional) {
    const from = x[variable];
    const fraction = from - Math.floor(from);
    const binary = upper[variable] - lower[variable] === 1;
    const up = fraction >= (binary ? threshold : 0.5) + noise * (context.random.next() - 0.5);
    const distance = (up ? 1 - fraction : fraction) + noise * context.random.next();
    if (distance >= nearest) continue;
    nearest = distance;
    best = { mark: node.domain.level, variable, from, to: Math.floor(from) + (up ? 1 : 0), last: false };
  }
  return best;
}
