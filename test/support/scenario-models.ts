// A small knapsack with seeded scenarios, and each one's answer by enumeration.
import type { Result } from "../../shared/solver/index.ts";

const WORTH = [31, 47, 14, 25, 38, 53, 19];
const WEIGHT = [5, 8, 3, 4, 7, 9, 4];
const ROOM = 21;
const ITEMS = WORTH.map((_, item) => `take_${item}`);

const sumOf = (factors: readonly number[]) => factors.map((factor, item) => `${factor} ${ITEMS[item]}`).join(" + ");

export const KNAPSACK = `Maximize\n worth: ${sumOf(WORTH)}\nSubject To\n room: ${sumOf(WEIGHT)} <= ${ROOM}\nBinary\n ${ITEMS.join(" ")}\nEnd\n`;

interface Variant {
  readonly worth: readonly number[];
  readonly room: number;
  /** An item that must be taken. */
  readonly forced?: number;
}

const dot = (factors: readonly number[], taken: readonly number[]) =>
  factors.reduce((sum, factor, item) => sum + factor * taken[item], 0);

function fits({ room, forced }: Variant, taken: readonly number[]): boolean {
  return dot(WEIGHT, taken) <= room && (forced === undefined || taken[forced] === 1);
}

function optimumOf(variant: Variant): number | null {
  const choices = Array.from({ length: 2 ** ITEMS.length }, (_, set) => ITEMS.map((_, item) => (set >> item) & 1));
  const worths = choices.filter((taken) => fits(variant, taken)).map((taken) => dot(variant.worth, taken));
  return worths.length === 0 ? null : Math.max(...worths);
}

export const BASE_OPTIMUM = optimumOf({ worth: WORTH, room: ROOM });

export interface KnownScenario {
  readonly name: string;
  readonly status: Result["status"];
  readonly objective: number | null;
  /** Also holds the result's values to this scenario's own model. */
  isRight(result: Result): boolean;
}

/** Every tenth scenario, from the fourth, names a row that the model lacks. Some others are infeasible. */
export function knapsackScenarios(count: number, seed = 1): { table: string; scenarios: KnownScenario[] } {
  const lines = ["scenario,name,field,value"];
  let state = seed;
  const below = (limit: number) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % limit;
  };
  const scenarios = Array.from({ length: count }, (_, index): KnownScenario => {
    const name = `case ${index + 1}`;
    const [item, room] = [below(ITEMS.length), index % 10 === 5 ? 2 : 3 + below(30)];
    const variant = {
      worth: WORTH.with(item, below(90) - 10),
      room,
      forced: index % 2 ? below(ITEMS.length) : undefined,
    };
    const isMistaken = index % 10 === 3;
    lines.push(
      `${name},${isMistaken ? "rooom" : "room"},rhs,${room}`,
      `${name},${ITEMS[item]},cost,${variant.worth[item]}`,
    );
    if (variant.forced !== undefined) lines.push(`${name},${ITEMS[variant.forced]},lower,1`);
    const objective = isMistaken ? null : optimumOf(variant);
    const status = isMistaken ? "invalid" : objective === null ? "infeasible" : "optimal";
    function isRight(result: Result): boolean {
      const taken = ITEMS.map((column) => result.values[column]);
      const holds = objective === null || (fits(variant, taken) && dot(variant.worth, taken) === objective);
      return holds && result.scenario === name && result.status === status && result.objective === objective;
    }
    return { name, status, objective, isRight };
  });
  return { table: `${lines.join("\n")}\n`, scenarios };
}
