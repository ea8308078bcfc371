import type { Problem } from "../core/problem.ts";
import { project, restore } from "../presolve/presolve.ts";
import type { Context } from "./context.ts";
import { coreOf } from "./core.ts";
import { FixAndPropagate } from "./fix-and-propagate.ts";
import { type Found, type Goal, snapped } from "./goal.ts";
import { Hardening } from "./hardening.ts";
import { Chains } from "./local/chains.ts";
import { Exchanges } from "./local/exchanges.ts";
import { Jumps } from "./local/jumps.ts";
import type { StyleKind } from "./local/style.ts";
import type { LocalSearch } from "./local-search.ts";
import { RULES } from "./plans.ts";

/** An endless search that yields whenever its turn is over, or yields `idle` where it has nothing to do for now. */
export type Task = Generator<"idle" | undefined, never>;

/** The dead ends that a dive may meet. Unguided dives get this many more with each cycle through the rules. */
const DIVE_PATIENCE = 50;
/** So many dives are free of the cap even with a solution at hand: they give local search other places to start. */
const UNCAPPED_DIVES = 2;
/** The time for polishing a point, as a share of the time that it took to make. */
const POLISH_SHARE = 0.3;
const POLISH_STYLES = [Chains, Exchanges, Jumps];
/** In a guide, the weight of the rough relaxation against its rounding. */
const RELAXED_WEIGHT = 0.3;
/** For this many beats, jumps keep to a start of their own, which may lie in a better basin than the best solution. */
const OWN_START = 5;
/** The range of a core's breadth. */
const NARROWEST_CORE = 1.5;
const BROADEST_CORE = 6;
/** A core is left after this many beats with no gain, and the next gets longer. After one is exhausted, the next is wider. */
const CORE_PATIENCE = 20;
const CORE_GROWTH = 1.3;

/** One local search, which moves to each better solution that others find. */
export function* wander(context: Context, Kind: StyleKind): Task {
  const { goal, problem } = context;
  while (Kind === Exchanges && goal.target === Infinity) yield "idle";
  let seen = Kind === Jumps ? undefined : goal.incumbent;
  const search = context.createLocalSearch(Kind, seen ?? snapped(problem));
  if (Kind === Jumps) {
    yield* context.repeat((took) => {
      search.run(context.until, context.found);
      return took < OWN_START * context.beat;
    });
  }
  for (;;) {
    if (goal.incumbent && goal.incumbent !== seen) search.moveTo(goal.incumbent);
    search.run(context.until, context.found);
    seen = goal.incumbent;
    yield;
  }
}

/** Dives by each rule in turn. Once there is a solution, they are held below it, and most stay near it. */
export function* dives(context: Context): Task {
  const { goal, problem, planner } = context;
  const polishers = new Map<StyleKind, LocalSearch>();
  let diver = new FixAndPropagate(problem, false);
  for (let round = 0; ; round++) {
    const cycle = Math.floor(round / RULES.length);
    if (goal.target < Infinity && round >= UNCAPPED_DIVES && !diver.capped) diver = new FixAndPropagate(problem, true);
    const plan =
      diver.capped && goal.incumbent && round % RULES.length > 0
        ? planner.near(goal.incumbent)
        : planner.byRule(
            RULES[(diver.capped && goal.incumbent ? cycle : round) % RULES.length],
            diver.capped || cycle % 2 === 1,
          );
    const took = yield* context.dive(diver, plan, DIVE_PATIENCE * (1 + cycle), "propagation");
    while (context.exhausted) yield "idle";
    if (!diver.capped) yield* context.polish(polishers, Chains, diver.values, context.beat + POLISH_SHARE * took);
  }
}

/** Rounds of hardening. A rounding that is not feasible guides a dive, and local search polishes the outcome. */
export function* roundings(context: Context): Task {
  const { goal, problem } = context;
  const hardening = new Hardening(problem, context.random, goal);
  const polishers = new Map<StyleKind, LocalSearch>();
  let diver: FixAndPropagate | undefined;
  for (let round = 0; ; round++) {
    const took = yield* context.repeat(() => {
      hardening.run(context.until, context.found);
      return hardening.rounds === round;
    });
    context.hardening = hardening;
    const { best, bestViolations } = hardening.point;
    let start = best;
    if (bestViolations > 0 && (round % 2 === 0 || context.continuous > 0)) {
      diver ??= new FixAndPropagate(problem, false);
      const guide = best.map((whole, j) => whole + RELAXED_WEIGHT * (hardening.relaxed[j] - whole));
      yield* context.dive(diver, context.planner.byGuide(guide), DIVE_PATIENCE, "guided-propagation");
      if (diver.state === "assigned") start = diver.values;
    }
    const Kind = POLISH_STYLES[round % POLISH_STYLES.length];
    yield* context.polish(polishers, Kind, start, POLISH_SHARE * took);
  }
}

/** A whole search of a core. */
interface Inner {
  readonly goal: Goal;
  readonly exhausted: boolean;
  run(until: number, found: Found): void;
}

/** Searches one core after another. Each holds the best solution, and the variables with small reduced costs. */
export function* cores(context: Context, createInner: (core: Problem) => Inner): Task {
  const { goal, problem, random } = context;
  let widening = 1;
  for (let patience = CORE_PATIENCE * context.beat; ; ) {
    const { hardening } = context;
    const breadth = widening * NARROWEST_CORE * (BROADEST_CORE / NARROWEST_CORE) ** random.next();
    const core = hardening && coreOf(problem, hardening.relaxed, goal.incumbent ?? hardening.point.best, breadth);
    if (!core) {
      widening = Math.max(1, widening / CORE_GROWTH);
      yield "idle";
      continue;
    }
    const inner = createInner(core.problem);
    let seen: Float64Array | undefined;
    let lastGain = 0;
    yield* context.repeat((took) => {
      inner.goal.target = Math.min(inner.goal.target, goal.target);
      if (goal.incumbent && goal.incumbent !== seen) {
        inner.goal.incumbent = snapped(core.problem, project(core.map, goal.incumbent));
      }
      inner.run(context.until, (values, foundBy) => {
        if (goal.offer(snapped(problem, restore(core.map, values)), foundBy, context.found)) lastGain = took;
      });
      seen = goal.incumbent;
      return took < lastGain + patience && !inner.exhausted;
    });
    if (inner.exhausted) widening *= CORE_GROWTH;
    else patience *= CORE_GROWTH;
  }
}
