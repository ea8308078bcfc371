// Solves one model for so many units, and prints the processor time and the tally at every few milliseconds.
import { readFileSync } from "node:fs";
import { parseOptions } from "../../shared/solver/core/options.ts";
import { tally } from "../../shared/solver/core/tally.ts";
import { directLink } from "../../shared/solver/runtime/direct.ts";
import { runJob } from "../../shared/solver/runtime/job.ts";
import { Ledger } from "../../shared/solver/runtime/ledger.ts";
import { tuneV8 } from "../../shared/solver/runtime/tuning.ts";

/** A stretch of the search: its nanoseconds of processor time, and what it counted of each kind. */
export type Sample = readonly [nanoseconds: number, ...counts: number[]];

const SAMPLE_MILLISECONDS = 100;

const [path, units] = process.argv.slice(2);
const options = parseOptions({ workLimit: Number(units), timeLimit: 20 * Number(units) });
const ledger = new Ledger({ name: path, options }, {});
const link = directLink(ledger);
const samples: Sample[] = [];
let last = { at: 0, used: 0, counts: tally.slice() };

function mark(): typeof last {
  const { user, system } = process.cpuUsage();
  return { at: performance.now(), used: 1000 * (user + system), counts: tally.slice() };
}

function sample(): void {
  const now = mark();
  samples.push([now.used - last.used, ...now.counts.map((count, kind) => count - last.counts[kind])]);
  last = now;
}

tuneV8();
await runJob(ledger.job({ bytes: readFileSync(path) }), {
  ...link,
  report(report) {
    // A stage starts the tally afresh.
    if (report.kind === "stage") last = mark();
    if (report.kind === "work" && performance.now() > last.at + SAMPLE_MILLISECONDS) sample();
    if (report.kind === "ending") sample();
  },
});
console.log(JSON.stringify(samples));
