// How fast models are read, beside HiGHS, and how time and memory grow with size.
// Usage: npm run bench:read -- [millions of non-zeros...]. Every reading has a fresh process.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Model } from "../shared/model/model.ts";
import { readModel } from "../shared/model/read.ts";
import { writeModel } from "../shared/model/write.ts";
import { Random } from "../shared/solver/core/random.ts";
import { loadHighs } from "../shared/solver/lp/highs.ts";
import { machine } from "./machine.ts";

const DEFAULT_MILLIONS = [1, 3, 10];
const FORMATS = ["mps", "lp"] as const;
const ENTRIES_PER_COLUMN = 10;
/** Growth counts as linear while a non-zero of the largest model costs at most this many times one of the smallest. */
const LINEAR_FACTOR = 1.5;

type Format = (typeof FORMATS)[number];

interface Reading {
  readonly seconds: number;
  /** The growth of the process's peak memory, the file included. */
  readonly megabytes: number;
  readonly nonzeros: number;
}

/** Each column has one entry at a random place in each tenth of the rows. */
function randomModel(nonzeros: number): Model {
  const random = new Random(1);
  const columns = Math.round(nonzeros / ENTRIES_PER_COLUMN);
  const band = Math.ceil(columns / 2 / ENTRIES_PER_COLUMN);
  const rows = band * ENTRIES_PER_COLUMN;
  const numbers = (length: number) => new Float64Array(length).map(() => (1 + random.below(99_999)) / 100);
  const index = new Int32Array(columns * ENTRIES_PER_COLUMN).map(
    (_, p) => (p % ENTRIES_PER_COLUMN) * band + random.below(band),
  );
  return {
    name: "random",
    sense: "minimize",
    objectiveName: "cost",
    offset: 0,
    cost: numbers(columns),
    lower: new Float64Array(columns),
    upper: numbers(columns).map(Math.ceil),
    integer: new Uint8Array(columns).fill(1, 0, columns / 2),
    rowLower: numbers(rows),
    rowUpper: new Float64Array(rows).fill(Infinity),
    matrix: {
      start: new Int32Array(columns + 1).map((_, j) => j * ENTRIES_PER_COLUMN),
      index,
      value: numbers(index.length),
    },
    columnNames: Array.from({ length: columns }, (_, j) => `x${j}`),
    rowNames: Array.from({ length: rows }, (_, i) => `c${i}`),
    semi: [],
    sets: [],
    indicators: [],
  };
}

/** Neither side's time counts loading its code or fetching the file from disk. */
async function measure(reader: string, format: Format, path: string): Promise<Reading> {
  const highs = reader === "highs" ? (await loadHighs()).createModel() : undefined;
  highs?.options.set("output_flag", false);
  const before = process.memoryUsage.rss();
  const data = readFileSync(path);
  const started = performance.now();
  highs?.readModel({ format, data });
  const nonzeros = highs ? highs.getDimensions().numNonzeros : readModel(data).model.matrix.index.length;
  const seconds = (performance.now() - started) / 1000;
  return { seconds, nonzeros, megabytes: (process.resourceUsage().maxRSS * 1024 - before) / 1e6 };
}

function inFreshProcess(...args: string[]): string {
  return execFileSync(process.execPath, [...process.execArgv, process.argv[1], ...args], {
    encoding: "utf8",
    stdio: "pipe",
  });
}

/** Undefined where HiGHS fails, as it does once its WebAssembly memory is full. */
function highsReading(format: Format, path: string): Reading | undefined {
  try {
    return JSON.parse(inFreshProcess("--read", "highs", format, path));
  } catch {
    return undefined;
  }
}

/** Prints a row for each size, and returns the targets that were missed. */
function compare(format: Format, sizes: number[], path: string): string[] {
  const misses: string[] = [];
  const readings = sizes.map((millions) => {
    inFreshProcess("--write", String(millions), format, path);
    const ours: Reading = JSON.parse(inFreshProcess("--read", "superbasic", format, path));
    const theirs = highsReading(format, path);
    if (theirs && theirs.nonzeros !== ours.nonzeros) throw new Error("The two readers count different non-zeros.");
    if (theirs && theirs.seconds < ours.seconds) misses.push(`${format} is slower than HiGHS at ${millions} million`);
    const each = [(ours.seconds * 1e9) / ours.nonzeros, (ours.megabytes * 1e6) / ours.nonzeros];
    const own = [
      (statSync(path).size / 1e6).toFixed(0),
      ours.seconds.toFixed(2),
      ours.megabytes.toFixed(0),
      ...each.map(Math.round),
    ];
    const peer = theirs ? [theirs.seconds.toFixed(2), (theirs.seconds / ours.seconds).toFixed(1)] : ["failed", ""];
    console.log(`| ${[format.toUpperCase(), `${millions} million`, ...own, ...peer].join(" | ")} |`);
    return each;
  });
  for (const [k, subject] of ["time", "memory"].entries()) {
    if (readings[readings.length - 1][k] > LINEAR_FACTOR * readings[0][k])
      misses.push(`${format} ${subject} is not linear`);
  }
  return misses;
}

const [mode, subject, format, path] = process.argv.slice(2) as [string, string, Format, string];
if (mode === "--write") writeFileSync(path, writeModel(randomModel(Number(subject) * 1e6), format));
else if (mode === "--read") console.log(JSON.stringify(await measure(subject, format, path)));
else {
  const sizes = mode === undefined ? DEFAULT_MILLIONS : process.argv.slice(2).map(Number);
  if (!sizes.every((millions) => millions > 0)) throw new Error("Give sizes in millions of non-zeros, such as: 1 3 10");
  const folder = mkdtempSync(join(tmpdir(), "superbasic-read-"));
  console.log(`${machine()}\n`);
  console.log(
    "| format | non-zeros | file, MB | seconds | memory, MB | ns a non-zero | bytes a non-zero | HiGHS, seconds | times as fast |",
  );
  console.log(`|${" --- |".repeat(9)}`);
  try {
    const misses = FORMATS.flatMap((each) => compare(each, sizes, join(folder, "model")));
    console.log(`\n${misses.length === 0 ? "Every target is met." : `Missed: ${misses.join("; ")}.`}`);
    process.exitCode = misses.length === 0 ? 0 : 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
