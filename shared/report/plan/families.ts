// Variables gathered into families: those that differ only in their indices.
import { type IndexedName, splitName } from "./names.ts";

export interface Member {
  readonly name: string;
  readonly indices: readonly string[];
  readonly value: number;
}

export interface Family {
  readonly title: string;
  /** Each has the same number of indices, and no two have the same ones. */
  readonly members: readonly Member[];
}

interface Group extends Pick<IndexedName, "stem" | "form"> {
  members: Member[];
}

/** Families that share a table are named in its title, up to this many. */
const MAX_IN_TITLE = 4;

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** A key that no other list of texts has. */
export function keyOf(texts: readonly string[]): string {
  return JSON.stringify(texts);
}

/** The values that each index takes, in the order in which they first appear. */
export function labelsOf(members: readonly Member[]): Set<string>[] {
  const labels = members[0].indices.map(() => new Set<string>());
  for (const { indices } of members) for (const [at, index] of indices.entries()) labels[at].add(index);
  return labels;
}

function isNumber(label: string): boolean {
  return /^\d+$/.test(label);
}

/**
 * Reads too many words as indices of which one has several, as `make_rye_bread_3` beside `make_cake_3`. The others must
 * be known labels. Not so `stock_end_cake_3` beside `stock_cake_3`, where the long index would hold a known one.
 */
function fit(words: readonly string[], labels: readonly Set<string>[]): string[] | undefined {
  const extra = words.length - labels.length;
  for (const [long, known] of labels.entries()) {
    const parts = words.slice(long, long + extra + 1);
    if (parts.some((part) => known.has(part)) || isNumber(known.values().next().value ?? "")) continue;
    const indices = words.toSpliced(long, extra + 1, parts.join("_"));
    if (indices.every((index, at) => at === long || labels[at].has(index))) return indices;
  }
  return undefined;
}

/** Moves the members that fit into the group with the fewest words, among groups of one stem. */
function foldLongNames(groups: readonly Group[]): void {
  const [base, ...longer] = groups.toSorted((a, b) => a.members[0].indices.length - b.members[0].indices.length);
  if (longer.length === 0) return;
  const labels = labelsOf(base.members);
  for (const group of longer) {
    // A single index has no other to confirm it, and `ship_total` must not flatten every `ship_york_hull`.
    if (labels.length === 1 && group.members.length > labels[0].size) continue;
    const fitted = group.members.map(({ indices }) => fit(indices, labels));
    // Where most do not fit, the rest do so by chance.
    if (2 * fitted.filter(Boolean).length < fitted.length) continue;
    for (const [at, indices] of fitted.entries()) if (indices) base.members.push({ ...group.members[at], indices });
    group.members = group.members.filter((_, at) => !fitted[at]);
  }
}

/** A word that all of a group's names have in one place is part of its title, and no index. */
function toFamily({ stem, form, members }: Group): Family {
  if (form === "listed") return { title: stem, members };
  const labels = labelsOf(members);
  const words = labels.map((known, at) => (known.size > 1 ? "*" : members[0].indices[at]));
  if (labels.every((known) => known.size > 1)) return { title: stem, members };
  const end = labels.findLastIndex((known) => known.size === 1) + 1;
  return {
    title: [stem, ...words.slice(0, end)].join("_"),
    members: members.map((member) => ({ ...member, indices: member.indices.filter((_, at) => labels[at].size > 1) })),
  };
}

/** Such as `_from` in `london_from`. */
function lastWord(title: string): string {
  const at = title.lastIndexOf("_");
  return at > 0 ? title.slice(at) : "";
}

/** Lists over the same labels make one table, as `make[week]` and `stock[week]`, or `york_from_*` and `hull_from_*`. */
function joinLists(families: readonly Family[]): Family[] {
  const alike = groupBy(families.entries(), ([at, { title, members }]) =>
    members[0].indices.length > 1
      ? String(at)
      : keyOf([lastWord(title), ...members.map(({ indices }) => indices[0]).sort()]),
  );
  return alike.flatMap((entries) => {
    const lists = entries.map(([, family]) => family);
    const titles = lists.map(({ title }) => title);
    if (lists.length === 1 || new Set(titles).size < lists.length) return lists;
    const shared = lastWord(titles[0]);
    const named = titles.slice(0, MAX_IN_TITLE).join(", ") + (titles.length > MAX_IN_TITLE ? ", …" : "");
    const members = lists.flatMap(({ title, members }) => {
      const own = title.slice(0, title.length - shared.length);
      return members.map((member) => ({ ...member, indices: [own, ...member.indices] }));
    });
    return { title: shared ? `*${shared}_*` : named, members };
  });
}

/** Names such as `x[a,b]` and `x['a',b]` have the same indices, and a table has room for only one of them. */
function withoutTwins(members: readonly Member[]): Member[] {
  const seen = new Set<string>();
  return members.filter(({ indices }) => seen.size < seen.add(keyOf(indices)).size);
}

/** The families of two or more variables, in the model's order. No variable is in two. */
export function familiesOf(values: Iterable<readonly [name: string, value: number]>): Family[] {
  const byShape = new Map<string, Group>();
  for (const [name, value] of values) {
    const parts = splitName(name);
    if (!parts) continue;
    const { stem, form, indices } = parts;
    const shape = `${form} ${indices.length} ${stem}`;
    const group = byShape.get(shape);
    if (group) group.members.push({ name, indices, value });
    else byShape.set(shape, { stem, form, members: [{ name, indices, value }] });
  }
  const groups = [...byShape.values()];
  const joined = groups.filter(({ form }) => form === "joined");
  for (const ofOneStem of groupBy(joined, ({ stem }) => stem)) foldLongNames(ofOneStem);
  for (const group of groups) group.members = withoutTwins(group.members);
  return joinLists(groups.filter(({ members }) => members.length > 1).map(toFamily));
}
