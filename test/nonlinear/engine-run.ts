import { recordingStore, runStages } from "../solver/recording-search.ts";
import { checked, modelOf } from "./models.ts";

function optionsOf(problem, nonlinear, options) {
  const model = modelOf(problem, nonlinear);
  return { gap: 1e-7, ...options, nonlinear, judge: (values) => checked(model, values) };
}

export const nonlinearStore = (problem, terms, options = {}) =>
  recordingStore(problem, optionsOf(problem, terms, options));

export async function runEngine(problem, terms, options = {}) {
  const { run, ending, objective } = await runStages(problem, optionsOf(problem, terms, options));
  return { ...run, best: run.best(), ending, objective };
}
