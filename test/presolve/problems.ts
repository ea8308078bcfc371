import { readFileSync } from "node:fs";
import { readModel } from "../../shared/model/read.ts";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { references } from "../support/shared-files.ts";

/** A public model that minimises and has whole bounds on its integers, with its reference value. */
export function loadProblem(name) {
  const reference = [...references("miplib3"), ...references("mixed")].find((entry) => entry.name === name);
  const { model } = readModel(readFileSync(reference.path));
  return { problem: createProblem({ ...model, byColumn: model.matrix }), optimum: reference.objective };
}
