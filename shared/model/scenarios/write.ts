import { stringify } from "csv-stringify/sync";
import type { Stated } from "./scenario.ts";

/** A line of a scenario table, as a program gives it. */
export interface ScenarioLine {
  readonly scenario: string;
  readonly name: string;
  readonly field: Stated["field"];
  readonly value: number;
  /** Needed only for a name that both a row and a variable have. */
  readonly kind?: "row" | "variable";
}

export function writeScenarios(lines: readonly ScenarioLine[]): Uint8Array {
  return Buffer.from(stringify([...lines], { columns: ["scenario", "name", "field", "value", "kind"], header: true }));
}
