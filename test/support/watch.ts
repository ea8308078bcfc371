// Holds the solver's deductions to known solutions. See shared/solver/core/watch.ts for what each call states.
//
// No problem has to say where it came from. A solution watches every problem that it satisfies, such as one with cuts
// or a neighbourhood around it, and presolve carries it into the problem that it makes.
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { tally } from "../../shared/solver/core/tally.ts";
import { arm } from "../../shared/solver/core/watch.ts";
import { project, restore } from "../../shared/solver/presolve/presolve.ts";
import { DECISION, IMPLIED } from "../../shared/solver/propagation/reasons.ts";
import { violation } from "../presolve/oracle.ts";

/** A solution watches a problem that it misses by no more than this, and a deduction may miss it by that. */
const SATISFIES = 1e-8;
const TOLERANCE = 1e-6;

const slack = (value) => TOLERANCE * Math.max(1, Math.abs(value));

/** Whether a point is within bound `2j` (lower) or `2j + 1` (upper) at this value. */
function keeps(point, bound, value) {
  const x = point[bound >> 1];
  return bound & 1 ? x <= value + slack(x) : x >= value - slack(x);
}

function holds({ lower, upper }, point) {
  for (let j = 0; j < point.length; j++) {
    if (!keeps(point, 2 * j, lower[j]) || !keeps(point, 2 * j + 1, upper[j])) return false;
  }
  return true;
}

/** Does something without moving the solver's clock, so that a watched search is the same search. */
function offTheClock(act) {
  const before = tally.slice();
  const result = act();
  tally.set(before);
  return result;
}

function costOf(problem, point) {
  return offTheClock(() => objectiveOf(problem, point));
}

/** An AssemblyScript string: UTF-16, with its size in bytes just before it. */
function textAt({ buffer }, address) {
  return Buffer.from(buffer, address, new DataView(buffer).getUint32(address - 4, true)).toString("utf16le");
}

class Watcher {
  /** How many deductions of each kind were held to a solution. */
  checks = { presolve: 0, cut: 0, bound: 0, nogood: 0, closed: 0, within: 0, narrowed: 0, proved: 0 };
  fault;
  #points;
  #witnesses = new WeakMap();
  /** Stores whose cutoff has passed their solution, and domains that were told to assume it away. */
  #released = new WeakSet();
  /** By domain. */
  #nodes = new WeakMap();
  #presolve;
  /** The solution that a propagation under way has to keep. */
  #inside;

  constructor(points, label) {
    this.label = label && ` (${label})`;
    this.#points = [...points];
  }

