// Index sets, and the families of variables and constraints over them.
import { ModelError, quote } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { describe } from "../objects/describe.ts";
import { didYouMean } from "../text/suggest.ts";
import { expected, mistake } from "./mistakes.ts";

/** The items of each collection. They are copied, since an iterator can be read only once. */
export function listsOf(collections: readonly unknown[]): unknown[][] {
  return collections.map((items) => {
    if (typeof items === "object" && items !== null && Symbol.iterator in items)
      return [...(items as Iterable<unknown>)];
    throw expected("an array or a Set to go over", items);
  });
}

/** Calls `visit` with each combination of one item from each list. The last list turns fastest, and `index` is reused. */
export function eachCombination(lists: readonly unknown[][], visit: (index: readonly unknown[]) => void): void {
  const index: unknown[] = lists.map(() => undefined);
  const turn = (level: number) => {
    if (level === lists.length) return visit(index);
    for (const item of lists[level]) {
      index[level] = item;
      turn(level + 1);
    }
  };
  turn(0);
}

const isPlainKey = (key: unknown) => typeof key === "string" || Number.isFinite(key);

/** A key as it stands in a name. So `1` and `"1"` are one key, as they are in an object. */
function textOf(key: unknown): string {
  if (isPlainKey(key)) return String(key);
  if (Array.isArray(key) && key.every(isPlainKey)) return key.join();
  throw expected("a string, a number or an array of them as a key", key, "Index by each item's name or id.");
}

/** Whether a name cannot be that of a family's member, and is within the limit at three bytes a character. */
export function isSafeName(name: string): boolean {
  return !name.includes("[") && 3 * name.length <= LIMITS.nameBytes;
}

/** The combinations of some sets' keys, numbered in order. */
export class Grid {
  readonly name: string;
  readonly lists: readonly unknown[][];
  readonly size: number;
  private readonly texts: string[][];
  /** For each set, the position of each key as it was given, and of its text. */
  private readonly positions: Map<unknown, number>[];

  constructor(name: string, sets: readonly unknown[]) {
    if (sets.length === 0) throw mistake(`${quote(name)} has no index set.`);
    this.name = name;
    this.lists = listsOf(sets);
    this.size = this.lists.reduce((size, keys) => size * keys.length, 1);
    this.texts = this.lists.map((keys) => keys.map(textOf));
    this.positions = this.lists.map((keys, level) => {
      const positions = new Map<unknown, number>();
      keys.forEach((key, position) => {
        const text = this.texts[level][position];
        if (positions.has(text)) throw mistake(`An index set of ${quote(name)} has the key ${quote(text)} twice.`);
        positions.set(text, position).set(key, position);
      });
      return positions;
    });
  }

  /** The name of each combination, such as `make[chair,3]`. */
  names(): string[] {
    return this.texts.reduce(
      (stems, texts, level) => {
        const endings = texts.map((text) => text + (level + 1 < this.texts.length ? "," : "]"));
        const longer: string[] = [];
        for (const stem of stems) for (const ending of endings) longer.push(stem + ending);
        return longer;
      },
      [`${this.name}[`],
    );
  }

  /** Whether the names are sure to be short enough, and unlike each other and those of any other such family. */
  hasSafeNames(): boolean {
    const commas = (text: string) => text.split(",").length;
    const longest = this.texts.map((texts) =>
      texts.reduce((most, text) => (text.length > most.length ? text : most), ""),
    );
    const isEven = this.texts.every((texts) => new Set(texts.map(commas)).size <= 1);
    return isEven && isSafeName(`${this.name} ${longest.join().replaceAll("[", " ")} `);
  }

  /** The number of a combination, or NaN. */
  find(index: readonly unknown[]): number {
    const { lists, positions } = this;
    if (index.length !== lists.length) {
      throw mistake(
        `${quote(this.name)} takes one key for each of its ${lists.length} index sets, not ${index.length}.`,
      );
    }
    let number = 0;
    for (let level = 0; level < lists.length; level++) {
      const position = positions[level].get(index[level]) ?? this.positionOfText(level, index[level]);
      number = number * lists[level].length + position;
    }
    return number;
  }

  /** The error for a combination that has no member. */
  absent(index: readonly unknown[]): ModelError {
    const level = index.findIndex((key, k) => Number.isNaN(this.positionOfText(k, key)));
    const cause =
      level < 0 ? "its rule returned null" : `${describe(keyOrText(index[level]))} is not in index set ${level + 1}`;
    const hint = typeof index[level] === "string" ? didYouMean(index[level], this.texts[level]) : undefined;
    return new ModelError("unknown-name", `There is no ${quote(`${this.name}[${index.join()}]`)}: ${cause}.`, { hint });
  }

  private positionOfText(level: number, key: unknown): number {
    return this.positions[level].get(String(key)) ?? NaN;
  }
}

function keyOrText(key: unknown): unknown {
  return Array.isArray(key) ? key.join() : key;
}

export class Members<Member> {
  private readonly grid: Grid;
  /** One for each combination. */
  private readonly members: readonly (Member | undefined)[];

  constructor(grid: Grid, members: readonly (Member | undefined)[]) {
    this.grid = grid;
    this.members = members;
  }

  at(...index: unknown[]): Member {
    const member = this.members[this.grid.find(index)];
    if (member === undefined) throw this.grid.absent(index);
    return member;
  }

  has(...index: unknown[]): boolean {
    return this.members[this.grid.find(index)] !== undefined;
  }

  entries(): unknown[][] {
    return this.tabulate((member) => member);
  }

  *[Symbol.iterator](): Iterator<Member> {
    for (const member of this.members) if (member !== undefined) yield member;
  }

  protected tabulate(last: (member: Member) => unknown): unknown[][] {
    const rows: unknown[][] = [];
    let number = 0;
    eachCombination(this.grid.lists, (index) => {
      const member = this.members[number++];
      if (member !== undefined) rows.push([...index, last(member)]);
    });
    return rows;
  }
}
