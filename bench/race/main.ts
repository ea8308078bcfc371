import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { hasSharedModels, references } from "../../test/support/shared-files.ts";
import { machine } from "../machine.ts";
import { type Heat, runHeats } from "./heats.ts";
import { endAll } from "./launch.ts";
import { plotRace } from "./plot.ts";
import { loadRace, PEERS, RACE_VERSION, type Race, type Run, SOLVERS, type Solver, sameCourse } from "./record.ts";
import { ROW_CHOICES, renderRace } from "./report.ts";

const SETS = ["miplib2017", "collection", "miplib3", "mixed", "netlib", "maros-meszaros", "minlplib"] as const;

interface Flags {
  readonly sets: (typeof SETS)[number][];
  readonly rows: keyof typeof ROW_CHOICES;
  readonly models?: string[];
  readonly solvers: Solver[];
  readonly cores?: string[];
  readonly limit: number;
  readonly verb: string;
  readonly extra?: string;
  readonly release?: string;
  readonly peers?: string;
  readonly out: string;
  readonly report?: string;
  readonly everyModel?: boolean;
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above zero.");
}

const program = new Command("npm run bench:race --")
  .description("Races Superbasic and native HiGHS, SCIP and CBC on the primal integral.")
  .addOption(new Option("--sets <names...>", "sets of models").choices(SETS).default(SETS.slice(0, 1)))
  .addOption(new Option("--rows <which>", "rows of reference.tsv").choices(Object.keys(ROW_CHOICES)).default("all"))
  .option("--models <names...>", "only these models")
  .addOption(new Option("--solvers <names...>", "solvers").choices(SOLVERS).default(SOLVERS))
  .option("--cores <lanes...>", "`0 1` is two lanes, `0,1` one lane of two cores (default: two lanes of one core)")
  .option("--limit <seconds>", "the time limit", seconds, 10)
  .addOption(new Option("--verb <command>", "Superbasic's command").choices(["solve", "run"]).default("solve"))
  .option("--extra <arguments>", 'more arguments for Superbasic, as in --extra="--workers 2"')
  .option("--release <folder>", "also race the build of an earlier release, from its dist folder")
  .option("--peers <file>", "take the peers' runs from an earlier race, where it has them")
  .option("--out <stem>", "where the .json, .md and .svg go", "bench/race/results/race")
  .option("--report <file>", "run nothing, and report on a saved race")
  .option("--every-model", "list every model, not only those where we lose");

/** The first two cores that this process may use. */
function defaultLanes(): string[] {
  const allowed = /Cpus_allowed_list:\s*(\S+)/.exec(readFileSync("/proc/self/status", "utf8"))?.[1] ?? "0";
  const cores = allowed.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return last > first ? [first, first + 1] : [first];
  });
  return cores.slice(0, 2).map(String);
}

function isChosen(flags: Flags, { name, row }: { name: string; row: number }): boolean {
  return ROW_CHOICES[flags.rows](row) && (flags.models?.includes(name) ?? true);
}

function isInstalled(solver: Solver): boolean {
  if (!PEERS.includes(solver) || !spawnSync(solver, ["--version"], { input: "" }).error) return true;
  console.error(`Skipping ${solver}, which is not on the PATH: docs/performance.md says where to get it.`);
  return false;
}

function chooseHeats(flags: Flags): Heat[] {
  const models = flags.sets.flatMap((set) => references(set).map((reference) => ({ ...reference, set })));
  const chosen = models.filter((model) => isChosen(flags, model));
  const missing = flags.models?.find((name) => !chosen.some((model) => model.name === name));
  if (missing) program.error(`No model named ${missing} is in the chosen sets and rows.`);
  const solvers = flags.solvers.filter((solver) => (solver === "release" ? flags.release : isInstalled(solver)));
  return chosen.flatMap(({ path, ...course }) => solvers.map((solver) => ({ solver, course, path })));
}

function earlierPeers({ peers, limit }: Flags): Run[] {
  if (!peers) return [];
  const earlier = loadRace(peers);
  if (earlier.limit < limit) program.error(`${peers} has a limit of only ${earlier.limit} s.`);
  return earlier.runs
    .filter((run) => run.solver !== "superbasic")
    .map((run) => ({ borrowedFrom: earlier.date, ...run }));
}

async function race(flags: Flags): Promise<Race> {
  if (spawnSync("taskset", ["--version"]).error) program.error("The race needs Linux's taskset, from util-linux.");
  const heats = chooseHeats(flags);
  const earlier = earlierPeers(flags);
  const borrow = (heat: Heat): Run | undefined =>
    earlier.find((run) => run.solver === heat.solver && sameCourse(run.course, heat.course));
  const lanes = flags.cores ?? defaultLanes();
  const runs = await runHeats(
    heats.filter((heat) => !borrow(heat)),
    { limit: flags.limit, lanes, verb: flags.verb, release: flags.release, extra: flags.extra?.match(/\S+/g) ?? [] },
  );
  const given = process.argv.slice(2).map((word) => (word.includes(" ") ? `"${word}"` : word));
  return {
    version: RACE_VERSION,
    date: new Date().toISOString().slice(0, 16).replace("T", " "),
    command: ["npm run bench:race", ...(given.length > 0 ? ["--", ...given] : [])].join(" "),
    machine: `${machine()}, ${lanes.length} at a time`,
    limit: flags.limit,
    runs: [...runs, ...heats.flatMap((heat) => borrow(heat) ?? [])],
  };
}

function publish(result: Race, flags: Flags): void {
  const markdown = renderRace(result, flags.everyModel ?? false);
  mkdirSync(dirname(flags.out), { recursive: true });
  if (!flags.report) writeFileSync(`${flags.out}.json`, JSON.stringify(result));
  writeFileSync(`${flags.out}.md`, markdown);
  writeFileSync(`${flags.out}.svg`, plotRace(result));
  console.log(markdown);
  console.error(`Saved as ${flags.out}.*`);
  if (result.runs.some((run) => run.faults.length > 0)) process.exitCode = 1;
}

const flags = program.parse().opts<Flags>();
process.on("exit", endAll);
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
if (flags.report) {
  const saved = loadRace(flags.report);
  const runs = saved.runs.filter(
    ({ solver, course }) =>
      flags.solvers.includes(solver) && flags.sets.some((set) => set === course.set) && isChosen(flags, course),
  );
  publish({ ...saved, runs }, flags);
} else if (hasSharedModels("the race")) publish(await race(flags), flags);
