// What a question is handed: a way to solve models derived from the user's, the limits, and someone to tell.
import type { Warning } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { now } from "../core/clock.ts";
import type { Solution } from "../core/findings.ts";
import type { Options } from "../core/options.ts";
import type { MayLoad } from "../lp/highs.ts";
import type { Answers } from "./answers.ts";

export type Limit = "work-limit" | "stopped";

/** How a solve ended. Objectives are in the minimising sense. */
export interface Outcome {
  readonly status: "optimal" | "feasible" | "infeasible" | "unbounded" | "no-solution";
  readonly best?: Solution;
  readonly bound: number;
  /** The solutions that it met on its way, where the options ask for several. */
  readonly met: readonly Solution[];
  /** What cut it short. */
  readonly limit?: Limit;
}

export interface Request {
  readonly budget: Budget;
  /** Once it has a solution, the search ends at this share of the budget. */
  readonly share?: number;
  /** Used if it passes the checker. */
  readonly start?: Float64Array;
  /** Proved already, in the minimising sense. */
  readonly bound?: number;
  /** Whether any solution will do. */
  readonly any?: boolean;
  /** Hears each better solution. */
  found?(values: Float64Array): void;
}

export interface Desk {
  readonly options: Options;
  /** The whole solver. Its work is entered in the result under `purpose`. */
  solve(purpose: string, model: Model, request: Request): MayLoad<Outcome>;
  /** Enters other work in the result: that since the clock read `began`. */
  account(purpose: string, began: number): void;
  /** What is told replaces what was told of the same thing, and outlasts a cancellation. */
  tell(answers: Answers): void;
  warn(warning: Warning): void;
  /** Takes a solution of the user's model that beats the search's. */
  improve(solution: Solution, foundBy: string): void;
}

/** What is left of the work limit and of the time limit. Both ends are in milliseconds. */
export class Budget {
  constructor(
    private readonly wallClock: () => number,
    private readonly ends: { readonly work: number; readonly wall: number },
    private readonly cancelled: () => boolean,
  ) {}

  /** Which limit has been reached, if any. */
  reached(): Limit | undefined {
    if (now() >= this.ends.work) return "work-limit";
    return this.wallClock() >= this.ends.wall || this.cancelled() ? "stopped" : undefined;
  }

  readonly over = (): boolean => this.reached() !== undefined;

  /** So much of what is left. */
  share(share: number): Budget {
    const part = (from: number, to: number) => Math.min(to, from + share * (to - from));
    const ends = { work: part(now(), this.ends.work), wall: part(this.wallClock(), this.ends.wall) };
    return new Budget(this.wallClock, ends, this.cancelled);
  }

  /** No more than so much work from now. */
  upTo(milliseconds: number): Budget {
    const ends = { ...this.ends, work: Math.min(this.ends.work, now() + milliseconds) };
    return new Budget(this.wallClock, ends, this.cancelled);
  }
}
