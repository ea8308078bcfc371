import type { Problem } from "../core/problem.ts";
import type { Context } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { BasisStatus } from "../lp/simplex/simplex.ts";
import type { Presolved } from "../presolve/presolve.ts";

/** The basis from which a sub-MIP's LP starts: the root's, or until there is one, what earlier sub-MIPs have left. */
export class WarmBasis {
  private own: Uint8Array | undefined = undefined;

  constructor(private readonly context: Context) {}

  /** For a part of the store's problem, or of its root's. */
  read(whole: Problem, { map, rowOrigins }: Presolved): Uint8Array | undefined {
    const { root, plainRoot } = this.context.store;
    const statuses = root ? [root, plainRoot].find((each) => each?.problem === whole)?.basis : this.own;
    if (!statuses || !rowOrigins) return undefined;
    const { columns } = map;
    const basis = new Uint8Array(columns.length + rowOrigins.length);
    for (let k = 0; k < columns.length; k++) basis[k] = statuses[columns[k]];
    for (let k = 0; k < rowOrigins.length; k++) basis[columns.length + k] = statuses[whole.columns + rowOrigins[k]];
    charge(Work.Copy, 2 * basis.length);
    return basis;
  }

  write({ map, rowOrigins }: Presolved, basis: Uint8Array | undefined): void {
    const { root, problem } = this.context.store;
    if (root || !basis || !rowOrigins) return;
    const { columns } = map;
    this.own ??= new Uint8Array(problem.columns + problem.rows)
      .fill(BasisStatus.lower)
      .fill(BasisStatus.basic, problem.columns);
    for (let k = 0; k < columns.length; k++) this.own[columns[k]] = basis[k];
    for (let k = 0; k < rowOrigins.length; k++) this.own[problem.columns + rowOrigins[k]] = basis[columns.length + k];
  }
}
