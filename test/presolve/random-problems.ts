import { transpose } from "../../shared/model/sparse.ts";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";

/** A problem from columns `{ cost, lower, upper, integer }` and rows `{ terms: [[column, value]], lower, upper }`. */
export function problemOf(columns, rows, offset = 0) {
  const start = [0];
  for (const row of rows) start.push(start.at(-1) + row.terms.length);
  const terms = rows.flatMap((row) => row.terms);
  const byRow = {
    start: Int32Array.from(start),
    index: Int32Array.from(terms, ([column]) => column),
    value: Float64Array.from(terms, ([, value]) => value),
  };
  return createProblem({
    offset,
    cost: Float64Array.from(columns, (column) => column.cost ?? 0),
    lower: Float64Array.from(columns, (column) => column.lower ?? 0),
    upper: Float64Array.from(columns, (column) => column.upper ?? Infinity),
    integer: Uint8Array.from(columns, (column) => (column.integer ? 1 : 0)),
    rowLower: Float64Array.from(rows, (row) => row.lower ?? -Infinity),
    rowUpper: Float64Array.from(rows, (row) => row.upper ?? Infinity),
    byColumn: transpose(byRow, columns.length),
  });
}

/**
 * A small problem made of the structures that presolve and cuts look for. Most rows are built to hold at a hidden
 * point (`hidden`), so that most problems are feasible. `integers` has only bounded integers, and can be enumerated; `mixed` adds
 * continuous columns; `open` also leaves out bounds.
 */
export function randomProblem(seed, kind, size = 8) {
  const random = new Random(seed);
  const between = (least, most) => least + random.below(most - least + 1);
  const pick = (items) => items[random.below(items.length)];
  const chance = (share) => random.next() < share;
  const binaryShare = pick([0.2, 0.6, 1]);
  const makeColumn = () => {
    const cost = chance(0.25) ? 0 : between(-6, 6);
    if (chance(binaryShare)) return { cost, lower: 0, upper: 1, integer: true, at: between(0, 2) >> 1 };
    const integer = kind === "integers" || chance(0.3);
    const lower = chance(0.6) ? 0 : between(-3, 2);
    const upper = lower + between(0, kind === "integers" ? 3 : 9);
    const at = integer ? between(lower, upper) : between(2 * lower, 2 * upper) / 2;
    const open = (share) => kind === "open" && chance(share);
    return { cost, lower: open(0.25) ? -Infinity : lower, upper: open(0.5) ? Infinity : upper, integer, at };
  };
  const columns = Array.from({ length: between(size >> 1, size) }, makeColumn);
  const choose = (count, wanted = () => true) => {
    const order = Int32Array.from(columns.keys()).filter((j) => wanted(columns[j]));
    random.shuffle(order);
    return [...order.slice(0, count)];
  };
  const isBinary = (column) => column.integer && column.lower === 0 && column.upper === 1;
  const sumOf = (terms) => terms.reduce((sum, [j, value]) => sum + value * columns[j].at, 0);
  const rows = [];
  const addAround = (terms, shape = pick(["below", "below", "above", "above", "equal", "range"])) => {
    const sum = sumOf(terms) + (chance(0.02) ? between(-3, 3) : 0);
    const slack = () => (shape === "equal" ? 0 : pick([0, 0.5, 1, 2, 3, 6]));
    rows.push({
      terms,
      lower: shape === "below" ? -Infinity : sum - slack(),
      upper: shape === "above" ? Infinity : sum + slack(),
    });
  };
  const addIfHeld = (row) => {
    const sum = sumOf(row.terms);
    if ((sum <= row.upper && sum >= row.lower) || chance(0.05)) rows.push(row);
  };
  const coefficient = () => pick([1, 1, 1, 2, 3, 4, 7, 0.5, 1.25]) * pick([1, 1, -1]);
  const addClique = (count, exact) => {
    const terms = choose(count, isBinary).map((j) => [j, chance(0.85) ? 1 : -1]);
    const side = 1 - terms.filter(([, value]) => value < 0).length;
    addIfHeld({ terms, lower: exact ? side : -Infinity, upper: side });
  };
  const structures = [
    () => addAround(choose(between(1, 6)).map((j) => [j, coefficient()])),
    () =>
      addAround(
        choose(between(3, size)).map((j) => [j, between(1, 12)]),
        "below",
      ),
    () =>
      addAround(
        choose(between(2, 3)).map((j) => [j, pick([1, -1, coefficient()])]),
        "equal",
      ),
    () => addAround(choose(between(2, 4)).map((j) => [j, 3 * between(1, 3)])),
    () => addClique(between(2, 4), chance(0.3)),
    () => [2, 2, 2].map((count) => addClique(count, false)),
    () => addIfHeld({ terms: choose(between(2, 4), isBinary).map((j) => [j, 1]), lower: 1, upper: Infinity }),
    () => {
      const [gate] = choose(1, isBinary);
      const flows = choose(between(1, 2)).filter((j) => j !== gate);
      if (gate === undefined) return;
      addIfHeld({ terms: [...flows.map((j) => [j, 1]), [gate, -pick([1, 3, 8, 100])]], lower: -Infinity, upper: 0 });
    },
    () => {
      const factor = coefficient();
      if (rows.length === 0) return;
      const terms = pick(rows).terms.map(([j, value]) => [j, factor * value]);
      const others = choose(pick([0, 0, 1, 2])).filter((j) => terms.every(([column]) => column !== j));
      addAround([...terms.slice(chance(0.2) ? 1 : 0), ...others.map((j) => [j, coefficient()])]);
    },
  ];
  const palette = Array.from({ length: between(2, 6) }, () => pick(structures));
  for (let count = between(size >> 2, size); count > 0; count--) pick(palette)();
  // Multiples of columns, and columns in one row.
  for (let count = between(0, 2); count > 0 && rows.length > 0; count--) {
    const twin = chance(0.5) ? random.below(columns.length) : -1;
    const factor = pick([1, 1, -1, 2, 0.5]);
    const j = columns.push(makeColumn()) - 1;
    for (const row of twin < 0 ? [pick(rows)] : rows) {
      const value = factor * (twin < 0 ? 1 : (row.terms.find(([column]) => column === twin)?.[1] ?? 0));
      if (value === 0) continue;
      row.terms.push([j, value]);
      row.lower += value * columns[j].at;
      row.upper += value * columns[j].at;
    }
  }
  return { ...problemOf(columns, rows, between(-5, 5)), hidden: Float64Array.from(columns, ({ at }) => at) };
}

