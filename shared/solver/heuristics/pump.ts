import type { Root } from "../core/findings.ts";
import type { Context, Recipe, Subsolver } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { Domain } from "../propagation/domain.ts";
import { completeAssignment } from "./sub-mip.ts";

/** The model's objective counts for this much less in each round. */
const FADING = 0.8;
/** After this many rounds the pump starts again from the relaxation's optimum. */
const MAX_ROUNDS = 60;
/** About this many roundings are reversed when the pump is back where it was. */
const FLIPS = 20;
/** Each pull is raised at random by up to this share, against ties. */
const JITTER = 0.1;
/** What a round costs for each column, in entries. */
const ROUND_WORK = 25;
/** Its share falls from the first to the second as it starts again and again. */
const SHARES = { first: 12, least: 2 };

/** The feasibility pump (Fischetti, Glover and Lodi): rounds with propagation, then moves to the nearest point of the LP. */
class Pump implements Subsolver {
  readonly name = "pump";
  private state: { readonly simplex: Simplex; readonly domain: Domain } | undefined = undefined;
  private readonly seen = new Set<number>();
  private round = 0;
  private restarts = 0;

  constructor(private readonly context: Context) {}

  share(): number {
    const { plainRoot, pool } = this.context.store;
    return plainRoot && pool.length === 0 ? Math.max(SHARES.least, SHARES.first / (1 + this.restarts)) : 0;
  }

  run(): void {
    const { context } = this;
    const { store } = context;
    const { problem, basis } = store.plainRoot as Root;
    this.state ??= { simplex: new Simplex(problem, basis), domain: new Domain(problem) };
    const { simplex, domain } = this.state;
    simplex.interrupted = context.interrupted;
    if (!domain.propagate()) store.raiseBound(Infinity);
    while (!store.ending && !store.best()) {
      const before = simplex.tableau.pivots;
      const status = simplex.solve();
      store.settings.counts.pivots += simplex.tableau.pivots - before;
      if (status === "limit") return;
      if (status === "optimal" && this.round < MAX_ROUNDS) this.pump(simplex, domain);
      else {
        this.round = 0;
        this.restarts++;
        simplex.setCosts(problem.cost);
        simplex.setBasis(basis);
      }
      if (context.interrupted()) return;
    }
  }

  private pump(simplex: Simplex, domain: Domain): void {
    const { context } = this;
    const { random } = context;
    const { problem, integers } = context.store;
    charge(Work.Pass, ROUND_WORK * problem.columns);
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
    const norm = Math.sqrt(problem.cost.reduce((sum, cost) => sum + cost * cost, 0) / integers.length) || 1;
    const costs = problem.cost.map((cost) => (weight * cost) / norm / scaling.cost);
    for (const j of integers) {
      const away =
        target[j] <= problem.lower[j] ? 1 : target[j] >= problem.upper[j] ? -1 : Math.sign(value[j] - target[j]);
      costs[j] += ((1 - weight) * away * (1 + JITTER * random.next())) / scaling.cost;
    }
    simplex.setCosts(costs);
  }

  /** Rounds the largest fractions first, each within what the ones before have left. The rest stay where they are. */
  private rounded(value: Float64Array, fractional: Int32Array, domain: Domain): Float64Array {
    const { problem, integers } = this.context.store;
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

export const pump: Recipe = (context) => new Pump(context);
