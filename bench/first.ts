// The first solution of `pivot` through the whole workflow, and its simplex iterations beside those of HiGHS.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Model } from "../shared/model/model.ts";
import { readModel } from "../shared/model/read.ts";
import type { Result } from "../shared/solver/core/result.ts";
import { createHighsModel, type Highs, loadHighs } from "../shared/solver/lp/highs.ts";
import { relaxationOf } from "../shared/solver/reformulate/formulation.ts";
import { hasSharedModels, type Reference, references } from "../test/support/shared-files.ts";
import { median } from "./figures.ts";
import { machine } from "./machine.ts";
import { contradictions, recheck } from "./race/audit.ts";
import { primalGap, shiftedGeometricMean } from "./race/measures.ts";

const SECONDS = 10;

interface First {
  readonly iterations: number;
  readonly gap: number;
}

const faults: string[] = [];

function byPivot(reference: Reference, model: Model): First | undefined {
  const flags = ["--method", "pivot", "--first", "--time-limit", `${SECONDS}`, "--json"];
  const command = ["dist/superbasic.cjs", "run", reference.path, ...flags];
  const { stdout } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 2 ** 30 });
  const result: Result = JSON.parse(stdout);
  const found = contradictions({ sightings: [], verdict: result }, { ...reference, set: "miplib3" });
  if (result.objective !== null) found.push(...recheck(model, result.values, result.objective));
  faults.push(...found.map((fault) => `${reference.name}: ${fault}`));
  if (result.objective === null) return undefined;
  return { iterations: result.work.lpIterations + result.work.pivots, gap: primalGap(result.objective, reference) };
}

/** `plain` turns off feasibility jump, which finds poor solutions without any simplex iteration. */
function byHighs(highs: Highs, reference: Reference, model: Model, plain: boolean): First | undefined {
  const solver = createHighsModel(highs, relaxationOf(model), "integer");
  solver.options.set({ time_limit: SECONDS, mip_max_improving_sols: 1, mip_heuristic_run_feasibility_jump: !plain });
  solver.run();
  const iterations = Math.max(0, Number(solver.info.get("simplex_iteration_count")));
  const objective = Number(solver.info.get("primal_solution_status")) === 2 ? solver.getObjectiveValue() : undefined;
  solver.dispose();
  return objective === undefined ? undefined : { iterations, gap: primalGap(objective, reference) };
}

if (hasSharedModels("the first-solution benchmark")) {
  const highs = await loadHighs();
  const models = references("miplib3");
  const runs = models.map((reference) => {
    const { model } = readModel(readFileSync(reference.path));
    const row = [byPivot(reference, model), ...[false, true].map((plain) => byHighs(highs, reference, model, plain))];
    console.error(reference.name, ...row.map((first) => first?.iterations ?? "-"));
    return row;
  });
  const common = runs.filter((row): row is First[] => row.every(Boolean));
  console.log(`${machine()}. Iterations and gaps are over the ${common.length} models that all three solve.\n`);
  console.log("| | solved | iterations, geometric mean | median gap | models where `pivot` takes fewer |");
  console.log("| --- | --- | --- | --- | --- |");
  for (const [k, name] of ["`pivot`", "HiGHS", "HiGHS without feasibility jump"].entries()) {
    const solved = runs.filter((row) => row[k]).length;
    const iterations = shiftedGeometricMean(
      common.map((row) => row[k].iterations),
      10,
    ).toFixed(0);
    const gap = (100 * median(common.map((row) => row[k].gap))).toFixed(1);
    const fewer = k === 0 ? "" : common.filter((row) => row[0].iterations < row[k].iterations).length;
    console.log(`| ${name} | ${solved} of ${runs.length} | ${iterations} | ${gap}% | ${fewer} |`);
  }
  const unsolved = models.filter((_, k) => !runs[k][0]).map(({ name }) => name);
  console.log(
    `\nNot solved by \`pivot\`: ${unsolved.join(", ") || "none"}. Wrong results: ${faults.join("; ") || "none"}.`,
  );
  if (faults.length > 0) process.exitCode = 1;
}
