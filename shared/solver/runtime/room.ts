import type { Model } from "../../model/model.ts";
import type { Settings } from "../core/store.ts";
import type { Client } from "../portfolio/gate.ts";

/** What a host and its thread hold before any search: so many megabytes, and bytes for each row, column and non-zero. */
const HELD = { megabytes: 250, bytes: 130 };

/** What a host of this size leaves to the subsolvers. */
export function roomOf({ cost, rowLower, matrix }: Model, megabytes: number, client: Client): Settings["room"] {
  const extent = cost.length + rowLower.length + matrix.index.length;
  return {
    bytes: (megabytes - HELD.megabytes) * 2 ** 20 - HELD.bytes * extent,
    lacking: () =>
      client.warn({
        message: `With ${megabytes} MB of memory, a model this large gets only rounding, local search and a rough bound.`,
        hint: "Raise the construct's memorySize, or set largeMemorySize for such models alone.",
      }),
  };
}
