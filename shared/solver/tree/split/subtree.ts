import type { Box } from "../../core/branching-rule.ts";

/**
 * A list of bound changes on the problem that a job's workers share, as text: `BOUND=VALUE;` for each, with bounds
 * numbered as in `Domain`. So a subtree is its own name, and begins with the name of each one above it.
 */
export type Subtree = string;

export const WHOLE: Subtree = "";

export function change(bound: number, value: number): Subtree {
  return `${bound}=${value};`;
}

/** Nothing where the bounds cross. */
export function boxOf(subtree: Subtree, within: Box): Box | undefined {
  const lower = within.lower.slice();
  const upper = within.upper.slice();
  for (const each of subtree.split(";").slice(0, -1)) {
    const [bound, value] = each.split("=").map(Number);
    const j = bound >> 1;
    if (bound & 1) upper[j] = Math.min(upper[j], value);
    else lower[j] = Math.max(lower[j], value);
    if (lower[j] > upper[j]) return undefined;
  }
  return { lower, upper };
}
