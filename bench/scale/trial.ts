// One simulated job, in a process of its own: it takes a `Trial` as JSON, and prints its `Outcome`.
import { readFileSync } from "node:fs";
import { readModel } from "../../shared/model/read.ts";
import { parseOptions } from "../../shared/solver/core/options.ts";
import { simulate } from "../../test/support/simulation.ts";
import { primalGap, primalIntegral, shortfall } from "../race/measures.ts";
import type { Outcome, Trial } from "./record.ts";

/** How far a proved objective or a bound may lie from the reference: the default gap, and the reference's rounding. */
const TOLERANCE = 1.02e-4;

/** A gap below this is taken to stay as it is, which adds less than the rounding of any figure. */
const REACHED = 1e-5;

/** Milliseconds to read each row, column and non-zero, about as `bench:read` measures for MPS. */
const READING = 3e-4;

const { reference, workers, limit, seed, delays, measure }: Trial = JSON.parse(process.argv[2]);
const { model } = readModel(readFileSync(reference.path));
const reading = delays.reading + READING * (model.cost.length + model.rowLower.length + model.matrix.index.length);
const options = parseOptions({ workers, seed, timeLimit: limit });
const isEnough = measure === "integral" ? (objective: number) => primalGap(objective, reference) < REACHED : undefined;
const { result, sightings, seconds, workerSeconds } = await simulate(
  model,
  options,
  { ...delays, reading },
  { isEnough },
);

const { status, objective, bound, stop } = result;
const slack = TOLERANCE * Math.max(1, Math.abs(reference.objective));
const claimed = status === "optimal" ? objective : bound;
const isFalse =
  reference.status === "infeasible"
    ? objective !== null
    : status === "infeasible" || (claimed !== null && shortfall(claimed, reference) > slack);
const integral = primalIntegral(sightings, reference, limit);
const outcome: Outcome = {
  name: reference.name,
  workers,
  integral,
  seconds,
  workerSeconds,
  proved: stop === "proved",
  isFalse,
};
console.log(JSON.stringify(outcome));
