import { now } from "../core/clock.ts";
import type { Root } from "../core/findings.ts";
import type { Context, Recipe, Subsolver } from "../core/subsolver.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { NodeLp } from "../tree/node-lp.ts";
import type { RuleName } from "./rules.ts";
import { NOISE, type Plan, Walk, type WalkOutcome } from "./walk.ts";

/** `length` fails least often and takes the fewest pivots. `nearest` and `dice` most often do much better than it. */
const RULES: readonly RuleName[] = ["length", "nearest", "dice", "conflicts", "up", "guided", "locks", "line"];
/** So many walks follow each other in the first turn, which is longer by this time and that of the root, up to the `most`. */
const FIRST_TURN = { walks: 3, milliseconds: 20, most: 200 };
/** With a solution at hand, the share of a first walk that has taken this long is halved. */
const LONG_WALK_MILLISECONDS = 300;
/** Without a solution, this many walks go before the subsolvers that take long to set up. */
const EAGER_WALKS = 4;
const SHARES = { first: 30, eager: 24, unsolved: 8, firstRound: 6, later: 1 };
/** Where the root LP took longer than this, a step makes `STRIDE` of the fractional variables whole, later fewer. */
const SLOW_ROOT_MILLISECONDS = 100;
const STRIDE = 0.1;
/** Only an LP of so few columns can do without perturbation. Its steps then show exact objectives. */
const EXACT_COLUMNS = 200;
/** Few good walks take more steps than this without progress. Each round of the rules allows as many again. */
const IDLE_STEPS = 60;
/** The dead ends that a walk may meet. A first solution is worth more of them than a better one. */
const DEAD_ENDS = {
  unsolved: { first: 30, perRound: 30, most: 500 },
  solved: { first: 10, perRound: 5, most: 50 },
};

/** Walks with different rules, which share what their dead ends teach. */
class Walks implements Subsolver {
  readonly name = "walks";
  private current: { readonly root: Root; readonly walk: Walk } | undefined = undefined;
  private attempts = 0;
  private paused = false;
  private milliseconds = 0;
  /** The work of the latest turns that began no step. */
  private stuckMilliseconds = 0;
  private finished = false;

  constructor(
    private readonly context: Context,
    private readonly maxWalks: number,
  ) {
    context.releases.push(() => this.current?.walk.node.release());
  }

  share(): number {
    const { attempts } = this;
    const { root, pool } = this.context.store;
    if (!root || this.finished) return 0;
    if (attempts === 0 || (attempts === 1 && this.paused)) {
      return SHARES.first / (1 + (pool.length === 0 ? 0 : this.milliseconds / LONG_WALK_MILLISECONDS));
    }
    if (pool.length === 0) return attempts < EAGER_WALKS ? SHARES.eager : SHARES.unsolved;
    return attempts < RULES.length ? SHARES.firstRound : SHARES.later;
  }

  run(): void {
    const { context } = this;
    const { store } = context;
    // The first walk is the likeliest way to a good solution, so nothing else starts before it has had its chance.
    if (this.attempts === 0)
      context.until += FIRST_TURN.milliseconds + Math.min(FIRST_TURN.most, store.relaxation.milliseconds);
    do {
      const walk = this.paused ? this.current?.walk : this.restart();
      if (!walk) return;
      const outcome = this.advance(walk);
      if (outcome !== "solution" && !this.paused && walk.lead) store.addLead(walk.lead.values);
      if (walk.node.exhausted && walk.node.sound) store.raiseBound(Infinity);
      this.finished = walk.node.exhausted || (this.attempts >= this.maxWalks && !this.paused);
      if (this.attempts === FIRST_TURN.walks && store.best()) return;
      if (this.attempts > FIRST_TURN.walks && outcome === "solution") return;
    } while (!this.finished && !context.interrupted());
  }

  /** A walk is dropped where one step takes longer than the whole root did: with another rule, it may not. */
  private advance(walk: Walk): WalkOutcome {
    const { settings, relaxation } = this.context.store;
    const { steps } = settings.counts;
    const began = now();
    const outcome = walk.advance();
    this.milliseconds += now() - began;
    this.stuckMilliseconds = settings.counts.steps > steps ? 0 : this.stuckMilliseconds + now() - began;
    const allowed = Math.max(relaxation.milliseconds, SLOW_ROOT_MILLISECONDS) * Math.ceil(this.attempts / RULES.length);
    this.paused = outcome === "paused" && this.stuckMilliseconds <= allowed;
    if (!this.paused) this.stuckMilliseconds = 0;
    return outcome;
  }

  private restart(): Walk | undefined {
    const { store, random, interrupted } = this.context;
    // Cuts make for better solutions, and for more dead ends on the way to the first.
    const root = (store.pool.length > 0 ? store.root : store.plainRoot) as Root;
    if (this.current?.root !== root) {
      this.current?.walk.node.release();
      const simplex = new Simplex(root.problem, root.basis);
      simplex.interrupted = store.stopped;
      this.finished = simplex.solve() !== "optimal";
      if (this.finished) return undefined;
      if (root.problem.columns > EXACT_COLUMNS) simplex.perturb();
      this.current = { root, walk: new Walk(new NodeLp(simplex, store, interrupted), random) };
    }
    this.current.walk.restart(this.nextPlan());
    return this.current.walk;
  }

  private nextPlan(): Plan {
    const { pool, relaxation, settings } = this.context.store;
    const attempt = this.attempts++;
    const round = Math.floor(attempt / RULES.length);
    const { first, perRound, most } = pool.length === 0 ? DEAD_ENDS.unsolved : DEAD_ENDS.solved;
    return {
      rule: RULES[(attempt + FIRST_TURN.walks * settings.worker) % RULES.length],
      deadEnds: Math.min(most, first + perRound * round),
      idleSteps: IDLE_STEPS * (1 + round),
      noise: round === 0 ? NOISE.first : NOISE.later,
      stride: relaxation.milliseconds > SLOW_ROOT_MILLISECONDS ? STRIDE / (1 + attempt / 2) : 0,
    };
  }
}

export const walks: Recipe = (context) => new Walks(context, Infinity);
export const oneWalk: Recipe = (context) => new Walks(context, 1);
