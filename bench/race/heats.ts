import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { readModel } from "../../shared/model/read.ts";
import { contradictions, recheck } from "./audit.ts";
import { launch, type Transcript } from "./launch.ts";
import { readCbcLog, readEvents, readPeerLog } from "./outputs.ts";
import type { Course, Run, Solver } from "./record.ts";

/** One solver on one model. */
export interface Heat {
  readonly solver: Solver;
  readonly course: Course;
  readonly path: string;
}

export interface Rules {
  readonly limit: number;
  /** For each lane, its cores as `taskset` takes them. */
  readonly lanes: readonly string[];
  /** Superbasic's command, `solve` or `run`, and further arguments for it. */
  readonly verb: string;
  readonly extra: readonly string[];
  /** The `dist` folder of an earlier release, which gets the same arguments. */
  readonly release?: string;
}

/** Nothing that a peer prints after the limit counts, so it is ended soon after. */
const PEER_GRACE_SECONDS = 0.3;
/** Our own overrun is measured, so we are left to end by ourselves. */
const OWN_GRACE_SECONDS = 20;

/** Ours and HiGHS's default. SCIP's is none, and it is given this one. */
const GAP = 1e-4;
const OWN_PROGRAM = fileURLToPath(new URL("../../dist/superbasic.cjs", import.meta.url));

function peerCommand({ solver, path, course }: Heat, limit: number): string[] | undefined {
  if (solver === "highs") return ["highs", "--threads", "1", "--time_limit", `${limit}`, path];
  if (solver === "scip") {
    const orders = [`read "${path}"`, `set limits time ${limit}`, `set limits gap ${GAP}`, "optimize", "quit"];
    return ["scip", ...orders.flatMap((order) => ["-c", order])];
  }
  if (solver !== "cbc") return undefined;
  return [
    "cbc",
    path,
    ...(course.maximize ? ["-maximize"] : []),
    "-timeMode",
    "elapsed",
    "-seconds",
    `${limit}`,
    "-solve",
  ];
}

function commandOf(heat: Heat, { limit, verb, extra, release }: Rules): string[] {
  const peer = peerCommand(heat, limit);
  // In a pipe, a peer's log would be held back until a buffer fills.
  if (peer) return ["stdbuf", "-oL", ...peer];
  const program = heat.solver === "release" ? resolve(`${release}/superbasic.cjs`) : OWN_PROGRAM;
  return [process.execPath, program, verb, heat.path, "--time-limit", `${limit}`, "--json", "--events", ...extra];
}

/** HiGHS reads no gzip, so its files are unpacked into `folder` before the race. It leaves a log there too. */
function readable(heat: Heat, folder: string): Heat {
  if (heat.solver !== "highs" || !heat.path.endsWith(".gz")) return heat;
  const path = join(folder, `${heat.course.set}-${basename(heat.path, ".gz")}`);
  writeFileSync(path, gunzipSync(readFileSync(heat.path)));
  return { ...heat, path };
}

function judge({ solver, course, path }: Heat, { lines, errors, seconds, peakBytes }: Transcript): Run {
  const run = { solver, course, seconds, peakBytes };
  if (solver === "cbc") return { ...run, ...readCbcLog(lines, course), faults: [] };
  if (solver === "highs" || solver === "scip") return { ...run, ...readPeerLog(solver, lines), faults: [] };
  const { values, ...outcome } = readEvents(lines);
  if (!outcome.verdict && errors) console.error(`${solver} on ${course.name}:\n${errors}`);
  if (solver !== "superbasic") return { ...run, ...outcome, faults: [] };
  const faults = contradictions(outcome, course);
  const objective = outcome.verdict?.objective ?? null;
  if (objective !== null) faults.push(...recheck(readModel(readFileSync(path)).model, values ?? {}, objective));
  return { ...run, ...outcome, faults };
}

/** Runs the heats, one to a lane at a time. They are judged at the end, when that work delays no timestamp. */
export async function runHeats(heats: readonly Heat[], rules: Rules): Promise<Run[]> {
  const transcripts: Transcript[] = [];
  const folder = mkdtempSync(join(tmpdir(), "superbasic-race-"));
  const tidy = (): void => rmSync(folder, { recursive: true });
  process.on("exit", tidy);
  const waiting = heats.map((heat) => readable(heat, folder)).entries();
  await Promise.all(
    rules.lanes.map(async (cores) => {
      for (const [index, heat] of waiting) {
        const grace = heat.solver === "superbasic" ? OWN_GRACE_SECONDS : PEER_GRACE_SECONDS;
        transcripts[index] = await launch(commandOf(heat, rules), cores, rules.limit + grace, folder);
        const took = transcripts[index].seconds.toFixed(2);
        console.error(`${index + 1}/${heats.length} ${heat.course.name}, ${heat.solver}: ${took} s`);
      }
    }),
  );
  process.off("exit", tidy);
  tidy();
  return heats.map((heat, index) => judge(heat, transcripts[index]));
}
