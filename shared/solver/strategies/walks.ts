import { Simplex } from "../lp/simplex/simplex.ts";
import { NodeLp } from "../tree/node-lp.ts";
import type { RuleName } from "../walk/rules.ts";
import { type Plan, Walk, type WalkOutcome } from "../walk/walk.ts";
import type { Context, Root } from "./context.ts";
import type { Strategy } from "./scheduler.ts";

/** `length` fails least often and takes the fewest pivots. `nearest` and `dice` most often do much better than it. */
const RULES: readonly RuleName[] = ["length", "nearest", "dice", "conflicts", "up", "guided", "locks", "line"];
/** So many walks follow each other in the first turn, which is longer by this time and that of the root. */
const FIRST_TURN = { walks: 3, milliseconds: 20 };
/** Without a solution, this many walks go before the strategies that take long to set up. */
const EAGER_WALKS = 4;
const SHARES = { first: 30, eager: 24, unsolved: 8, firstRound: 6, later: 0.7 };
/** Where the root LP took longer than this, a step makes several variables whole at once. */
const SLOW_ROOT_MILLISECONDS = 100;
const EXACT_COLUMNS = 200;
/** Few good walks take more steps than this without progress. Each round of the rules allows as many again. */
const IDLE_STEPS = 60;

/** A portfolio of walks with different rules, which share what their dead ends teach. */
export class Walks implements Strategy {
  readonly name = "walks";
  private readonly context: Context;
  private current: { readonly root: Root; readonly walk: Walk } | undefined = undefined;
  private readonly maxWalks: number;
  private attempts = 0;
  private paused = false;
  /** The time of the latest turns that began no step. */
  private stuckMilliseconds = 0;
  private finished = false;

  constructor(context: Context, maxWalks: number) {
    this.maxWalks = maxWalks;
    this.context = context;
  }

  share(): number {
    const { context, attempts } = this;
    if (!context.root || this.finished) return 0;
    if (attempts === 0 || (attempts === 1 && this.paused)) return SHARES.first;
    if (context.pool.length === 0) return attempts < EAGER_WALKS ? SHARES.eager : SHARES.unsolved;
    return attempts < RULES.length ? SHARES.firstRound : SHARES.later;
  }

  run(): void {
    const { context } = this;
    // The first walk is the likeliest way to a good solution, so nothing else starts before it has had its chance.
    if (this.attempts === 0) context.until += FIRST_TURN.milliseconds + context.rootMilliseconds;
    do {
      const walk = this.paused ? this.current?.walk : this.restart();
      if (!walk) return;
      const outcome = this.advance(walk);
      if (walk.node.exhausted) {
        this.finished = true;
        if (walk.node.sound) context.exhaust();
      }
      context.noteBest();
      if (this.attempts >= this.maxWalks) return;
      if (this.attempts === FIRST_TURN.walks && context.pool.length > 0) return;
      if (this.attempts > FIRST_TURN.walks && outcome === "solution") return;
    } while (!this.finished && !context.interrupted());
  }

  /** A walk is dropped where one step takes longer than the whole root did: with another rule, it may not. */
  private advance(walk: Walk): WalkOutcome {
    const { aim, rootMilliseconds } = this.context;
    const { steps } = aim.work;
    const began = performance.now();
    const outcome = walk.advance();
    this.stuckMilliseconds = aim.work.steps > steps ? 0 : this.stuckMilliseconds + performance.now() - began;
    const allowed = Math.max(rootMilliseconds, SLOW_ROOT_MILLISECONDS) * Math.ceil(this.attempts / RULES.length);
    this.paused = outcome === "paused" && this.stuckMilliseconds <= allowed;
    if (!this.paused) this.stuckMilliseconds = 0;
    return outcome;
  }

  private restart(): Walk | undefined {
    const { context } = this;
    // Cuts make for better solutions, and for more dead ends on the way to the first.
    const root = (context.pool.length > 0 ? context.root : context.plainRoot) as Root;
    if (this.current?.root !== root) {
      this.current?.walk.node.simplex.release();
      const simplex = new Simplex(root.problem, root.basis);
      simplex.interrupted = context.aim.stopped;
      if (simplex.solve() !== "optimal") {
        this.finished = true;
        return undefined;
      }
      // Only a small LP can do without, and its steps then show exact objectives.
      if (root.problem.columns > EXACT_COLUMNS) simplex.perturb();
      simplex.interrupted = context.interrupted;
      this.current = { root, walk: new Walk(new NodeLp(simplex, context.aim), context.random) };
    }
    this.current.walk.restart(this.nextPlan());
    return this.current.walk;
  }

  private nextPlan(): Plan {
    const { context } = this;
    const attempt = this.attempts++;
    const round = Math.floor(attempt / RULES.length);
    const slow = context.rootMilliseconds > SLOW_ROOT_MILLISECONDS;
    return {
      rule: RULES[(attempt + context.worker) % RULES.length],
      deadEnds: context.pool.length === 0 ? Math.min(500, 30 * (1 + round)) : 10 + Math.min(40, 5 * round),
      idleSteps: IDLE_STEPS * (1 + round),
      noise: round === 0 ? 0.001 : 0.3,
      stride: slow ? 0.1 / (1 + attempt / 2) : 0,
    };
  }
}
