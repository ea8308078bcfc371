// The files that `--out` names.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, extname, join, resolve } from "node:path";
import { filesOf, RESULT_FILES, type ResultFile } from "../../shared/report/files.ts";
import { offeredPlan } from "../../shared/report/outcome.ts";
import { stemOf } from "../../shared/report/stem.ts";
import { harmless } from "../../shared/report/visible.ts";
import type { Result } from "../../shared/solver/index.ts";
import { UsageError } from "../exit.ts";
import { causeOf } from "../files.ts";
import { holdsSomething, requireWritable, writeWhole } from "../writing.ts";
import { tell } from "./streams.ts";

const PLACEHOLDER = "{model}";
export const SCENARIO_PLACEHOLDER = "{scenario}";

export function formatOf(path: string, files = RESULT_FILES): ResultFile {
  const format = files[extname(path).toLowerCase()];
  if (!format) throw new UsageError(`--out ${path} must end in one of ${Object.keys(files).join(", ")}`);
  return format;
}

export function pathFor(pattern: string, model: string): string {
  return pattern.replaceAll(PLACEHOLDER, () => stemOf(model));
}

/** Keeps a result that its own file would not take, such as on a disk that filled up during the solve. */
function rescue(path: string, text: string): string {
  try {
    const spare = join(mkdtempSync(join(tmpdir(), "superbasic-")), basename(path));
    writeFileSync(spare, text);
    return `It is in ${spare} instead.`;
  } catch {
    return `Its content follows.\n${text.split(/\r?\n/).map(harmless).join("\n")}`;
  }
}

/** Says whether it could. */
export function saveFile(path: string, result: Result, announce: boolean): boolean {
  const { render, onlyPlan } = formatOf(path, filesOf(result));
  if (onlyPlan && !offeredPlan(result) && holdsSomething(path)) {
    tell(`warning: There is no solution to write, so ${harmless(path)} is left as it was`);
    return true;
  }
  const text = render(result);
  try {
    writeWhole(path, text);
    if (announce) tell(`Wrote ${harmless(path)}${onlyPlan && result.repair ? ", with the plan after the repair" : ""}`);
    return true;
  } catch (error) {
    tell(`error: Cannot write ${harmless(path)}: ${harmless(causeOf(error))}. ${rescue(path, text)}`);
    return false;
  }
}

/** Checks that every model's files can be written. The function returned writes one result's, and says if it could. */
export function prepareFiles(
  patterns: readonly string[],
  models: readonly string[],
): (result: Result, announce: boolean) => boolean {
  const distinct = [...new Set(patterns)];
  const stray = distinct.find((pattern) => pattern.includes(SCENARIO_PLACEHOLDER));
  if (stray) throw new UsageError(`--out ${stray} names a file for each scenario, but there are no scenarios`);
  const taken = new Set<string>();
  const paths = distinct.flatMap((pattern) => models.map((model) => pathFor(pattern, model)));
  for (const path of paths) {
    formatOf(path);
    if (taken.has(resolve(path))) {
      throw new UsageError(
        `--out would write several results to ${path}. Use ${PLACEHOLDER} in it, and distinct names.`,
      );
    }
    taken.add(resolve(path));
  }
  for (const path of paths) requireWritable(path, models);
  return (result, announce) =>
    distinct.map((pattern) => saveFile(pathFor(pattern, result.model), result, announce)).every(Boolean);
}
