// Stands in for the functions of shared/solver/core/tally.ts in AssemblyScript. The build puts `Work` before it.
const TALLY = memory.data(8 * Work.Kinds, 8);

@inline
export function charge(kind: i32, amount: f64): void {
  store<f64>(TALLY + 8 * kind, load<f64>(TALLY + 8 * kind) + amount);
}

export function tally(): usize {
  return TALLY;
}
