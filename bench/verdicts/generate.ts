// Random drafts of each family, and their disguises.
import { Random } from "../../shared/solver/core/random.ts";
import type { Column, Draft, Row } from "./draft.ts";

export const FAMILIES = ["lp", "mip", "qp", "miqp", "special", "big-m", "wide-lp", "wide-mip"] as const;
export type Family = (typeof FAMILIES)[number];

/** Enumeration tries every assignment, so there are at most this many integers. */
const MOST_INTEGERS = 4;

/** In the wide families, each coefficient is multiplied by a power of ten of its own, up to this one. */
const WIDEST = 7;

class Dice extends Random {
  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  chance(share: number): boolean {
    return this.next() < share;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const order = Int32Array.from(items.keys());
    this.shuffle(order);
    return Array.from(order, (k) => items[k]);
  }
}

function boundsAround(dice: Dice, value: number, integer: boolean): [number, number] {
  if (integer)
    return value >= 0 && value <= 1 && dice.chance(0.6) ? [0, 1] : [value - dice.below(3), value + dice.below(2)];
  const lower = dice.chance(0.2) ? -Infinity : value >= 0 && dice.chance(0.7) ? 0 : value - dice.below(5);
  return [lower, dice.chance(0.5) ? Infinity : value + dice.below(8)];
}

/** Most rows hold at a hidden point, many of them exactly, which makes for degenerate vertices. */
function rowAround(dice: Dice, id: number, activity: number): Row {
  const centre = activity + (dice.chance(0.12) ? dice.between(-15, 15) : 0);
  const room = () => (dice.chance(0.4) ? 0 : dice.below(12));
  const [lower, upper] = [
    [centre, centre],
    [centre - room(), centre + room()],
    [centre - room(), Infinity],
    [centre - room(), Infinity],
    [-Infinity, centre + room()],
    [-Infinity, centre + room()],
  ][dice.below(6)];
  return { id, lower, upper, power: 0 };
}

/** Ties continuous variables to binaries by a big M, and gives others a bound that stands for "no limit". */
function withBigM(dice: Dice, draft: Draft): Draft {
  const [columns, rows] = [[...draft.columns], [...draft.rows]];
  for (const [j, column] of draft.columns.entries()) {
    if (column.integer) continue;
    const large = 10 ** dice.between(3, 10);
    if (dice.chance(0.3)) columns[j] = { ...column, upper: Math.min(large, column.upper) };
    else if (columns.filter(({ integer }) => integer).length <= MOST_INTEGERS) {
      const id = rows.length;
      rows.push({ id, lower: -Infinity, upper: 0, power: 0 });
      columns[j] = { ...column, entries: { ...column.entries, [id]: 1 } };
      columns.push({
        ...column,
        cost: dice.between(1, 30),
        lower: 0,
        upper: 1,
        integer: true,
        entries: { [id]: -large },
      });
    }
  }
  return { ...draft, columns, rows };
}

function withSpecial(dice: Dice, draft: Draft): Draft {
  const free = dice.shuffled(draft.rows);
  const hasSet = dice.chance(0.5);
  const columns = draft.columns.map((column, j): Column => {
    if (column.integer && column.lower === 0 && column.upper === 1) {
      const row = dice.chance(0.7) ? free.pop() : undefined;
      return row ? { ...column, switches: { [row.id]: dice.chance(0.7) ? 1 : 0 } } : column;
    }
    if (hasSet && dice.chance(0.6)) return { ...column, weight: j + 1 };
    if (!dice.chance(0.35)) return column;
    const lower = dice.between(1, 4);
    return {
      ...column,
      semi: true,
      lower,
      upper: !column.integer && dice.chance(0.3) ? Infinity : lower + dice.below(4),
    };
  });
  return { ...draft, columns };
}

/** The same seed gives the same draft. */
export function generate(family: Family, seed: number): Draft {
  const dice = new Dice(seed);
  const continuous = family === "lp" || family === "qp" || family === "wide-lp";
  const count = dice.between(2, continuous ? 8 : 6);
  const rowCount = dice.between(1, continuous ? 7 : 5);
  const integers = continuous ? 0 : dice.between(family === "special" || family === "big-m" ? 0 : 1, MOST_INTEGERS);
  const curved = family === "qp" || family === "miqp" || (family === "special" && dice.chance(0.15));
  const rank = curved ? dice.between(1, count) : 0;
  const density = 0.35 + 0.55 * dice.next();
  const sparse = (largest: number) => (dice.chance(density) ? dice.between(-largest, largest) : 0);
  const wide = family === "wide-lp" || family === "wide-mip";
  const size = () => (wide && dice.chance(0.4) ? 10 ** dice.between(1, WIDEST) : 1);
  const point = Array.from({ length: count }, (_, j) => (j < integers ? dice.between(0, 2) : dice.between(-1, 6)));
  const columns = point.map((value, j): Column => {
    const [lower, upper] = boundsAround(dice, value, j < integers);
    const entries = Object.fromEntries(Array.from({ length: rowCount }, (_, i) => [i, sparse(9) * size()]));
    const factor = Array.from({ length: rank }, () => sparse(3));
    return {
      cost: dice.between(-9, 9) * size(),
      lower,
      upper,
      integer: j < integers,
      semi: false,
      entries,
      factor,
      switches: {},
      power: 0,
    };
  });
  const rows = Array.from({ length: rowCount }, (_, i) =>
    rowAround(
      dice,
      i,
      columns.reduce((sum, { entries }, j) => sum + entries[i] * point[j], 0),
    ),
  );
  const draft: Draft = { columns, rows, setType: dice.chance(0.5) ? 1 : 2, maximize: dice.chance(0.3), power: 0, wide };
  return family === "special" ? withSpecial(dice, draft) : family === "big-m" ? withBigM(dice, draft) : draft;
}

/** The same model in another order, with rows, continuous columns and costs scaled by up to ten to the power `reach`. */
export function disguise(draft: Draft, seed: number, reach: number): Draft {
  const dice = new Dice(seed);
  const share = dice.chance(0.5) ? 1 : 0.35;
  const power = () => (dice.chance(share) ? dice.between(-reach, reach) : 0);
  return {
    ...draft,
    power: power(),
    columns: dice.shuffled(draft.columns).map((column) => (column.integer ? column : { ...column, power: power() })),
    rows: dice.shuffled(draft.rows).map((row) => ({ ...row, power: power() })),
  };
}
