// The order of an index's labels. The model's own is often no guide: an LP file's is that of first mention, and PuLP
// sorts names as text, which puts week 10 before week 2.

const CALENDARS = [
  "monday tuesday wednesday thursday friday saturday sunday",
  "january february march april may june july august september october november december",
].map((names) => names.split(" "));

/** A shorter label could stand for several days or months. */
const MIN_ABBREVIATION = 3;

/** The number in each label, if they differ in nothing else. */
function numbersOf(labels: readonly string[]): number[] | undefined {
  const prefix = /^\D*?(?=-?\d)/.exec(labels[0])?.[0] ?? "";
  const numbers = labels.map((label) => (label.startsWith(prefix) ? Number(label.slice(prefix.length)) : Number.NaN));
  if (!numbers.every(Number.isFinite)) return undefined;
  // After a word, as in `week-2`, a hyphen is no minus sign.
  return prefix ? numbers.map(Math.abs) : numbers;
}

/** Each label's place in the week or the year, unless they follow the calendar already, as a year from April does. */
function datesOf(labels: readonly string[]): number[] | undefined {
  if (labels.some((label) => label.length < MIN_ABBREVIATION)) return undefined;
  for (const names of CALENDARS) {
    const places = labels.map((label) => names.findIndex((name) => name.startsWith(label.toLowerCase())));
    if (places.includes(-1)) continue;
    return places.every((place, at) => place === (places[0] + at) % names.length) ? undefined : places;
  }
  return undefined;
}

function inOrder(labels: readonly string[]): string[] {
  const ranks = numbersOf(labels) ?? datesOf(labels);
  return ranks ? [...labels.keys()].sort((a, b) => ranks[a] - ranks[b]).map((at) => labels[at]) : [...labels];
}

export type Ordering = (labels: readonly string[]) => string[];

/** Puts numbers, days and months in their own order, and other labels in the order in which it first met that set. */
export function createOrdering(): Ordering {
  const known = new Map<string, string[]>();
  return (labels) => {
    const key = JSON.stringify(labels.toSorted());
    const ordered = known.get(key) ?? inOrder(labels);
    known.set(key, ordered);
    return ordered;
  };
}
