// Fuzzes each reader with mutations of our own files. Each must give a sound model or a located error, in bounded time
// and memory.
import assert from "node:assert";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createContext, Script } from "node:vm";
import fc from "fast-check";
import { ModelError } from "../../shared/model/errors.ts";
import { LIMITS } from "../../shared/model/limits.ts";
import type { Model } from "../../shared/model/model.ts";
import { admitModel } from "../../shared/model/objects/arrays.ts";
import { readModel } from "../../shared/model/read.ts";
import { judgeSolution } from "../../shared/report/verdict.ts";
import { damaged, renumbered, reworded, stretched } from "./damage.ts";
import { samples } from "./samples.ts";

/** A file may state a size or a count, and reach it. Lower limits show whether it is held to them. */
const SMALL_LIMITS = { ...LIMITS, unpackedBytes: 2 ** 24, variables: 200_000, rows: 200_000 };
/** No file is above half a megabyte, so each of these is far beyond what one should take. */
const HANG_MILLISECONDS = 20_000;
const MOST_KILOBYTES = 500_000;
/** Errors about a file as a whole. */
const UNLOCATED = ["archive", "encoding", "empty", "too-large"];
const BATCH = 500;
const SHOWN = 10;

interface Target {
  readonly files: fc.Arbitrary<Buffer>;
  /** Throws a `ModelError` to refuse, and anything else for a failure. */
  read(bytes: Buffer): void;
}

function readSoundModel(bytes: Buffer): Model {
  const { model } = readModel(bytes, SMALL_LIMITS);
  try {
    assert.deepStrictEqual(admitModel(model).model, model);
  } catch (error) {
    throw new Error(`The model is not sound: ${(error as Error).message}`);
  }
  return model;
}

/** The scanner in WebAssembly leaves a file with a Q after its end to the general reader, and the two have to agree. */
function readBothWays(bytes: Buffer): void {
  const model = readSoundModel(bytes);
  if (!/\nENDATA\n$/.test(bytes.toString("latin1")) || bytes.includes(0)) return;
  let again: Model | undefined;
  assert.doesNotThrow(() => {
    again = readModel(Buffer.concat([bytes, Buffer.from("* Q\n")]), SMALL_LIMITS).model;
  });
  assert.deepStrictEqual(again, model);
}

function readLocated(read: (bytes: Buffer) => void): (bytes: Buffer) => void {
  return (bytes) => {
    try {
      read(bytes);
    } catch (error) {
      const isUnlocated = error instanceof ModelError && !error.line && !UNLOCATED.includes(error.code);
      throw isUnlocated ? new Error(`The error has no line: ${error.message}`) : error;
    }
  };
}

function targets(): Record<string, Target> {
  const { models, packings, solutions, solved } = samples();
  const mutated = (texts: readonly Uint8Array[]) =>
    fc.noBias(
      fc.oneof(
        { arbitrary: damaged(texts), weight: 50 },
        { arbitrary: reworded(texts), weight: 50 },
        { arbitrary: renumbered(texts), weight: 30 },
        { arbitrary: stretched(texts), weight: 1 },
      ),
    );
  const forModels = Object.entries(models).map(([name, texts]) => [
    name,
    { files: mutated(texts), read: readLocated(name === "MPS" ? readBothWays : readSoundModel) },
  ]);
  return {
    ...Object.fromEntries(forModels),
    packings: { files: damaged(packings), read: readSoundModel },
    solutions: {
      files: mutated(solutions),
      read: (bytes) => assert(!judgeSolution(bytes, solved).values.some((value) => Math.abs(value) === Infinity)),
    },
  };
}

/** Only a script can be stopped while it runs. */
const watched = { script: new Script("run()"), context: createContext({}) };

/** Returns the failure, if it is one. */
function attempt({ read }: Target, bytes: Buffer): "read" | "refused" | Error {
  const peak = process.resourceUsage().maxRSS;
  let outcome: ReturnType<typeof attempt> = "read";
  try {
    watched.context.run = () => read(bytes);
    watched.script.runInContext(watched.context, { timeout: HANG_MILLISECONDS });
  } catch (error) {
    outcome = error instanceof ModelError ? "refused" : (error as Error);
  }
  const growth = process.resourceUsage().maxRSS - peak;
  return growth > MOST_KILOBYTES ? new Error(`It took ${growth} kB more than any file before it.`) : outcome;
}

/** Shares `count` files among the readers, prints what came of them, and returns the number of failures. */
export function fuzzReaders(count: number, seed: number): number {
  const all = Object.entries(targets());
  const counts: Record<string, Record<"read" | "refused" | "failed", number>> = {};
  let folder: string | undefined;
  for (const [name, target] of all) {
    counts[name] = { read: 0, refused: 0, failed: 0 };
    for (let left = Math.ceil(count / all.length); left > 0; left -= BATCH) {
      for (const bytes of fc.sample(target.files, { seed: seed * count + left, numRuns: Math.min(left, BATCH) })) {
        const outcome = attempt(target, bytes);
        counts[name][typeof outcome === "string" ? outcome : "failed"]++;
        if (typeof outcome !== "string" && counts[name].failed <= SHOWN) {
          folder ??= mkdtempSync(join(tmpdir(), "superbasic-fuzz-"));
          const path = join(folder, `${name}-${counts[name].failed}`);
          writeFileSync(path, bytes);
          console.log(`failed: ${path}: ${outcome.message.slice(0, 300)}`);
        }
      }
    }
  }
  console.table(counts);
  return Object.values(counts).reduce((sum, { failed }) => sum + failed, 0);
}
