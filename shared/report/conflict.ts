// Why a model has no answer, in plain words, for the terminal and the report alike.
import type { Result } from "../solver/index.ts";
import { formatCount } from "./numbers.ts";

type Conflict = NonNullable<Result["conflict"]>;

/** Each part of a conflict as its kind and its text. The two sides of an equation are one, and so are the parts of a binary. */
export function conflictRows({ members, integers = [] }: Conflict): string[][] {
  const bounds = new Set(members.filter(({ kind }) => kind === "bound").map(({ text }) => text));
  const binaries = new Set(integers.filter((name) => bounds.has(`${name} >= 0`) && bounds.has(`${name} <= 1`)));
  const others = members.filter(({ kind, name }) => kind === "row" || !binaries.has(name));
  const stated = new Map(others.map(({ kind, text }) => [`${kind} ${text}`, [kind, text]]));
  return [...stated.values(), ...integers.map((name) => [binaries.has(name) ? "binary" : "integer", name])];
}

const IN_THE_WAY = {
  integrality: "with whole numbers in the integer variables",
  "special-constraints": "with the semi-continuous, SOS and indicator constraints",
};

/** What a conflict means, in a line or two. */
export function describeConflict(conflict: Conflict): string[] {
  const { cause, irreducible, rowsNeeded, members } = conflict;
  const count = conflictRows(conflict).length;
  const each = irreducible
    ? "Without any one of them, the rest can."
    : rowsNeeded
      ? "Each row is needed, but perhaps not each of the others."
      : "It is not proved that each is needed.";
  const why = cause === "linear" ? [] : [`The rows and bounds can all hold, but not ${IN_THE_WAY[cause]}.`];
  if (members.length === 0 && cause !== "linear") return why;
  if (count === 1) return [...why, "This constraint cannot hold."];
  return [...why, `These ${formatCount(count)} constraints cannot hold together. ${each}`];
}

export const RAY_MEANING =
  "These variables can move together for ever at these rates. A bound or a row may be missing.";
