import type { byte } from "../../../model/portable.ts";

/** How a solve ends, in the order of `LP_STATUSES`. */
export const OPTIMAL = 0;
export const INFEASIBLE = 1;
export const CUTOFF = 2;
export const UNBOUNDED = 3;
export const LIMIT = 4;
export const FAILED = 5;
/** An iteration can also end with a move, or with nothing moved but a new factorization or new values. */
export const MOVED = 6;
export const RETRY = 7;

/** A variable's status in a basis, with HiGHS's numbers. A row's status is that of its activity. */
export const AT_LOWER: byte = 0;
export const BASIC: byte = 1;
export const AT_UPPER: byte = 2;
