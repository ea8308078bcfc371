import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { Domain } from "../propagation/domain.ts";
import type { Context, Root } from "./context.ts";
import { completeAssignment } from "./part.ts";
import type { Strategy } from "./scheduler.ts";

/** The model's objective counts for this much less in each round. */
const FADING = 0.8;
/** After this many rounds the pump starts again from the relaxation's optimum. */
const MAX_ROUNDS = 60;
/** About this many roundings are reversed when the pump is back where it was. */
const FLIPS = 20;
const SHARE = 12;

/** The feasibility pump, for a first solution: it rounds with propagation, then moves to the nearest point of the LP. */
export class Pump implements Strategy {
  readonly name = "pump";
  private readonly context: Context;
  private state: { readonly simplex: Simplex; readonly domain: Domain } | undefined = undefined;
  private readonly seen = new Set<number>();
  private round = 0;

  constructor(context: Context) {
    this.context = context;
  }

  share(): number {
    return this.context.plainRoot && this.context.pool.length === 0 ? SHARE : 0;
  }

  run(): void {
    const { context } = this;
    const { problem, basis } = context.plainRoot as Root;
    this.state ??= { simplex: new Simplex(problem, basis), domain: new Domain(problem) };
    const { simplex, domain } = this.state;
    simplex.interrupted = context.interrupted;
    if (!domain.propagate()) context.exhaust();
    while (!context.ending && !context.aim.best()) {
      const before = simplex.tableau.pivots;
      const status = simplex.solve();
      context.aim.work.pivots += simplex.tableau.pivots - before;
      if (status === "limit") return;
      if (status === "optimal" && this.round < MAX_ROUNDS) this.pump(simplex, domain);
      else {
        this.round = 0;
        simplex.setCosts(problem.cost);
        simplex.setBasis(basis);
      }
      if (context.interrupted()) return;
    }
  }

  private pump(simplex: Simplex, domain: Domain): void {
    const { context } = this;
    const { problem, integers, random } = context;
    const { value, scaling } = simplex.tableau;
    const distance = (j: number): number => Math.abs(value[j] - Math.round(value[j]));
    const fractional = integers.filter((j) => distance(j) > INTEGER_TOLERANCE);
    const target = this.rounded(value, fractional, domain);
    if (fractional.length === 0) {
      completeAssignment(context, value, this.name);
      this.round = MAX_ROUNDS;
      return;
    }
    let hash = 0;
    for (const j of integers) hash = (Math.imul(hash, 31) + target[j]) | 0;
    for (let k = 0; k < FLIPS && this.seen.has(hash); k++) {
      const j = fractional[random.below(fractional.length)];
      target[j] = target[j] > value[j] ? Math.floor(value[j]) : Math.ceil(value[j]);
    }
    this.seen.add(hash);
    const weight = FADING ** ++this.round;
    const norm = Math.sqrt(problem.cost.reduce((sum, cost) => sum + cost * cost, 1e-12) / integers.length);
    const costs = problem.cost.map((cost) => (weight * cost) / norm / scaling.cost);
    for (const j of integers) {
      const away =
        target[j] <= problem.lower[j] ? 1 : target[j] >= problem.upper[j] ? -1 : Math.sign(value[j] - target[j]);
      costs[j] += ((1 - weight) * away * (1 + 0.1 * random.next())) / scaling.cost;
    }
    simplex.setCosts(costs);
  }

  /** Rounds the largest fractions first, each within what the ones before have left. The rest stay where they are. */
  private rounded(value: Float64Array, fractional: Int32Array, domain: Domain): Float64Array {
    const { problem, integers } = this.context;
    const within = (j: number): number => Math.min(domain.upper[j], Math.max(domain.lower[j], Math.round(value[j])));
    const whole = integers.filter(
      (j) => value[j] > problem.lower[j] && Math.abs(value[j] - Math.round(value[j])) <= INTEGER_TOLERANCE,
    );
    fractional.sort((a, b) => value[b] - Math.floor(value[b]) - (value[a] - Math.floor(value[a])));
    for (const j of [...whole, ...fractional]) {
      if (domain.lower[j] < domain.upper[j] && !domain.fix(j, within(j))) domain.backtrackTo(domain.level - 1);
    }
    const target = new Float64Array(problem.columns);
    for (const j of integers) target[j] = within(j);
    domain.backtrackTo(0);
    return target;
  }
}
