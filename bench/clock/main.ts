// How long a unit of work takes on each model, and the weights that would make that most even.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { Command } from "commander";
import { build } from "esbuild";
import { WEIGHTS } from "../../shared/solver/core/clock.ts";
import { Work } from "../../shared/solver/core/tally.ts";
import { hasSharedModels } from "../../test/support/shared-files.ts";
import { machine } from "../machine.ts";
import { chosenModels, modelFlags, onAllCores } from "../models.ts";
import type { Sample } from "./sampler.ts";

const SAMPLER = "dist/clock-sampler.mjs";
/** A run with less work than this is mostly the compiler's warming up. */
const LEAST_NANOSECONDS = 5e8;
const FITTING_ROUNDS = 300;

const predicted = ([, ...counts]: Sample, weights: ArrayLike<number>): number =>
  counts.reduce((sum, count, kind) => sum + count * weights[kind], 0);
const total = (samples: readonly Sample[], of: (sample: Sample) => number): number =>
  samples.reduce((sum, sample) => sum + of(sample), 0);

/** The weights that explain the times best, by Richardson and Lucy's iteration, which keeps them positive. */
function fit(samples: readonly Sample[]): Float64Array {
  let weights = WEIGHTS;
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    const ratios = samples.map((sample) => sample[0] / (1 + predicted(sample, weights)));
    weights = weights.map((weight, kind) => {
      const counted = total(samples, (sample) => sample[kind + 1]);
      const explained = samples.reduce((sum, sample, k) => sum + sample[kind + 1] * ratios[k], 0);
      return counted > 0 ? (weight * explained) / counted : weight;
    });
  }
  return weights;
}

const flags = modelFlags(new Command("bench:clock"), "miplib2017,quadratic")
  .option("--units <number>", "work for each model", "5")
  .option("--save <file>", "keep the samples as JSON")
  .parse()
  .opts<{ sets: string; rows: string; units: string; save?: string }>();

if (hasSharedModels("the clock's benchmark")) {
  const target = { bundle: true, platform: "node", format: "esm", packages: "external" } as const;
  await build({ ...target, entryPoints: ["bench/clock/sampler.ts"], outfile: SAMPLER, logLevel: "warning" });
  const runs = await onAllCores(chosenModels(flags), async ({ name, path }) => {
    const { stdout } = await promisify(execFile)(process.execPath, [SAMPLER, path, flags.units]);
    return { name, samples: JSON.parse(stdout) as Sample[] };
  });
  if (flags.save) writeFileSync(flags.save, JSON.stringify(runs));
  const long = runs.filter(
    ({ samples }) => total(samples, (sample) => predicted(sample, WEIGHTS)) >= LEAST_NANOSECONDS,
  );
  const fitted = fit(long.flatMap(({ samples }) => samples));
  const pace = (samples: Sample[], weights: Float64Array): number =>
    total(samples, ([time]) => time) / total(samples, (sample) => predicted(sample, weights));
  const rows = long.map(({ name, samples }) => ({
    name,
    now: pace(samples, WEIGHTS),
    refitted: pace(samples, fitted),
  }));
  rows.sort((a, b) => a.now - b.now);
  console.log(`${machine()}\n\n| model | seconds a unit | refitted |\n| --- | ---: | ---: |`);
  for (const { name, now, refitted } of rows) console.log(`| ${name} | ${now.toFixed(2)} | ${refitted.toFixed(2)} |`);
  const spread = (paces: number[]): string => (Math.max(...paces) / Math.min(...paces)).toFixed(2);
  console.log(`\n${runs.length - rows.length} models ended within half a unit, and are left out.`);
  console.log(
    `Slowest over fastest: ${spread(rows.map((row) => row.now))}; refitted: ${spread(rows.map((row) => row.refitted))}.`,
  );
  console.log(
    `Refitted weights: ${[...fitted].map((weight, kind) => `${Work[kind]} ${weight.toPrecision(2)}`).join(", ")}`,
  );
}
