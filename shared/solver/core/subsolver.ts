// The one kind of thing that a search is made of. After CP-SAT's subsolvers (Perron and Didier).
import { now } from "./clock.ts";
import type { Random } from "./random.ts";
import type { Store } from "./store.ts";

/** One way to better solutions or bounds, which works in turns. */
export interface Subsolver {
  readonly name: string;
  /** The work that it counts as having had when it becomes ready, where that is not the usual. */
  readonly entry?: number;
  readonly needsHighs?: boolean;
  /** Its claim on the work, before what it has earned. 0 while it is not ready. */
  share(): number;
  /** Works until about the turn's end. It may move that, where its work cannot be cut short. */
  run(): void;
}

/** Makes a subsolver. That must cost next to nothing: what it needs, it builds on its first turn. */
export type Recipe = (context: Context) => Subsolver;

/** The line-ups that a heuristic may ask for: a tree, a tree after cuts, the searches that need no LP, or no tree. */
export type SmallLineUp = "tree" | "cuts" | "local" | "heuristics";

export interface Search {
  /** Gives turns until the store has stopped or `done` says so. False where no subsolver has anything left to try. */
  run(done?: () => boolean): boolean;
  /** Ends it, and gives back what its subsolvers have borrowed. */
  release(): void;
}

/** The portfolio, for a heuristic's smaller problems. */
export interface Portfolio {
  open(store: Store, lineUp: SmallLineUp): Search;
  /** All of the method `auto`, from presolve on, until the store stops. */
  solve(store: Store): void;
  /** The same, as a search that can be left and taken up again. */
  begin(store: Store): Search;
}

/** What the subsolvers of one search are handed. */
export class Context {
  readonly random: Random;
  /** When the running subsolver's turn ends. */
  until = 0.5;
  private readonly tools = new Map<unknown, unknown>();

  constructor(
    readonly store: Store,
    readonly portfolio: Portfolio,
  ) {
    this.random = store.settings.random;
  }

  readonly interrupted = (): boolean => now() > this.until || this.store.stopped();

  /** A tool of which several subsolvers need one copy between them. It is made on first use. */
  shared<Tool>(Kind: new (context: Context) => Tool): Tool {
    if (!this.tools.has(Kind)) this.tools.set(Kind, new Kind(this));
    return this.tools.get(Kind) as Tool;
  }

  /** For the end of the search: what gives back the instances of WebAssembly that its subsolvers hold. */
  readonly releases: (() => void)[] = [];
}
