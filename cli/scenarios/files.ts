// The files that `--out` names where there are scenarios: one that compares them, or with `{scenario}` one for each.
import { mkdirSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { COMPARISON_FILES } from "../../shared/report/files.ts";
import type { Result } from "../../shared/solver/index.ts";
import { UsageError } from "../exit.ts";
import { formatOf, SCENARIO_PLACEHOLDER as PLACEHOLDER, pathFor, saveFile } from "../output/save.ts";
import { requireWritable } from "../writing.ts";

/** In characters, which leaves room for the rest of a file's name even where each takes four bytes. */
const MAX_NAME_LENGTH = 50;

/** A scenario's name as a part of a file's name, on any system. It can name no other folder. */
function fileNameOf(scenario: string): string {
  const name = [...scenario].slice(0, MAX_NAME_LENGTH).join("");
  return name.replace(/[\p{C}\\/:*?"<>|]|^[.-]|[. ]$/gu, "_").replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, "$1_");
}

interface ScenarioFiles {
  readonly hasEach: boolean;
  /** These say whether they could. */
  saveScenario(result: Result, announce: boolean): boolean;
  saveComparison(result: Result, announce: boolean): boolean;
}

export function prepareScenarioFiles(patterns: readonly string[], model: string, table: string): ScenarioFiles {
  const paths = [...new Set(patterns)].map((pattern) => pathFor(pattern, model));
  const each = paths.filter((path) => path.includes(PLACEHOLDER));
  const whole = paths.filter((path) => !path.includes(PLACEHOLDER));
  for (const path of paths) formatOf(path);
  for (const path of whole) {
    if (!COMPARISON_FILES[extname(path).toLowerCase()]) {
      throw new UsageError(`--out ${path} can hold only one solution. Put ${PLACEHOLDER} in it, for a file for each.`);
    }
    if (resolve(path) === resolve(table)) throw new UsageError(`--out ${path} would overwrite the scenario table`);
    requireWritable(path, [model, table]);
  }
  for (const path of each) requireWritable(`${path.slice(0, path.indexOf(PLACEHOLDER))}${PLACEHOLDER}`, []);

  // Some file systems do not tell letter cases apart.
  const keyOf = (path: string) => resolve(path).toLowerCase();
  const taken = new Set([model, table, ...whole].map(keyOf));
  function freePath(pattern: string, scenario: string): string {
    for (let count = 1; ; count++) {
      const path = pattern.replaceAll(PLACEHOLDER, () => fileNameOf(scenario) + (count > 1 ? `-${count}` : ""));
      if (taken.has(keyOf(path))) continue;
      taken.add(keyOf(path));
      return path;
    }
  }

  function saveScenario(pattern: string, result: Result, announce: boolean): boolean {
    const path = freePath(pattern, result.scenario ?? "");
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch {
      // The write fails too, and says why.
    }
    return saveFile(path, result, announce);
  }

  return {
    hasEach: each.length > 0,
    saveScenario: (result, announce) => each.map((pattern) => saveScenario(pattern, result, announce)).every(Boolean),
    saveComparison: (result, announce) => whole.map((path) => saveFile(path, result, announce)).every(Boolean),
  };
}
