import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Command, Option } from "commander";
import { hasSharedModels, type Reference } from "../../test/support/shared-files.ts";
import type { Delays } from "../../test/support/simulation.ts";
import { type Choice, chosenModels, modelFlags, onAllCores } from "../models.ts";
import { runHeats } from "../race/heats.ts";
import { endAll } from "../race/launch.ts";
import { primalIntegral } from "../race/measures.ts";
import { DELAYS, type Outcome, type Series } from "./record.ts";
import { plotScale, tableOf } from "./report.ts";
import { trialsIn } from "./trials.ts";

const PARTS = ["real", "integral", "proofs"] as const;

interface Flags extends Choice {
  readonly parts: (typeof PARTS)[number][];
  readonly limit: number;
  readonly workers: string;
  readonly proofRows: string;
  readonly proofUnits: string;
  readonly verb: "solve" | "run";
  readonly cores: string;
  readonly via: keyof typeof DELAYS;
  readonly delays: string;
  readonly seed: number;
  readonly out: string;
  readonly resume?: boolean;
  readonly report?: string[];
}

const program = modelFlags(new Command("npm run bench:scale --"), "miplib2017")
  .description("Races one real worker against two, and simulates many on the work clock.")
  .addOption(new Option("--parts <names...>", "what to measure").choices(PARTS).default(PARTS))
  .option("--limit <seconds>", "the horizon of the integral", Number, 10)
  .option("--workers <counts>", "the counts to simulate, with commas between", "1,2,4,8,16,32")
  .option("--proof-rows <which>", "the rows of `collection` to prove, as for --rows", "all")
  .option("--proof-units <least,most>", "the proofs that count take one worker this long", "20,200")
  .addOption(new Option("--verb <command>", "the real pair's command").choices(["solve", "run"]).default("solve"))
  .option("--cores <pair>", "the real pair's two cores", "0,1")
  .addOption(new Option("--via <hosts>", "whose delays to simulate").choices(Object.keys(DELAYS)).default("functions"))
  .option("--delays <json>", `milliseconds in place of those: ${JSON.stringify(DELAYS.functions)}`, "{}")
  .option("--seed <number>", "the solver's seed", Number, 0)
  .option("--out <stem>", "where the .json, .md and .svg go", "bench/race/results/scale")
  .option("--resume", "keep the simulated jobs of an earlier run of this build with the same --out, and add to them")
  .option("--report <files...>", "run nothing, and report on saved series");
const flags = program.parse().opts<Flags>();
const [least, most] = flags.proofUnits.split(",").map(Number);

const runTrial = trialsIn(`${flags.out}.jsonl`, flags.resume === true || flags.report !== undefined);

function simulated(
  references: readonly Reference[],
  counts: readonly number[],
  measure: Series["measure"],
  delays: Delays,
) {
  const terms = { limit: measure === "proof" ? most : flags.limit, seed: flags.seed, delays, measure };
  const trials = references.flatMap((reference) => counts.map((workers) => ({ reference, workers, ...terms })));
  return onAllCores(trials, runTrial);
}

async function real({ path, ...course }: Reference, workers: number, cores: string): Promise<Outcome> {
  const { limit, verb, seed, sets } = flags;
  const heat = { solver: "superbasic" as const, path, course: { ...course, set: sets } };
  const extra = ["--workers", `${workers}`, "--seed", `${seed}`];
  const [run] = await runHeats([heat], { limit, lanes: [cores], verb, extra });
  return {
    name: run.course.name,
    workers,
    integral: primalIntegral(run.sightings, run.course, limit),
    seconds: run.seconds,
    workerSeconds: workers * run.seconds,
    proved: ["optimal", "infeasible"].includes(run.verdict?.status ?? ""),
    isFalse: run.faults.length > 0,
  };
}

/** A model's runs follow each other, since a virtual machine's speed drifts. A lone worker's compiler can use a second core. */
async function realPairs(references: readonly Reference[]): Promise<Series[]> {
  const { limit, verb, cores } = flags;
  const [onOne, onTwo]: Outcome[][] = [[], []];
  for (const reference of references) {
    onOne.push(await real(reference, 1, cores.split(",")[0]));
    const pair = await real(reference, 2, cores);
    onOne.push(pair);
    onTwo.push(await real(reference, 1, cores), pair);
  }
  return [
    { title: `Real, by \`${verb}\` with a core for each worker, for ${limit} s`, measure: "integral", outcomes: onOne },
    { title: "The same, with two cores for the lone worker too", measure: "integral", outcomes: onTwo },
  ];
}

async function* measure(): AsyncGenerator<Series> {
  const { parts, limit, verb, via } = flags;
  const references = chosenModels(flags);
  const counts = flags.workers.split(",").map(Number);
  const delays: Delays = { ...DELAYS[via], ...JSON.parse(flags.delays) };
  const stated = `Simulated ${via}, with delays in ms of ${JSON.stringify(delays)}`;
  if (parts.includes("real")) {
    yield* await realPairs(references);
    const twins = await simulated(references, [1, 2], "integral", DELAYS[verb === "run" ? "embedded" : "threads"]);
    yield { title: "The same pair, simulated", measure: "integral", outcomes: twins };
  }
  if (parts.includes("integral")) {
    const outcomes = await simulated(references, counts, "integral", delays);
    yield { title: `${stated}, for ${limit} units`, measure: "integral", outcomes };
  }
  if (parts.includes("proofs")) {
    const candidates = chosenModels({ sets: "collection", rows: flags.proofRows });
    const alone = await simulated(candidates, [1], "proof", delays);
    const counted = alone.filter(({ proved, seconds }) => proved && seconds >= least);
    const chosen = candidates.filter(({ name }) => counted.some((outcome) => outcome.name === name));
    const several = counts.filter((count) => count > 1);
    const outcomes = [...counted, ...(await simulated(chosen, several, "proof", delays))];
    const title = `${stated}, on proofs that take one worker ${least} to ${most} units`;
    if (outcomes.length > 0) yield { title, measure: "proof", outcomes };
    else console.error(`One worker proves none of those models in ${least} to ${most} units.`);
  }
}

function publish(all: readonly Series[]): void {
  mkdirSync(dirname(flags.out), { recursive: true });
  writeFileSync(`${flags.out}.json`, JSON.stringify(all));
  writeFileSync(`${flags.out}.md`, all.map(tableOf).join("\n"));
  writeFileSync(`${flags.out}.svg`, plotScale(all.filter(({ title }) => title.startsWith("Simulated"))));
}

process.on("exit", endAll);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
const saved = flags.report?.flatMap((file): Series[] => JSON.parse(readFileSync(file, "utf8")));
const all: Series[] = [];
for await (const series of saved ?? (hasSharedModels("bench:scale") ? measure() : [])) {
  all.push(series);
  publish(all);
  console.log(tableOf(series));
  for (const { name, workers } of series.outcomes.filter(({ isFalse }) => isFalse)) {
    console.error(`${name} with ${workers} workers contradicts its reference.`);
    process.exitCode = 1;
  }
}
