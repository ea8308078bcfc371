import type { Method } from "../../lp/root/race.ts";

/** From so many workers on, some can be spared for one task alone. */
export const MANY = 4;

/** From so many workers on, these take a method for the relaxation off the first. */
const RACERS: readonly { worker: number; from: number; method: Method }[] = [
  { worker: 1, from: 2, method: "first-order" },
  { worker: 2, from: MANY, method: "barrier" },
];

export function racersOf(workers: number): typeof RACERS {
  return RACERS.filter(({ from }) => workers >= from);
}