/** Flows from node 0 to the other nodes' demands, over arcs that cost something to open. */
export function fixedChargeNetwork(seed, nodes) {
  const random = new Random(seed);
  const demands = Array.from({ length: nodes }, () => 1 + random.below(9));
  const total = demands.reduce((sum, demand) => sum + demand);
  const balances = demands.map((demand) => ({ terms: [], lower: demand, upper: demand }));
  const columns = [];
  const gates = [];
  for (let to = 1; to < nodes; to++) {
    for (const from of new Set([to - 1, random.below(nodes), random.below(nodes)])) {
      if (from === to) continue;
      const flow = columns.push({ cost: 1 + random.below(3) }) - 1;
      const gate = columns.push({ cost: 20 + random.below(60), upper: 1, integer: true }) - 1;
      const capacity = from === to - 1 ? total : 4.5 + random.below(total);
      balances[to].terms.push([flow, 1]);
      balances[from].terms.push([flow, -1]);
      gates.push({
        terms: [
          [flow, 1],
          [gate, -capacity],
        ],
        upper: 0,
      });
    }
  }
  return problemOf(columns, [...balances.slice(1), ...gates]);
}

/** The same problem in other units: each row and each continuous column times a factor of up to `10 ** digits` either way. */
export function rescaled(problem, seed, digits) {
  const random = new Random(seed);
  const factor = () => 10 ** (digits * (2 * random.next() - 1));
  const row = problem.rowLower.map(factor);
  const column = problem.cost.map((_, j) => (problem.integer[j] ? 1 : factor()));
  const { start, index } = problem.byColumn;
  const value = problem.byColumn.value.slice();
  for (let j = 0; j < problem.columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) value[p] *= row[index[p]] * column[j];
  }
  const scaled = createProblem({
    ...problem,
    cost: problem.cost.map((cost, j) => cost * column[j]),
    lower: problem.lower.map((bound, j) => bound / column[j]),
    upper: problem.upper.map((bound, j) => bound / column[j]),
    rowLower: problem.rowLower.map((side, i) => side * row[i]),
    rowUpper: problem.rowUpper.map((side, i) => side * row[i]),
    byColumn: { start, index, value },
  });
  return { ...scaled, hidden: problem.hidden?.map((x, j) => x / column[j]) };
}

/** Binaries in conflicts, choices, implications and covers: little for one row alone to reduce, and much for probing. */
export function conflictProblem(seed, size) {
  const random = new Random(seed);
  const columns = Array.from({ length: size }, () => ({ cost: random.below(12) - 8, upper: 1, integer: true }));
  const order = Int32Array.from(columns.keys());
  const rows = Array.from({ length: size + random.below(size) }, () => {
    random.shuffle(order);
    const kind = random.below(12);
    const count = kind < 7 ? 2 : 3 + random.below(2);
    const terms = [...order.slice(0, count)].map((j) => [j, random.below(8) === 0 ? -1 : 1]);
    const one = 1 - terms.filter(([, value]) => value < 0).length;
    if (kind === 11) return { terms: terms.map(([j]) => [j, 2 + random.below(6)]), upper: 7 + random.below(4) };
    return { terms, lower: kind >= 9 ? one : -Infinity, upper: kind === 9 ? Infinity : one };
  });
  return problemOf(columns, rows);
}

/** Dense rows around the middle of their ranges, which propagation alone sees little of. Some have no solution. */
export function tightProblem(seed, size = 7, rowCount = 5) {
  const random = new Random(seed);
  const columns = Array.from({ length: size }, () => ({ upper: 1 + random.below(3), integer: true }));
  const rows = Array.from({ length: rowCount }, () => {
    const terms = columns.map((_, j) => [j, random.below(11) - 5]).filter(([, a]) => a !== 0 && random.below(4) > 0);
    const middle = Math.round(terms.reduce((sum, [j, a]) => sum + (a * columns[j].upper) / 2, 0));
    return random.below(2) ? { terms, lower: middle, upper: middle + 1 } : { terms, upper: middle - 2 };
  });
  // Whole costs let the cutoff fall by a whole step.
  for (const column of columns) column.cost = seed % 2 ? random.below(19) - 9 : 18 * random.next() - 9;
  return problemOf(columns, rows);
}
