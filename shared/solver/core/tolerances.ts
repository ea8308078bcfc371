/** The rounding error of a sum, relative to the size of its terms. Some fifty times that of one addition. */
export const ROUNDING = 1e-14;

/** A solve's entries below this are rounding noise, and dropping them keeps vectors sparse. */
export const DROP = 1e-13;

/** How far a scaled variable may pass its bound: a tenth of what the checker allows. */
export const PRIMAL_TOLERANCE = 1e-7;

/** How far a scaled reduced cost may have the wrong sign. */
export const DUAL_TOLERANCE = 1e-7;

/** The least entry that a ratio test will pivot on. */
export const PIVOT_TOLERANCE = 1e-8;

/** How far a value may lie from a whole number and count as one: the checker's own tolerance. */
export const INTEGER_TOLERANCE = 1e-6;

/** How far a row may be broken and still count as holding: what the checker allows. */
export const ROW_TOLERANCE = 1e-6;
