// Repairs and conflicts of the infeasible public models: npm run bench:repair -- [--sets netlib] [--seconds 60]
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { checkSolution } from "../shared/model/check.ts";
import type { Model } from "../shared/model/model.ts";
import { readModel } from "../shared/model/read.ts";
import type { Result } from "../shared/solver/core/result.ts";
import { printFigures } from "./figures.ts";
import { type Choice, chosenModels, modelFlags } from "./models.ts";

const flags = modelFlags(new Command(), "netlib,collection,special")
  .option("--seconds <limit>", "the time limit of each model", "60")
  .parse()
  .opts<Choice & { seconds: string }>();

/** Makes the changes by their names, as a user would, and has the checker judge the plan. */
function passes(model: Model, { changes, values }: NonNullable<Result["repair"]>): boolean {
  for (const { kind, name, side, from, to } of changes) {
    const index = (kind === "row" ? model.rowNames : model.columnNames).indexOf(name);
    const sides = kind === "bound" ? model[side] : side === "lower" ? model.rowLower : model.rowUpper;
    if (sides[index] !== from) return false;
    sides[index] = to;
  }
  return checkSolution(
    model,
    Float64Array.from(model.columnNames, (name) => values[name]),
  ).feasible;
}

function describe({ status, seconds, conflict, repair }: Result, checked: boolean): (string | number)[] {
  const parts = conflict && conflict.members.length + (conflict.integers?.length ?? 0);
  return [
    status,
    seconds.toFixed(1),
    conflict
      ? `${conflict.cause}, ${parts}${conflict.irreducible ? ", irreducible" : conflict.rowsNeeded ? ", each row needed" : ""}`
      : "-",
    repair ? `${repair.changes.length}, ${repair.total.toPrecision(6)}${repair.proved ? ", least" : ""}` : "-",
    repair ? (checked ? repair.status : "FAILS THE CHECKER") : "-",
  ];
}

console.log("| model | status | seconds | conflict: cause, parts | repair: changes, total | plan |");
console.log("| --- | --- | ---: | --- | --- | --- |");
const runs = chosenModels(flags)
  .filter(({ status }) => status === "infeasible")
  .map(({ name, path }) => {
    const command = ["dist/superbasic.cjs", "solve", path, "--repair", "--time-limit", flags.seconds, "--json"];
    const { stdout } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 2 ** 30 });
    const result: Result = JSON.parse(stdout);
    const checked = result.repair !== undefined && passes(readModel(readFileSync(path)).model, result.repair);
    console.log(`| ${name} | ${describe(result, checked).join(" | ")} |`);
    return { ...result, checked };
  });

const proved = runs.filter(({ status }) => status === "infeasible");
const count = (test: (run: (typeof runs)[number]) => unknown) => proved.filter(test).length;
console.log();
printFigures(`Repairs within ${flags.seconds} s`, [
  ["infeasible models", runs.length],
  ["proved infeasible", proved.length],
  ["with a repair whose plan passes the checker", count(({ checked }) => checked)],
  ["with a repair that is proved least", count(({ repair }) => repair?.proved)],
  ["with an irreducible conflict", count(({ conflict }) => conflict?.irreducible)],
  ["with one whose rows are all needed", count(({ conflict }) => conflict?.irreducible || conflict?.rowsNeeded)],
]);
if (proved.some(({ checked }) => !checked)) process.exitCode = 1;
