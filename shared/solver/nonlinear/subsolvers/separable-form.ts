import type { Context, Subsolver } from "../../core/subsolver.ts";
import { Approximation } from "../outer/approximation.ts";

const SHARE = 10;

/** Writes a convex quadratic as a sum of squares, for the provers on tangents. A dense matrix takes many turns. */
export function separableForm(context: Context): Subsolver {
  const approximation = context.shared(Approximation);
  return {
    name: "separable-form",
    share: () => (approximation.isPossible() && !approximation.isReady() ? SHARE : 0),
    run: () => approximation.prepare(),
  };
}
