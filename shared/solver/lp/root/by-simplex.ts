import { Simplex } from "../simplex/simplex.ts";
import type { Entrant, Standings, Verdict } from "./entrant.ts";

/** After numerical trouble it starts once more, from the basis of the logicals. */
const ATTEMPTS = 2;
/** Its claim. Where there are integers, it has to hold its own against the rough points that rounding wants. */
const SHARES = { whole: 1, relaxation: 2.2 };

/** The dual simplex method, from the store's basis. */
export class BySimplex implements Entrant {
  private simplex: Simplex | undefined;
  private failures = 0;

  constructor(private readonly standings: Standings) {}

  share(): number {
    if (this.failures >= ATTEMPTS) return 0;
    return this.standings.isWhole ? SHARES.whole : SHARES.relaxation;
  }

  run(interrupted: () => boolean): Verdict | undefined {
    const { store } = this.standings;
    this.simplex ??= new Simplex(store.problem, this.failures === 0 ? store.relaxation.basis : undefined);
    const verdict = this.standings.turnOf(this.simplex, interrupted);
    store.relaxation = { ...store.relaxation, basis: this.simplex.getBasis() };
    if (verdict?.status !== "failed") return verdict;
    this.release();
    this.failures++;
    return undefined;
  }

  release(): void {
    this.simplex?.release();
    this.simplex = undefined;
  }
}
