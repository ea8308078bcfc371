import type { Method } from "../../lp/root/race.ts";

/** From so many workers on, some can be spared for one task alone. */
export const MANY = 4;

/** The workers that take methods for the relaxation off the first, which keeps the simplex method. */
export function racersOf(workers: number): readonly number[] {
  return [1, 2].filter((worker) => worker < workers && methodsOf(worker, workers).length > 0);
}

export function methodsOf(worker: number, workers: number): readonly Method[] {
  if (worker === 1) return workers < MANY ? ["first-order", "barrier"] : ["first-order"];
  return worker === 2 && workers >= MANY ? ["barrier"] : [];
}
