import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readModel } from "../../shared/model/read.ts";
import { contradictions, recheck } from "./audit.ts";
import { launch, type Transcript } from "./launch.ts";
import { readCbcLog, readEvents } from "./outputs.ts";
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

function commandOf({ solver, path, course }: Heat, { limit, verb, extra, release }: Rules): string[] {
  const node = (script: string): string[] => [process.execPath, fileURLToPath(new URL(script, import.meta.url))];
  if (solver === "highs") return [...node("highs-peer.cjs"), path, `${limit}`];
  if (solver === "cbc") {
    // In a pipe, CBC's log would be held back until a buffer fills.
    const sense = course.maximize ? ["-maximize"] : [];
    return ["stdbuf", "-oL", "cbc", path, ...sense, "-timeMode", "elapsed", "-seconds", `${limit}`, "-solve"];
  }
  const program =
    solver === "release" ? [process.execPath, `${release}/superbasic.cjs`] : node("../../dist/superbasic.cjs");
  return [...program, verb, path, "--time-limit", `${limit}`, "--json", "--events", ...extra];
}

function judge({ solver, course, path }: Heat, { lines, errors, seconds, peakBytes }: Transcript): Run {
  const run = { solver, course, seconds, peakBytes };
  if (solver === "cbc") return { ...run, ...readCbcLog(lines, course), faults: [] };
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
  const waiting = heats.entries();
  await Promise.all(
    rules.lanes.map(async (cores) => {
      for (const [index, heat] of waiting) {
        const grace = heat.solver === "superbasic" ? OWN_GRACE_SECONDS : PEER_GRACE_SECONDS;
        transcripts[index] = await launch(commandOf(heat, rules), cores, rules.limit + grace);
        const took = transcripts[index].seconds.toFixed(2);
        console.error(`${index + 1}/${heats.length} ${heat.course.name}, ${heat.solver}: ${took} s`);
      }
    }),
  );
  return heats.map((heat, index) => judge(heat, transcripts[index]));
}
