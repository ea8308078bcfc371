// Lemke's method in exact arithmetic, with fraction-free pivots (Edmonds) and the lexicographic rule against cycles.

/**
 * For a positive semidefinite M, a z ≥ 0 with w = M z + q ≥ 0 and z·w = 0, as numerators over one denominator. Nothing
 * if there is none.
 */
export function solveComplementarity(
  matrix: bigint[][],
  q: bigint[],
): { z: bigint[]; denominator: bigint } | undefined {
  const size = q.length;
  // The columns are q, w, z and the artificial variable.
  const artificial = 2 * size + 1;
  const table = matrix.map((row, i) => [q[i], ...q.map((_, k) => BigInt(k === i)), ...row.map((entry) => -entry), -1n]);
  const basic = q.map((_, i) => 1 + i);
  let denominator = 1n;
  const solution = () => ({ z: q.map((_, k) => table[basic.indexOf(1 + size + k)]?.[0] ?? 0n), denominator });
  if (q.every((side) => side >= 0n)) return solution();

  const leastRow = (divisor: (row: bigint[]) => bigint): number => {
    let least = -1;
    for (const [i, row] of table.entries()) {
      if (divisor(row) <= 0n) continue;
      const other = table[least];
      let difference = other ? 0n : -1n;
      for (let k = 0; difference === 0n; k++) difference = row[k] * divisor(other) - other[k] * divisor(row);
      if (difference < 0n) least = i;
    }
    return least;
  };
  for (
    let entering = artificial, position = leastRow(() => 1n);
    position >= 0;
    position = leastRow((row) => row[entering])
  ) {
    if (table[position][entering] < 0n) table[position] = table[position].map((entry) => -entry);
    const pivotRow = table[position];
    const pivot = pivotRow[entering];
    for (const [i, row] of table.entries()) {
      if (i !== position) table[i] = row.map((entry, k) => (entry * pivot - row[entering] * pivotRow[k]) / denominator);
    }
    denominator = pivot;
    const leaving = basic[position];
    basic[position] = entering;
    if (leaving === artificial) return solution();
    entering = leaving > size ? leaving - size : leaving + size;
  }
  return undefined;
}
