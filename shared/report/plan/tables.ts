// A solution laid out as tables: a grid for a family that reads well as one, and otherwise a list.
import { type Family, familiesOf, groupBy, keyOf, labelsOf, type Member } from "./families.ts";
import { createOrdering, type Ordering } from "./order.ts";

export interface PlanTable {
  readonly title: string;
  readonly variables: number;
  readonly nonZero: number;
  /** The labels of the index that runs across a grid. A list has none, and one value in each row. */
  readonly across?: readonly string[];
  /** Which index that is, counted from 0. */
  readonly acrossAt?: number;
  /** A value is undefined where the model has no such variable. */
  readonly rows: readonly { readonly labels: readonly string[]; readonly values: readonly (number | undefined)[] }[];
  /** Whether the rows that hold only zeros are left out. */
  readonly trimmed: boolean;
}

export interface Plan {
  readonly tables: readonly PlanTable[];
  /** The titles of the families in which every variable is zero. */
  readonly unused: readonly string[];
  /** The variables that are in none of those, by their whole names. */
  readonly others?: PlanTable;
  /** Whether the model is so large that its zeros were passed over, as if it had no such variables. */
  readonly withoutZeros: boolean;
}

/** Laying out takes some 600 bytes a variable, in a function that also holds the model and the result. */
const MAX_VARIABLES = 500_000;

/** More tables than this are no longer an overview. The largest families get them. */
const MAX_TABLES = 24;

/** The weeks of a year still go across. */
const MAX_COLUMNS = 53;

/** This many columns are in sight at once. Past it, a shorter index goes across in place of the last. */
const EASY_COLUMNS = 14;

/** Up to this many rows, and this many cells, a table is taken in at a glance, zeros and all. */
const GLANCE = { rows: 15, cells: 200 };

/** A grid in which a smaller share of the cells has a variable is mostly holes. */
const MIN_FILLED = 0.4;

/** A large grid in which a smaller share of the cells is not zero reads better as a list of those that are. */
const MIN_NON_ZERO = 0.15;

function isUsed({ value }: Member): boolean {
  return value !== 0;
}

function counts({ title, members }: Family): Pick<PlanTable, "title" | "variables" | "nonZero"> {
  return { title, variables: members.length, nonZero: members.filter(isUsed).length };
}

function list(family: Family): PlanTable {
  const trimmed = family.members.length > GLANCE.rows && !family.members.every(isUsed);
  const shown = trimmed ? family.members.filter(isUsed) : family.members;
  const rows = shown.map(({ indices, value }) => ({ labels: indices, values: [value] }));
  return { ...counts(family), rows, trimmed };
}

function indexAcross(labels: readonly string[][]): number {
  const sizes = labels.map(({ length }) => length);
  const last = sizes.length - 1;
  if (sizes[last] > 1 && sizes[last] <= EASY_COLUMNS) return last;
  const several = sizes.filter((size) => size > 1);
  const easy = several.filter((size) => size <= EASY_COLUMNS);
  if (easy.length > 0) return sizes.lastIndexOf(Math.max(...easy));
  return sizes[last] > 1 && sizes[last] <= MAX_COLUMNS ? last : sizes.lastIndexOf(Math.min(...several));
}

function grid(family: Family, labels: readonly string[][]): PlanTable | undefined {
  const at = indexAcross(labels);
  const across = labels[at];
  if (labels.length < 2 || across.length > MAX_COLUMNS) return undefined;
  const all = groupBy(family.members, ({ indices }) => keyOf(indices.toSpliced(at, 1)));
  const lines = all.length > GLANCE.rows ? all.filter((line) => line.some(isUsed)) : all;
  const cells = lines.length * across.length;
  const sizes = counts(family);
  // With one variable in each row, the last index tells nothing apart.
  if (all.length === sizes.variables || sizes.variables < MIN_FILLED * all.length * across.length) return undefined;
  if (cells > GLANCE.cells && sizes.nonZero < MIN_NON_ZERO * cells) return undefined;
  const rows = lines.map((line) => {
    const values = new Map(line.map(({ indices, value }) => [indices[at], value]));
    return { labels: line[0].indices.toSpliced(at, 1), values: across.map((label) => values.get(label)) };
  });
  return { ...sizes, across, acrossAt: at, rows, trimmed: lines.length < all.length };
}

function layOut({ title, members }: Family, inOrder: Ordering): PlanTable {
  const labels = labelsOf(members).map((known) => inOrder([...known]));
  const ranks = labels.map((ordered) => new Map(ordered.map((label, rank) => [label, rank])));
  const byIndices = ({ indices: one }: Member, { indices: other }: Member) => {
    const at = one.findIndex((index, place) => index !== other[place]);
    return at < 0 ? 0 : (ranks[at].get(one[at]) ?? 0) - (ranks[at].get(other[at]) ?? 0);
  };
  const family = { title, members: members.toSorted(byIndices) };
  return grid(family, labels) ?? list(family);
}

/** Every variable that is not zero is in exactly one of the plan's tables. Undefined where there are too many. */
export function planOf(values: Readonly<Record<string, number>>, most = MAX_VARIABLES): Plan | undefined {
  const names = Object.keys(values);
  const withoutZeros = names.length > most;
  const kept = withoutZeros ? names.filter((name) => values[name] !== 0) : names;
  if (kept.length > most) return undefined;
  const entries = kept.map((name) => [name, values[name]] as const);
  const all = familiesOf(entries);
  const largest = new Set(all.toSorted((a, b) => b.members.length - a.members.length).slice(0, MAX_TABLES));
  const families = all.filter((family) => largest.has(family));
  const placed = new Set(families.flatMap(({ members }) => members.map(({ name }) => name)));
  const rest = entries.filter(([name]) => !placed.has(name)).map(([name, value]) => ({ name, indices: [name], value }));
  const inOrder = createOrdering();
  const title = families.length > 0 ? "Other variables" : "Variables";
  return {
    withoutZeros,
    tables: families.filter(({ members }) => members.some(isUsed)).map((family) => layOut(family, inOrder)),
    unused: families.filter(({ members }) => !members.some(isUsed)).map(({ title }) => title),
    others: rest.some(isUsed) ? list({ title, members: rest }) : undefined,
  };
}
