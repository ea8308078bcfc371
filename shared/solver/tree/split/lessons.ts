// What a tree has learnt of branching, for whoever takes a part of it. It guides that search, and proves nothing.
import { Pseudocosts } from "../pseudocosts.ts";

/** So many of the best known bounds go with a subtree, which keeps its message small. */
const MOST = 1000;

/** In pairs: a bound of the shared problem, numbered as in `Domain`, and its pseudocost. */
export type Lessons = Float64Array;

/** `shared` gives a bound's number in the shared problem. */
export function lessonsOf(pseudocosts: Pseudocosts, shared: (bound: number) => number): Lessons {
  const { count } = pseudocosts;
  const known = [...count.keys()].filter((bound) => count[bound] > 0).sort((a, b) => count[b] - count[a]);
  return Float64Array.from(known.slice(0, MOST).flatMap((bound) => [shared(bound), pseudocosts.rate(bound)]));
}

/** For a problem that has these of the shared problem's `columns`. */
export function pseudocostsOf(lessons: Lessons, columns: number, kept: Int32Array): Pseudocosts {
  const pseudocosts = new Pseudocosts(columns);
  for (let k = 0; k < lessons.length; k += 2) pseudocosts.record(lessons[k], lessons[k + 1], 1);
  return pseudocosts.carriedTo(kept);
}
