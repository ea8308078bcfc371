// What the searches in WebAssembly and their host say to each other.

export enum StyleKind {
  Chains,
  Jumps,
  Exchanges,
  Repairs,
}

/** How a plan is made. The first four need no guide. */
export enum Rule {
  AsWritten,
  CheapSide,
  CheapChoices,
  Chance,
  /** Rounds a fractional guide, starting with the variables that it holds highest. Values beyond a bound rank further. */
  Rounding,
  /** The same, by chance: a variable is rounded up about as often as its fraction says. */
  Drawing,
  /** Follows a solution in a random order, so that a dive held below its objective stays near it. */
  Near,
  /** The same, but what has a cost goes first, and to its cheap side (Nadel's optimistic polarity). */
  Hopeful,
}

export enum DiveState {
  Running,
  /** Every integer has a value, and propagation has nothing against them. */
  Assigned,
  GaveUp,
  /** No point is feasible, or with a cap, none is within it. */
  Exhausted,
}

/** What a dead end does to a dive, beside teaching it a nogood. */
export enum Manner {
  /** Nothing: it keeps to its plan. */
  Steady,
  /** It keeps to its plan too, but takes back one level where a far jump would undo much (Nadel and Ryvchin). */
  Hasty,
  /** Its variables are decided first from then on. */
  Adapting,
  /** That, and each variable aims for the value that it last had, and the dive restarts now and then. */
  Roaming,
}
