import { checkSolution, describeViolation, type Violation } from "../../model/check.ts";
import { ModelError, type Warning } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { readSolution } from "../../model/solution-file.ts";
import { now } from "../core/clock.ts";
import { rounded } from "../core/points.ts";
import type { Problem } from "../core/problem.ts";
import { type Box, copyOf } from "../reformulate/box.ts";
import { over } from "../reformulate/units.ts";
import type { Gate, Side } from "./gate.ts";
import { solve } from "./stages.ts";

/** Each attempt at completing or repairing a start gets `most` work, and only `settled` after its last gain. */
const ATTEMPT_MILLISECONDS = { most: 2000, settled: 300 };

/** The places in a result are those of the model file, so a place in the start file goes into the message. */
function inStartFile({ message, line, hint }: Warning): Warning {
  return {
    message: `In the start file${line === undefined ? "" : `, line ${line}`}: ${message}`,
    ...(hint && { hint }),
  };
}

function readStart(bytes: Uint8Array, model: Model): ReturnType<typeof readSolution> {
  try {
    return readSolution(bytes, model);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const { message, hint } = inStartFile(error);
    throw new ModelError(error.code, message, { hint });
  }
}

/** The box with the chosen columns held as near to their given values as their bounds allow. */
function holding(base: Problem, given: Float64Array, chosen: (column: number) => boolean): Box | undefined {
  const box = copyOf(base);
  let held = 0;
  for (let j = 0; j < base.columns; j++) {
    if (!Number.isFinite(given[j]) || !chosen(j)) continue;
    const value = base.integer[j] ? Math.round(given[j]) : given[j];
    box.lower[j] = box.upper[j] = Math.min(base.upper[j], Math.max(base.lower[j], value));
    held++;
  }
  return held > 0 ? box : undefined;
}

/** The columns that have a part in what is broken. */
function involved(model: Model, { byRow }: Problem, violations: readonly Violation[]): Set<number> {
  const named = (...kinds: Violation["kind"][]) =>
    new Set(violations.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name));
  const [rows, sets, variables] = [named("row", "indicator"), named("sos"), named("bound", "semi", "integrality")];
  return new Set([
    ...model.rowNames.flatMap((name, i) =>
      rows.has(name) ? [...byRow.index.subarray(byRow.start[i], byRow.start[i + 1])] : [],
    ),
    ...model.indicators.flatMap(({ row, column }) => (rows.has(model.rowNames[row]) ? [column] : [])),
    ...model.sets.flatMap(({ name, columns }) => (sets.has(name) ? columns : [])),
    ...model.columnNames.flatMap((name, j) => (variables.has(name) ? [j] : [])),
  ]);
}

/** An objective that draws each given integer towards the bound that it was at. */
function pullTowards({ integer, lower, upper }: Problem, given: Float64Array): Float64Array {
  return given.map((x, j) => (!integer[j] ? 0 : x <= lower[j] ? 1 : x >= upper[j] ? -1 : 0));
}

/** Holds less and less of the start until there is a solution. */
function complete(gate: Gate, given: Float64Array, violations: readonly Violation[]): boolean {
  const { model, parts } = gate;
  const { base } = parts;
  const broken = involved(model, base, violations);
  const isInteger = (j: number) => base.integer[j] === 1;
  const hasContinuous = given.some((x, j) => !isInteger(j) && Number.isFinite(x));
  const boxes = [
    given.some(Number.isNaN) && hasContinuous && holding(base, given, () => true),
    holding(base, given, isInteger),
    [...broken].some(isInteger) && holding(base, given, (j) => isInteger(j) && !broken.has(j)),
  ];
  const attempt = (side: Pick<Side, "box" | "guide">): boolean => {
    const until = now() + ATTEMPT_MILLISECONDS.most;
    const patience = side.guide ? 0 : ATTEMPT_MILLISECONDS.settled;
    const store = gate.openSide({
      ...side,
      credit: "start",
      stopped: ({ pool, lastImproved }) => now() > until || (pool.length > 0 && now() >= lastImproved + patience),
    });
    if (store) solve(store);
    return store?.best() !== undefined;
  };
  return boxes.some((box) => box && attempt({ box })) || attempt({ box: base, guide: pullTowards(base, given) });
}

function misfit(violations: readonly Violation[], repaired: boolean): string {
  const others = violations.length - 1;
  const more = others === 0 ? "" : ` ${others} more ${others === 1 ? "constraint is" : "constraints are"} broken.`;
  const outcome = repaired ? "It was repaired." : "It could not be repaired, and was left aside.";
  return `The start does not fit the model. ${describeViolation(violations[0])}${more} ${outcome}`;
}

/** Begins from a solution file, which may be complete, partial, or made for an earlier version of the model. */
export function beginFrom(bytes: Uint8Array, gate: Gate): void {
  const { parts, client } = gate;
  const { model, units } = gate.original;
  const scaled = (vector: Float64Array) => (units ? over(vector, units.column) : vector);
  const { values, absentMeansZero, warnings } = readStart(bytes, model);
  client.warn(...warnings.map(inStartFile));
  const remark = (message: string) => client.warn({ message, about: "start" });
  const filled = values.map((x) => (Number.isNaN(x) ? 0 : x));
  const point = rounded(parts.base, scaled(filled), false);
  const fits = point !== undefined && gate.check(point, "start") !== undefined;
  const partial = values.some(Number.isNaN) && !absentMeansZero;
  if (fits && !partial) return;

  if (partial && values.every(Number.isNaN)) {
    remark("The start gives no value, and was left aside.");
    return;
  }
  const given = partial ? values : filled;
  // What has no value breaks nothing: a sum with NaN in it is beyond no side.
  const violations = checkSolution(model, given).violations.filter(({ amount }) => Number.isFinite(amount));
  const solved = complete(gate, scaled(given), violations);
  if (violations.length > 0) remark(misfit(violations, solved));
  else if (!solved && !fits) remark("The start could not be completed to a solution, and was left aside.");
}
