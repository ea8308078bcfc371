import { now } from "../../core/clock.ts";
import type { Approximate } from "../../core/findings.ts";
import { Simplex } from "../simplex/simplex.ts";
import type { Entrant, Standings, Verdict } from "./entrant.ts";

/** Its claim. It nearly always ends long before a simplex method that began from nothing. */
const SHARE = 12;
/** A point with this error is an optimum, which an LP returns if its crossover takes this long, or this share of all. */
const ACCURATE = 1e-7;
const PATIENCE = { milliseconds: 1000, ofRace: 0.2 };

/** From another method's point to a basis, and from there by the simplex method to an optimal one. */
export class ByCrossover implements Entrant {
  private simplex: Simplex | undefined;
  private from: Approximate | undefined;
  private spent = 0;
  private hasOffered = false;

  constructor(private readonly standings: Standings) {}

  share(): number {
    const { near } = this.standings;
    if (near !== this.from) return SHARE;
    // From a rough point, the rest is an ordinary solve, and may be a long one.
    const isRough = near !== undefined && near.error > ACCURATE;
    return this.simplex ? SHARE * (isRough ? (1 - this.spent / this.standings.spent) ** 2 : 1) : 0;
  }

  run(interrupted: () => boolean): Verdict | undefined {
    const { standings } = this;
    const { store } = standings;
    const near = standings.near as Approximate;
    const began = now();
    if (near !== this.from || !this.simplex) {
      this.release();
      this.simplex = new Simplex(store.problem);
      this.simplex.crossOverFrom(near);
      this.from = near;
    }
    const verdict = standings.turnOf(this.simplex, interrupted);
    this.spent += now() - began;
    if (verdict && verdict.status !== "failed") {
      store.relaxation = { ...store.relaxation, basis: this.simplex.getBasis() };
      return verdict;
    }
    if (verdict) this.release();
    const isLate = verdict || this.spent > Math.max(PATIENCE.milliseconds, PATIENCE.ofRace * standings.spent);
    if (!standings.isWhole || near.error > ACCURATE || !isLate || this.hasOffered) return undefined;
    this.hasOffered = true;
    return store.submit(near.values, "relaxation") === undefined ? undefined : { status: "optimal", optimum: near };
  }

  release(): void {
    this.simplex?.release();
    this.simplex = undefined;
  }
}
