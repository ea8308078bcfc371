// What the WebAssembly module exports, in AssemblyScript: shared/solver/heuristics/local/instance.ts has the same in
// TypeScript. An instance holds one problem and any number of searches on it, which its host knows by their addresses.
import { Random } from "../../../shared/solver/core/random";
import { Diver } from "../../../shared/solver/heuristics/local/diver";
import { Holder } from "../../../shared/solver/heuristics/local/holder";
import { Layout } from "../../../shared/solver/heuristics/local/layout";
import { Plan } from "../../../shared/solver/heuristics/local/plans";
import { LocalSearch } from "../../../shared/solver/heuristics/local/search";
import { SoftPoint } from "../../../shared/solver/heuristics/local/soft-point";
import { costOf, leastLocked, rowsHold, snap } from "../../../shared/solver/heuristics/local/sums";
import { Rule } from "../../../shared/solver/heuristics/local/terms";
import { Lp } from "../../../shared/solver/lp/simplex/lp";
import { arraysOf } from "./addresses";

export { tally } from "../../../shared/solver/core/tally";

type Values = StaticArray<f64>;

let lp = changetype<Lp>(0);
let random = changetype<Random>(0);
let values = changetype<Values>(0);
let layout = changetype<Layout>(0);
let plan = changetype<Plan>(0);

export function allocate(columns: i32, rows: i32, nonzeros: i32, offset: f64, seed: f64): usize {
  heap.reset();
  lp = new Lp(columns, rows, nonzeros, offset);
  random = new Random(seed);
  values = new StaticArray<f64>(columns);
  layout = changetype<Layout>(0);
  plan = changetype<Plan>(0);
  return arraysOf(lp);
}

export function given(): Values { return values; }
export function isWanted(point: Values, target: f64): boolean { return costOf(lp, point) <= target && rowsHold(lp, point); }

export function createSearch(kind: i32): LocalSearch {
  if (changetype<usize>(layout) == 0) layout = new Layout(lp);
  return new LocalSearch(layout, random, kind);
}

export function moveTo(search: LocalSearch): void {
  snap(lp, values);
  search.moveTo(values);
}

export function giveLeastLocked(): void { leastLocked(lp, values); }
export function pointOf(search: LocalSearch): Values { return search.point.values; }
export function bestOf(search: LocalSearch): Values { return search.best; }
export function search(search: LocalSearch, work: f64, target: f64, least: f64): boolean { return search.advance(work, target, least); }
export function isUnreported(search: LocalSearch): boolean { return search.unreported; }
export function reported(search: LocalSearch, accepted: boolean): void { search.reported(accepted); }

export function createDiver(capped: boolean): Diver { return new Diver(lp, capped); }
export function endOf(diver: Diver): Values { return diver.values; }
export function begin(diver: Diver, manner: i32, patience: f64, finishes: boolean, target: f64): void { diver.begin(manner, patience, finishes, target); }
export function dive(diver: Diver, work: f64): i32 { return diver.advance(work); }

export function follow(diver: Diver, rule: i32, order: boolean): void {
  if (changetype<usize>(plan) == 0) plan = new Plan(lp, random);
  if (rule >= Rule.Near) snap(lp, values);
  plan.make(rule, values);
  diver.follow(plan, order);
}

export function createHolder(): Holder { return new Holder(lp); }
export function orderOf(holder: Holder): StaticArray<i32> { return holder.order; }
export function lowerOf(holder: Holder): Values { return holder.domain.lower; }
export function upperOf(holder: Holder): Values { return holder.domain.upper; }
export function hold(holder: Holder, count: i32): void { holder.hold(values, count); }

export function createSoftPoint(): SoftPoint { return new SoftPoint(lp); }
export function wishedOf(point: SoftPoint): Values { return point.wished; }
export function roundingOf(point: SoftPoint): Values { return point.best; }
export function bestViolations(point: SoftPoint): f64 { return point.bestViolations; }
export function bestCost(point: SoftPoint): f64 { return point.bestCost; }
export function forgetBest(point: SoftPoint): void { point.forgetBest(); }

export function sweep(point: SoftPoint, costs: f64, rate: f64, pull: f64): boolean {
  point.weighCosts(costs);
  point.updateMultipliers(rate);
  point.sweep(pull);
  return point.violations > 0 || point.moved > 0;
}
