import type { Store } from "../../core/store.ts";
import { Simplex } from "../simplex/simplex.ts";
import { type Entrant, rootOf, type Verdict } from "./entrant.ts";

/** After numerical trouble it starts once more, from the basis of the logicals. */
const ATTEMPTS = 2;

/** The dual simplex method, from the store's basis. */
export class BySimplex implements Entrant {
  private simplex: Simplex | undefined;
  private failures = 0;

  constructor(private readonly store: Store) {}

  share(): number {
    return 1;
  }

  run(interrupted: () => boolean): Verdict | undefined {
    const { store } = this;
    this.simplex ??= new Simplex(store.problem, this.failures === 0 ? store.relaxation.basis : undefined);
    const { simplex } = this;
    simplex.interrupted = interrupted;
    const before = simplex.tableau.pivots;
    const status = simplex.solve();
    store.settings.counts.lpIterations += simplex.tableau.pivots - before;
    store.relaxation = { ...store.relaxation, basis: simplex.getBasis() };
    if (status === "limit") return undefined;
    const root = status === "optimal" ? rootOf(simplex) : undefined;
    this.release();
    return status === "failed" && ++this.failures < ATTEMPTS ? undefined : { status, root };
  }

  release(): void {
    this.simplex?.release();
    this.simplex = undefined;
  }
}
