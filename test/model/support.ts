import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ModelError } from "../../shared/model/errors.ts";
import type { Model } from "../../shared/model/model.ts";
import { readModel } from "../../shared/model/read.ts";
import { transpose } from "../../shared/model/sparse.ts";

export function form(name: string): Buffer {
  return readFileSync(new URL(`../fixtures/forms/${name}`, import.meta.url));
}

export function sample(name: string): Buffer {
  return readFileSync(new URL(`../fixtures/cases/${name}`, import.meta.url));
}

export function read(text: string | Uint8Array) {
  return readModel(Buffer.from(text));
}

/** The error that an action throws, which has to be a `ModelError`. */
export function refusal(action: () => unknown): ModelError {
  try {
    action();
  } catch (error) {
    if (error instanceof ModelError) return error;
    throw error;
  }
  throw new Error("It was not refused.");
}

/** Whether a program is installed. Says that its tests are skipped where it is not. */
export function hasProgram(name: string): boolean {
  const present = spawnSync(name, ["-h"], { input: "" }).error === undefined;
  if (!present) console.warn(`Skipping the tests against ${name}: it is not installed.`);
  return present;
}

/** A folder that goes when the test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "superbasic-model-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A model in one line, such as `max 3x 2y | c: 1x 1y ..4 | x 0..5 int`. Default bounds are left out. */
export function outline(model: Model): string {
  const names = model.columnNames;
  const range = (lower, upper) => `${lower === -Infinity ? "" : lower}..${upper === Infinity ? "" : upper}`;
  const line = ({ start, index, value }, k, suffix = "") =>
    Array.from(index.subarray(start[k], start[k + 1]), (j: number, p) => `${value[start[k] + p]}${names[j]}${suffix}`);
  const byRow = transpose(model.matrix, model.rowNames.length);
  const quadratic = model.quadratic && transpose(model.quadratic, names.length);
  const objective = [
    model.sense.slice(0, 3),
    ...names.flatMap((name, j) => (model.cost[j] === 0 ? [] : `${model.cost[j]}${name}`)),
    ...(model.offset === 0 ? [] : [model.offset]),
    ...(quadratic ? ["Q", ...names.flatMap((name, j) => line(quadratic, j, `*${name}`))] : []),
  ];
  const rows = model.rowNames.map((name, i) => {
    const rule = model.indicators
      .filter(({ row }) => row === i)
      .map(({ column, value }) => `if ${names[column]}=${value}`);
    return [`${name}:`, ...rule, ...line(byRow, i), range(model.rowLower[i], model.rowUpper[i])].join(" ");
  });
  const columns = names
    .map(
      (name, j) =>
        `${name} ${range(model.lower[j], model.upper[j])}${model.integer[j] ? " int" : ""}${model.semi.includes(j) ? " semi" : ""}`,
    )
    .filter((text) => !text.endsWith(" 0.."));
  const sets = model.sets.map(({ name, type, columns, weights }) =>
    [`${name}: S${type}`, ...columns.map((j, k) => `${names[j]}:${weights[k]}`)].join(" "),
  );
  return [objective.join(" "), ...rows, ...columns, ...sets].join(" | ");
}

/** The model with each column's entries in the order of their rows, which no format has to keep. */
export function canonical(model: Model): Model {
  const [rows, columns] = [model.rowNames.length, model.columnNames.length];
  return {
    ...model,
    matrix: transpose(transpose(model.matrix, rows), columns),
    quadratic: model.quadratic && transpose(model.quadratic, columns),
  };
}

/** What a file should give: an outline, and a pattern for each warning. */
export type Reading = [title: string, text: string, outline: string, ...warnings: RegExp[]];
/** How a file should be refused: a pattern for the message with its hint, and the line. */
export type Refusal = [title: string, text: string, said: RegExp, line?: number];
