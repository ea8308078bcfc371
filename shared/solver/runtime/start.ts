import { checkSolution, describeViolation, type Violation } from "../../model/check.ts";
import { ModelError, type Warning } from "../../model/errors.ts";
import type { Model } from "../../model/model.ts";
import { readSolution } from "../../model/solution-file.ts";
import { rounded } from "../core/points.ts";
import type { Problem } from "../core/problem.ts";
import { type Box, copyOf } from "../reformulate/box.ts";
import { explore } from "./explore.ts";
import { type Goal, sideGoal } from "./goal.ts";

/** The share of the remaining time for each attempt at completing or repairing a start. */
const ATTEMPT_SHARE = 0.1;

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
async function complete(goal: Goal, given: Float64Array, violations: readonly Violation[]): Promise<boolean> {
  const { model, parts } = goal.tracker;
  const { base } = parts;
  const broken = involved(model, base, violations);
  const isInteger = (j: number) => base.integer[j] === 1;
  const hasContinuous = given.some((x, j) => !isInteger(j) && Number.isFinite(x));
  const boxes = [
    given.some(Number.isNaN) && hasContinuous && holding(base, given, () => true),
    holding(base, given, isInteger),
    [...broken].some(isInteger) && holding(base, given, (j) => isInteger(j) && !broken.has(j)),
  ];
  const attempt = () => ({ ...sideGoal(goal, ATTEMPT_SHARE), credit: "start" });
  for (const box of boxes) if (box && (await explore(attempt(), box)).solved) return true;
  const { lower, upper } = base;
  return (await explore({ ...attempt(), once: true, guide: pullTowards(base, given) }, { lower, upper })).solved;
}

function misfit(violations: readonly Violation[], repaired: boolean): Warning {
  const others = violations.length - 1;
  const more = others === 0 ? "" : ` ${others} more ${others === 1 ? "constraint is" : "constraints are"} broken.`;
  const outcome = repaired ? "It was repaired." : "It could not be repaired, and was left aside.";
  return { message: `The start does not fit the model. ${describeViolation(violations[0])}${more} ${outcome}` };
}

/** Begins from a solution file, which may be complete, partial, or made for an earlier version of the model. */
export async function beginFrom(bytes: Uint8Array, goal: Goal): Promise<void> {
  const { tracker } = goal;
  const { model, parts, link } = tracker;
  const { values, absentMeansZero, warnings } = readStart(bytes, model);
  link.report({ kind: "warnings", warnings: warnings.map(inStartFile) });
  const filled = values.map((x) => (Number.isNaN(x) ? 0 : x));
  const point = rounded(parts.base, filled, false);
  const fits = point !== undefined && tracker.submit(point, "start").feasible;
  const partial = values.some(Number.isNaN) && !absentMeansZero;
  if (fits && !partial) return;

  const warn = (warning: Warning) => link.report({ kind: "warnings", warnings: [warning] });
  if (partial && values.every(Number.isNaN)) return warn({ message: "The start gives no value, and was left aside." });
  const given = partial ? values : filled;
  // What has no value breaks nothing: a sum with NaN in it is beyond no side.
  const violations = checkSolution(model, given).violations.filter(({ amount }) => Number.isFinite(amount));
  const solved = await complete(goal, given, violations);
  if (violations.length > 0) warn(misfit(violations, solved));
  else if (!solved && !fits) warn({ message: "The start could not be completed to a solution, and was left aside." });
}
