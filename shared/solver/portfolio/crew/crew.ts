// One worker's dealings with the others, and with its own later invocations.
import type { Store } from "../../core/store.ts";
import type { Recipe } from "../../core/subsolver.ts";
import type { Parcel } from "../../tree/split/shared-tree.ts";
import type { Plan } from "../search.ts";
import type { Bulletin } from "./bulletin.ts";
import { Exchange } from "./exchange.ts";

/** A subtree of the problem with this fingerprint. */
export interface Consignment extends Parcel {
  readonly problem: string;
}

/** What a worker has its host carry. Any of it may be lost, repeated or late. */
export type Outgoing =
  /** From the first worker, as soon as it has presolved. */
  | { readonly kind: "presolved"; readonly plan: Plan }
  /** The first worker's goes to all the others, as does any with news of the relaxation. The rest go to the first.
   * Others wait for one that is urgent. */
  | { readonly kind: "bulletin"; readonly bulletin: Bulletin; readonly isUrgent?: boolean }
  /** For the job's queue. */
  | { readonly kind: "subtrees"; readonly subtrees: readonly Consignment[] }
  /** Asks for one from that queue. */
  | { readonly kind: "idle" };

export type Incoming = Exclude<Outgoing, { kind: "idle" }>;

export class Crew {
  /** The first worker's presolved problem. */
  plan: Plan | undefined;
  /** The latest of each worker. */
  readonly bulletins = new Map<number, Bulletin>();
  readonly subtrees: Consignment[] = [];
  /** Whether news should wait. A better solution from elsewhere would waste the turn that is under way. */
  isBusy = false;
  /** Whether an extra worker has been heard from. */
  hasHelp = false;
  private exchange: Exchange | undefined;

  constructor(
    readonly workers: number,
    readonly send: (letter: Outgoing) => void,
  ) {}

  receive(letter: Incoming): void {
    if (letter.kind === "presolved") this.plan ??= letter.plan;
    else if (letter.kind === "bulletin") this.bulletins.set(letter.bulletin.worker, letter.bulletin);
    else this.subtrees.push(...letter.subtrees);
    this.hasHelp ||= letter.kind === "bulletin" && letter.bulletin.worker > 0;
  }

  lineUp(store: Store, recipes: readonly Recipe[]): readonly Recipe[] {
    this.exchange = new Exchange(this, store);
    return this.exchange.lineUp(recipes);
  }

  /** Leaves the tree as it stands to a later invocation. */
  leave(): void {
    this.exchange?.leave();
  }
}
