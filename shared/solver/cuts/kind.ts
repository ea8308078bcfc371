/** The separators, in the order in which they run. */
export enum Kind {
  ImpliedBounds,
  Cliques,
  CutSets,
  Aggregations,
  ZeroHalves,
  Gomory,
  Count,
}
