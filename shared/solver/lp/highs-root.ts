import { now } from "../core/clock.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { basisOf, chargeHighs, HighsCallback, withHighsModel } from "./highs.ts";

/**
 * Solves the relaxation with HiGHS, as the paper does, before anything else runs. Only its basis is taken: the kernel
 * goes on from that, and gives the verdict.
 */
export function highsRoot({ store }: Context): Subsolver {
  const { problem } = store;
  let tried = store.relaxation.basis !== undefined;
  return {
    name: "highs-relaxation",
    entry: 0,
    needsHighs: true,
    share: () => Number(!tried),
    run() {
      const began = now();
      tried = true;
      const basis = withHighsModel(problem, (model) => {
        model.run({
          [HighsCallback.simplexInterrupt]: (event) => {
            chargeHighs(problem, 1);
            if (store.stopped()) event.interrupt();
          },
        });
        store.settings.counts.lpIterations += Math.max(0, Number(model.info.get("simplex_iteration_count")));
        return basisOf(model);
      });
      store.relaxation = { milliseconds: now() - began, basis };
    },
  };
}
