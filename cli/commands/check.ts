import type { Command } from "commander";
import { describeViolation, type Verdict } from "../../shared/model/check.ts";
import type { Model } from "../../shared/model/model.ts";
import { readModel } from "../../shared/model/read.ts";
import { formatCount, formatNumber } from "../../shared/report/numbers.ts";
import { type Judgement, judgeSolution } from "../../shared/report/verdict.ts";
import { harmless } from "../../shared/report/visible.ts";
import { ExitCode } from "../exit.ts";
import { addExamples } from "../flags.ts";
import { coloursFor } from "../output/colours.ts";
import { tellDiagnostic } from "../output/diagnostics.ts";
import { print, printJson, STDOUT } from "../output/streams.ts";
import { readDiagnosed } from "../reading.ts";

const VERDICT_VERSION = 1;

/** The worst violations say what is wrong. `--json` gives all of them. */
const MAX_LISTED = 20;

/** Solvers print objectives to about eight digits, so a smaller relative difference is only their rounding. */
const OBJECTIVE_TOLERANCE = 1e-6;

/** Where the file, though readable, may not be the solution that its user believes. */
function doubts(model: Model, solution: Judgement): string[] {
  const { objective } = solution.verdict;
  const found: string[] = [];
  const missing = solution.absentMeansZero ? [] : model.columnNames.filter((_, j) => Number.isNaN(solution.values[j]));
  if (missing.length > 0) {
    found.push(
      `There is no value for ${formatCount(missing.length, "variable")}, such as ${missing[0]}. Zero is assumed.`,
    );
  }
  const claimed = solution.objective ?? objective;
  if (Math.abs(claimed - objective) > OBJECTIVE_TOLERANCE * Math.max(1, Math.abs(objective))) {
    found.push(
      `The file claims an objective of ${formatNumber(claimed)}, but its values give ${formatNumber(objective)}.`,
    );
  }
  return found;
}

function describe(path: string, { feasible, objective, violations }: Verdict): string {
  const { bold, green, red } = coloursFor(STDOUT);
  const verdict = feasible
    ? green("feasible")
    : `${red("not feasible")}, with ${formatCount(violations.length, "violation")}`;
  const lines = [`${bold(harmless(path))}: ${verdict}`, `The objective is ${formatNumber(objective)}.`];
  if (!feasible)
    lines.push("", ...violations.slice(0, MAX_LISTED).map((one) => `  ${harmless(describeViolation(one))}`));
  const more = violations.length - MAX_LISTED;
  if (more > 0) lines.push(`  and ${formatCount(more)} more: --json gives them all`);
  return lines.join("\n");
}

/** For a result with a verdict and no solution. */
function headline(path: string, proof: Judgement["proof"]): string {
  return `${coloursFor(STDOUT).bold(harmless(path))}: says that the model is ${proof?.claim}`;
}

async function check(modelPath: string, solutionPath: string, flags: { json?: boolean }): Promise<void> {
  const { model } = await readDiagnosed(modelPath, readModel);
  const solution = await readDiagnosed(solutionPath, (bytes) => judgeSolution(bytes, model));
  const { verdict, proof, claimOnly } = solution;
  for (const message of doubts(model, solution)) tellDiagnostic(solutionPath, "warning", { message });
  if (flags.json) printJson({ version: VERDICT_VERSION, model: modelPath, solution: solutionPath, ...verdict, proof });
  else {
    print(claimOnly ? headline(solutionPath, proof) : describe(solutionPath, verdict));
    if (proof) print(harmless(proof.message));
  }
  const passes = claimOnly ? proof?.certificate === "verified" : verdict.feasible && proof?.certificate !== "rejected";
  process.exitCode = passes ? ExitCode.solved : ExitCode.noAnswer;
}

export function define(command: Command): void {
  command
    .argument("<model>", "An LP, MPS or JSON file, plain or compressed")
    .argument("<solution>", "A .sol, .csv or .json file of ours, or another solver's solution")
    .option("--json", "Print the verdict, with every violation, as one line of JSON")
    .action(check);
  addExamples(command, ["superbasic check plan.lp plan.sol", "superbasic check plan.lp result.json"]);
  command.addHelpText(
    "after",
    "\nExits with 0 for a feasible solution, and with 3 for one that breaks the model.\nThe certificate in a result is verified too, and one that fails gives 3.",
  );
}
