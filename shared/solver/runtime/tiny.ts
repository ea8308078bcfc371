// A tiny model takes less time to solve than the portfolio takes to set up. So it first gets a short try with the
// simplex, one walk and the tree alone.
import { isLinear, type Model } from "../../model/model.ts";
import { now, setClock } from "../core/clock.ts";
import { rounded } from "../core/points.ts";
import type { Store } from "../core/store.ts";
import { cleaned, Evidence } from "../explain/certify/evidence.ts";
import { reducedCosts } from "../explain/duals.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import type { Gate } from "../portfolio/gate.ts";
import type { Recorder } from "../portfolio/scheduler.ts";
import { firstCrossed } from "../reformulate/box.ts";
import { formulate, relaxationOf } from "../reformulate/formulation.ts";
import { oddnessOf } from "../reformulate/oddness.ts";
import { NodeLp } from "../tree/node-lp.ts";
import { Tree } from "../tree/tree.ts";
import { NOISE, type Plan, Walk } from "../walk/walk.ts";
import type { Job, Report } from "./messages.ts";

/** The most variables, rows and non-zeros, together, of a tiny model. */
const TINY_ENTRIES = 300;
/** The work of a try. It is some hundreds of nodes, beyond which presolve and cuts begin to pay. */
const TRY_MILLISECONDS = 4;
/** No relaxation of a tiny model needs more, unless it is going round in circles. */
const MOST_PIVOTS = 2 * TINY_ENTRIES;
/** The tree follows at once, so the walk gives up early. */
const WALK: Plan = { rule: "length", deadEnds: 5, idleSteps: 20, noise: NOISE.first, stride: 0 };

/** Whether a job begins with a try. One that carries on from an earlier stage has had it. */
function isTiny(model: Model, { source, options, units }: Job): boolean {
  const { cost, rowLower, matrix, semi, sets, indicators } = model;
  if (cost.length + rowLower.length + matrix.index.length > TINY_ENTRIES || !isLinear(model)) return false;
  if (units > 0 || source.start || ("plan" in source && source.plan) || options.method !== "auto") return false;
  return semi.length + sets.length + indicators.length === 0 && oddnessOf(model) === 0;
}

function optimumOf(model: Model) {
  const lp = relaxationOf(model);
  if (firstCrossed(lp.lower, lp.upper) >= 0 || firstCrossed(lp.rowLower, lp.rowUpper) >= 0) return undefined;
  const simplex = new Simplex(lp);
  const isOptimal = simplex.solve(Infinity, MOST_PIVOTS) === "optimal";
  const { pivots, positionOf } = simplex.tableau;
  const values = isOptimal && rounded(lp, simplex.readValues(new Float64Array(lp.columns)), true);
  const duals = new Float64Array(lp.rows);
  for (let i = 0; i < lp.rows; i++) if (positionOf[lp.columns + i] < 0) duals[i] = simplex.dualOf(i);
  simplex.release();
  return values ? { values, duals, pivots } : undefined;
}

/** All the reports of a job, where its model is a tiny LP whose first solution and duals pass the checker. */
export function solveTinyLp(model: Model, job: Job): Report[] | undefined {
  if (model.integer.includes(1) || !isTiny(model, job)) return undefined;
  setClock(0);
  const optimum = optimumOf(model);
  const evidence = new Evidence(model, 0);
  if (!optimum || !evidence.offerPoint(optimum.values)) return undefined;
  evidence.offerDuals(cleaned(optimum.duals).next().value);
  const { best, certificate } = evidence;
  const units = now() / 1000;
  if (!best || certificate?.kind !== "bound" || !evidence.isExact()) return undefined;
  if (units >= (job.options.workLimit ?? Infinity)) return undefined;
  const { objective } = best;
  const rows = certificate.multipliers;
  const work = { lpIterations: optimum.pivots, pivots: 0, steps: 0, units };
  return [
    { kind: "stage", stage: "relax" },
    { kind: "solution", solution: best, foundBy: "relaxation", units },
    { kind: "work", work, subsolvers: [{ name: "relaxation", calls: 1, units, solutions: 1, bounds: 1 }] },
    { kind: "certificate", certificate, bound: objective },
    { kind: "ending", ending: "exhausted" },
    { kind: "explanation", explanation: { duals: { objective, rows, columns: reducedCosts(model, rows) } } },
  ];
}

function turn(name: string, store: Store, record: Recorder, work: () => void): void {
  if (store.stopped()) return;
  const { gains, bound } = store;
  const began = now();
  work();
  record(name, now() - began, store.gains - gains, Number(store.bound > bound));
}

/**
 * Tries a tiny model with integers. Where that does not end the gate's store, the portfolio has what it found. The service
 * keeps to its two stages, and so does a run with a work limit, which has to give what the service does.
 */
export function searchTiny(gate: Gate, job: Job, record: Recorder): void {
  if (job.relaxOnly || job.options.workLimit !== undefined) return;
  const { model, parts, original } = gate;
  if (!model.integer.includes(1) || parts.disjunctions.length > 0 || !isTiny(original.model, job)) return;
  const formulation = formulate(parts, parts.base);
  if (!formulation) return;
  const store = gate.open(formulation);
  const { counts } = store.settings;
  const simplex = new Simplex(store.problem);
  let node: NodeLp | undefined;
  turn("relaxation", store, record, () => {
    const status = simplex.solve(Infinity, MOST_PIVOTS);
    counts.lpIterations += simplex.tableau.pivots;
    if (status !== "optimal") return;
    store.raiseBound(simplex.objective());
    node = new NodeLp(simplex, store, () => now() > TRY_MILLISECONDS || store.stopped());
    if (node.listFractional() === 0) node.offer("relaxation");
  });
  if (node) walkAndBranch(node, record);
  simplex.release();
}

function walkAndBranch(node: NodeLp, record: Recorder): void {
  const { store, simplex } = node;
  turn("walks", store, record, () => {
    const walk = new Walk(node, store.settings.random);
    // The tree goes on with this simplex, and its bounds have to be exact.
    simplex.keepsPerturbation = false;
    walk.restart(WALK);
    walk.advance();
  });
  if (!node.sound) return;
  turn("tree", store, record, () => {
    const tree = new Tree(node, { foundBy: "tree" });
    tree.advance();
    store.raiseBound(tree.bound());
  });
}
