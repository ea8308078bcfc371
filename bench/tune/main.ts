// Runs a set by the work clock on all cores, and compares it with a stored run. The machine need not be quiet.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { Command } from "commander";
import type { Result } from "../../shared/solver/index.ts";
import { hasSharedModels, type Reference } from "../../test/support/shared-files.ts";
import { type Choice, chosenModels, modelFlags, onAllCores } from "../models.ts";
import { primalIntegral } from "../race/measures.ts";
import { compare, summarize, type Trial } from "./compare.ts";

/** Far beyond what the work takes on a crowded core. */
const SECONDS_PER_UNIT = 100;

const flags = modelFlags(new Command("bench:tune"), "miplib2017")
  .option("--units <number>", "work for each run", "10")
  .option("--seeds <number>", "runs of each model", "3")
  .option("--build <folder>", "the build to run", "dist")
  .option("--save <file>", "store this run")
  .option("--against <file>", "compare with a stored run of the same units")
  .parse()
  .opts<Choice & { units: string; seeds: string; build: string; save?: string; against?: string }>();
const units = Number(flags.units);

async function run(model: Reference, seed: number): Promise<Trial> {
  const limits = ["--work-limit", units, "--time-limit", SECONDS_PER_UNIT * units, "--seed", seed].map(String);
  const command = [`${flags.build}/superbasic.cjs`, "solve", model.path, "--json", ...limits];
  // The exit code tells the status, and so does the result.
  const { stdout } = await promisify(execFile)(process.execPath, command, { maxBuffer: 2 ** 30 }).catch(
    (ended) => ended,
  );
  const { incumbents, stop, objective, error }: Result = JSON.parse(stdout);
  if (error || stop === "time-limit")
    throw new Error(`${model.name}, seed ${seed}: ${error?.message ?? "out of time"}`);
  const sightings = incumbents.map((each) => ({ seconds: each.units ?? units, objective: each.objective }));
  const integral = model.status === "infeasible" ? 0 : primalIntegral(sightings, model, units);
  return { model: model.name, seed, units, integral, solved: objective !== null, proved: stop === "proved" };
}

if (hasSharedModels("tuning")) {
  const stored: Trial[] | undefined = flags.against ? JSON.parse(readFileSync(flags.against, "utf8")) : undefined;
  if (stored?.some((trial) => trial.units !== units)) throw new Error(`${flags.against} was run with other --units.`);
  const seeds = Array.from({ length: Number(flags.seeds) }, (_, seed) => seed);
  const runs = chosenModels(flags).flatMap((model) => seeds.map((seed) => ({ model, seed })));
  const trials = await onAllCores(runs, ({ model, seed }) => run(model, seed));
  if (flags.save) writeFileSync(flags.save, JSON.stringify(trials));
  console.log(stored ? compare(stored, trials).text : summarize(trials));
}