  #fail(what) {
    this.fault ??= new Error(`The known solution is cut off${this.label}: ${what}.`);
    throw this.fault;
  }

  /** The best known solution of a problem. */
  #bestOf(problem) {
    const fits = (point) => point.length === problem.columns && violation(problem, point) <= SATISFIES;
    return this.#points.filter(fits).sort((a, b) => costOf(problem, a) - costOf(problem, b))[0];
  }

  #witness(problem) {
    if (!this.#witnesses.has(problem)) this.#witnesses.set(problem, this.#bestOf(problem));
    return this.#witnesses.get(problem);
  }

  /** The solution that a store or a domain has to keep. A row (a `reason` of 0 or more) has to keep any. */
  #wanted(region, reason = IMPLIED) {
    const point = this.#witness(region.problem);
    if (reason >= 0) return point;
    const node = this.#nodes.get(region);
    if (node) return node.sound && point === this.#wanted(node.store) ? point : undefined;
    return region.nonlinear || this.#released.has(region) ? undefined : point;
  }

  presolving({ problem, lower, upper }, reductions) {
    const within = { ...problem, lower, upper };
    const point = this.#bestOf(within);
    const address = reductions.watchPoint(point?.length ?? 0, point ? costOf(problem, point) : 0);
    if (point) new Float64Array(reductions.memory.buffer, address, point.length).set(point);
    this.#presolve = point && { within, point, reductions, address };
  }

  presolved(result) {
    if (!this.#presolve) return;
    const { within, point, reductions, address } = this.#presolve;
    this.checks.presolve++;
    const fault = textAt(reductions.memory, reductions.watchFault());
    const moved = new Float64Array(reductions.memory.buffer, address, point.length).slice();
    reductions.watchPoint(0, 0);
    if (fault) this.#fail(`in presolve, ${fault}`);
    if (result === "infeasible") this.#fail("presolve calls the problem infeasible");
    const carried = offTheClock(() => project(result.map, moved));
    const back = offTheClock(() => restore(result.map, carried));
    if (Math.max(violation(result.problem, carried), violation(within, back)) > 2 * TOLERANCE) {
      this.#fail("it does not come through presolve and back");
    }
    const cost = costOf(within, point);
    if (Math.max(costOf(result.problem, carried), costOf(within, back)) > cost + slack(cost)) {
      this.#fail("it comes through presolve or back with a worse objective");
    }
    const isKnown = (other) => other.length === carried.length && other.every((x, j) => x === carried[j]);
    if (!this.#points.some(isKnown)) this.#points.push(carried);
  }

  cut(problem, { index, value }, side) {
    const point = this.#witness(problem);
    if (!point) return;
    this.checks.cut++;
    const sum = value.reduce((total, a, k) => total + a * point[index[k]], 0);
    if (sum > side + slack(side)) this.#fail(`a cut has it at ${sum}, above its side of ${side}`);
  }

  symmetry(problem, image) {
    const point = this.#witness(problem);
    if (!point) return;
    const moved = new Float64Array(point.length);
    for (const [j, value] of point.entries()) moved[image[j]] = value;
    const cost = costOf(problem, point);
    if (violation(problem, moved) > TOLERANCE || Math.abs(costOf(problem, moved) - cost) > slack(cost)) {
      this.#fail("a symmetry takes it to no solution of the same cost");
    }
  }

  bound(region, bound, value, reason) {
    const point = reason !== DECISION && this.#wanted(region, reason);
    if (!point) return;
    this.checks.bound++;
    if (keeps(point, bound, value) || !holds(region, point)) return;
    // Outside a tree or a walk, a bound with no reason is the owner's assumption.
    if (reason === IMPLIED && !this.#nodes.has(region)) this.#released.add(region);
    else
      this.#fail(
        `column ${bound >> 1} is ${point[bound >> 1]}, and its ${bound & 1 ? "upper" : "lower"} bound ${value}`,
      );
  }

  conflict(region, reason) {
    const point = this.#wanted(region, reason);
    if (point && holds(region, point)) this.#fail(`row ${reason >> 1} is called a conflict`);
  }

  propagating(region) {
    const point = this.#wanted(region);
    this.#inside = point && holds(region, point) ? point : undefined;
  }

  propagated(region, isConsistent) {
    if (!this.#inside) return;
    this.checks.bound++;
    if (!isConsistent) this.#fail("a region that holds it is called a conflict");
    if (!holds(region, this.#inside)) this.#fail("propagation has moved a lower or upper bound past it");
  }

  nogood(region, { index, value }, count) {
    const point = this.#wanted(region);
    if (!point) return;
    this.checks.nogood++;
    if (index.subarray(0, count).every((bound, k) => keeps(point, bound, value[k]))) {
      this.#fail("it meets every condition of a conflict");
    }
  }

  node(node) {
    this.#nodes.set(node.domain, node);
  }

  cutoff(store, cutoff) {
    const point = this.#wanted(store);
    if (point && cutoff < costOf(store.problem, point) + SATISFIES * Math.abs(cutoff)) this.#released.add(store);
  }

  closed(domain, node, dropped) {
    const point = this.#wanted(domain);
    if (!point) return;
    this.checks.closed++;
    for (let { bound, value, restrictions, parent } = node; parent; { bound, value, restrictions, parent } = parent) {
      const within = ([j, lower, upper]) => keeps(point, 2 * j, lower) && keeps(point, 2 * j + 1, upper);
      if (!(restrictions?.every(within) ?? keeps(point, bound, value))) return;
    }
    // A leaf that has just given this solution, or one as good, has moved the cutoff or counts as dropped.
    const cost = costOf(domain.problem, point);
    if (dropped > cost + slack(cost)) this.#fail(`it lies in a node that is pruned at depth ${node.depth}`);
  }

  within(problem, box, cutoff, column, lower, upper) {
    const point = this.#witness(problem);
    if (!point || costOf(problem, point) > cutoff) return;
    this.checks.within++;
    const isInside = (x, j) =>
      !problem.integer[j] || (keeps(point, 2 * j, box.lower[j]) && x <= box.upper[j] + slack(x));
    if (!point.every(isInside)) return;
    if (column === undefined) this.#fail("it lies in a node that is closed");
    if (point[column] < lower - TOLERANCE || point[column] > upper + TOLERANCE) {
      this.#fail(`column ${column} is ${point[column]}, and is held from ${lower} to ${upper}`);
    }
  }

  narrowed(store, column, lower, upper) {
    const point = this.#wanted(store);
    if (!point) return;
    this.checks.narrowed++;
    if (point[column] < lower - TOLERANCE || point[column] > upper + TOLERANCE) {
      this.#fail(`column ${column} is ${point[column]}, and is held from ${lower} to ${upper} for good`);
    }
  }

  proved(store, bound) {
    const point = !store.nonlinear && this.#witness(store.problem);
    if (!point) return;
    this.checks.proved++;
    const cost = costOf(store.problem, point);
    if (bound > cost + slack(cost)) this.#fail(`its objective is ${cost}, and the bound ${bound}`);
  }
}

/**
 * Runs `act` with these solutions watching, and returns its result and the counts of checks. It throws the first fault,
 * even if the solver caught that.
 */
export async function watching(points, act, label = "") {
  const watcher = new Watcher(points, label);
  arm(watcher);
  try {
    const result = await act();
    if (watcher.fault) throw watcher.fault;
    return { result, checks: watcher.checks };
  } finally {
    arm(undefined);
  }
}
