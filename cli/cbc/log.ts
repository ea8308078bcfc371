// Standard output. Pyomo reads the version, the sense, the sizes, the bound and the times from CBC's log, so the lines
// that hold those are worded as CBC's are.
import manifest from "../../package.json" with { type: "json" };
import type { Model } from "../../shared/model/model.ts";
import { formatNumber, formatSeconds } from "../../shared/report/numbers.ts";
import { harmless } from "../../shared/report/visible.ts";
import type { Progress, Result } from "../../shared/solver/index.ts";
import { print } from "../output/streams.ts";
import type { Outcome } from "./outcome.ts";

/** Pyomo takes the first version that it sees, and turns the signs of a maximisation round below 2.10.2. */
const CBC_VERSION = "2.10.13";
/** CBC's objective where there is no solution. */
const NO_OBJECTIVE = 1e50;

/** The names that PuLP and Pyomo put in place of a script's own for its rows, and how to keep those. */
const STAND_INS = [
  { name: /^C\d{7}$/, advice: "For your own names here, call PuLP's solve with use_mps=False." },
  {
    name: /^[cr]_[elu]_x\d+_$/,
    advice: "For your own names here, call Pyomo's solve with symbolic_solver_labels=True.",
  },
];

export const HELP = `
Usage: superbasic-cbc MODEL [OPTION VALUE]... -solve [-solution FILE]

Takes CBC's commands, in order, and writes CBC's solution file.
  PuLP:   problem.solve(COIN_CMD(path="superbasic-cbc"))
  Pyomo:  SolverFactory("cbc", executable="superbasic-cbc").solve(model)

  -seconds N          The time limit (default: none)
  -timeMode elapsed   Count the wait for a stack towards it
  -ratioGap G         Stop within this relative gap (default: 0)
  -allowableGap A     Stop within this absolute gap
  -maxSolutions N     Stop at the Nth better solution
  -threads N          Parallel searches
  -randomSeed N       Seed of the search's random choices
  -mipStart FILE      Begin from this solution
  -maximize           Or -minimize, whatever the file says
  -log 0              Show no progress
  -printingOptions P  List all, rows, integer or normal (the non-zero variables)
  -solve              Solve the model; -initialSolve solves its relaxation
  -solution FILE      Write the solution; stdout prints it

Any other option is passed over with a note. With SUPERBASIC_STACK or SUPERBASIC_ENDPOINT set,
the model is solved on that stack.`;

export function logWelcome(): void {
  print("Welcome to Superbasic, standing in for the CBC MILP Solver");
  print(`Version: ${CBC_VERSION}`);
  print(`That is CBC's version. Superbasic's is ${manifest.version}.`);
}

export function logCommandLine(args: readonly string[]): void {
  print(`\ncommand line - superbasic-cbc ${harmless(args.join(" "))}`);
}

export function logNote(note: string): void {
  print(`note: ${harmless(note)}`);
}

export function logModel({ sense, cost, lower, upper, integer, rowLower, matrix }: Model): void {
  const count = (test: (j: number) => unknown) => cost.reduce((sum, _, j) => sum + (test(j) ? 1 : 0), 0);
  const binaries = count((j) => integer[j] && lower[j] === 0 && upper[j] === 1);
  const columns = `${cost.length} columns (${count((j) => cost[j])} with objective)`;
  if (sense === "maximize") print("CoinLpIO::readLp(): Maximization problem reformulated as minimization");
  print(`Problem has ${rowLower.length} rows, ${columns} and ${matrix.start[cost.length]} elements`);
  print(`Original problem has ${count((j) => integer[j])} integers (${binaries} of which binary)`);
}

export function logProgress(progress: Progress): void {
  if (progress.event !== "incumbent") return;
  const { objective, foundBy, seconds } = progress;
  print(`Solution of ${formatNumber(objective)} found by ${harmless(foundBy)} after ${formatSeconds(seconds)}`);
}

function logExplanation({ conflict, ray }: Result): void {
  if (conflict && conflict.members.length > 0) print("These cannot hold together:");
  for (const { text } of conflict?.members ?? []) print(`  - ${harmless(text)}`);
  const renamed = STAND_INS.find(({ name }) => conflict?.members.some((member) => name.test(member.name)));
  if (renamed) logNote(renamed.advice);
  if (conflict?.cause === "integrality") print("The rows and bounds cannot hold in whole numbers.");
  if (conflict?.cause === "special-constraints") print("The rows and bounds cannot hold with the special constraints.");
  if (ray) print("These can move together for ever, at these rates:");
  for (const [name, rate] of Object.entries(ray ?? {})) print(`  - ${harmless(name)}: ${formatNumber(rate)}`);
}

/** `objective` is that of the solution that is written. */
export function logResult(result: Result, outcome: Outcome, objective: number | null): void {
  const { bound, gap, sense, status, work } = result;
  const iterations = work.lpIterations + work.pivots;
  const open = bound !== null && gap !== 0;
  if (open) {
    const best = objective ?? (sense === "maximize" ? -NO_OBJECTIVE : NO_OBJECTIVE);
    // Pyomo needs a count of nodes in this line, and a result has none.
    const effort = `took ${iterations} iterations and 0 nodes (not counted)`;
    print(`Cbc0005I Partial search - best objective ${best} (best possible ${bound}), ${effort}`);
  }
  print(`\nResult - ${outcome.result}\n`);
  logExplanation(result);
  const field = (name: string, value: number) => print(`${`${name}:`.padEnd(32)}${value}`);
  if (objective !== null) field("Objective value", objective);
  else if (status === "no-solution") print("No feasible solution found");
  if (open) field(sense === "maximize" ? "Upper bound" : "Lower bound", bound);
  if (open && gap !== null) field("Gap", gap);
  field("Total iterations", iterations);
}

export function logTimes(): void {
  const { user, system } = process.cpuUsage();
  const [cpu, wall] = [(user + system) / 1e6, process.uptime()].map((seconds) => seconds.toFixed(2).padStart(10));
  print(`Total time (CPU seconds): ${cpu}   (Wallclock seconds): ${wall}`);
}
