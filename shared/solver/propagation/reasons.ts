/** Why a bound holds. A reason that is none of these is a half-row. */
export const DECISION = -1;
/** It follows from the decisions so far, in a way that was not kept. */
export const IMPLIED = -2;
/** `NOGOOD - k` is nogood `k`. */
export const NOGOOD = -3;
