// Portfolios of 500 assets, from the LP file's bytes to the result, against the usual rule of thumb: keep the
// relaxation's 25 largest weights and solve again with HiGHS.
// Usage: npm run bench:portfolio -- [--models 8] [--seconds 10] [--units N]. With --units it stops by the work clock too.
import { parseArgs } from "node:util";
import { checkSolution } from "../shared/model/check.ts";
import type { Model } from "../shared/model/model.ts";
import { Triplets } from "../shared/model/triplets.ts";
import { writeModel } from "../shared/model/write.ts";
import { parseOptions } from "../shared/solver/core/options.ts";
import { createProblem } from "../shared/solver/core/problem.ts";
import { createHighsModel, type Highs, HighsStatus, loadHighs } from "../shared/solver/lp/highs.ts";
import { startSolve } from "../shared/solver/runtime/run.ts";
import { machine } from "./machine.ts";
import { ASSETS, HELD, LEAST_WEIGHT, MOST_WEIGHT, portfolioModel } from "./portfolio-model.ts";

const FIRST_SOLUTION_SECONDS = 2;
const WIDEST_GAP = 0.05;
/** Objectives closer than this share are the same: the tolerance of HiGHS's QP solver. */
const SAME = 1e-6;

/** HiGHS's best weights for the given assets. */
function weigh(highs: Highs, { quadratic, cost }: Model, assets: readonly number[], least: number): Float64Array {
  if (!quadratic) throw new Error("A portfolio has a covariance matrix.");
  const size = assets.length;
  const [budget, covariance] = [new Triplets(), new Triplets()];
  for (const [k, j] of assets.entries()) {
    budget.add(0, k, 1);
    for (const [l, i] of assets.entries()) covariance.add(l, k, quadratic.value[quadratic.start[j] + i]);
  }
  const problem = createProblem({
    offset: 0,
    cost: Float64Array.from(assets, (j) => cost[j]),
    lower: new Float64Array(size).fill(least),
    upper: new Float64Array(size).fill(MOST_WEIGHT),
    integer: new Uint8Array(size),
    rowLower: Float64Array.of(1),
    rowUpper: Float64Array.of(1),
    byColumn: budget.compress(1, size),
  });
  const model = createHighsModel(highs, problem, "relaxation");
  try {
    const { start, index, value } = covariance.compress(size, size);
    model.passHessian({ format: "square", dimension: size, starts: start, indices: index, values: value });
    const { modelStatus } = model.run();
    if (modelStatus !== HighsStatus.optimal) throw new Error(`HiGHS ended with status ${modelStatus}.`);
    return model.getSolution().colValue;
  } finally {
    model.dispose();
  }
}

/** Where the relaxation holds fewer than 25, the rule has the better of filling up and not. */
function ruleOfThumb(highs: Highs, model: Model): number {
  const all = Array.from({ length: ASSETS }, (_, j) => j);
  const relaxed = weigh(highs, model, all, 0);
  const largest = all.sort((a, b) => relaxed[b] - relaxed[a]).slice(0, HELD);
  const objectives = [largest, largest.filter((j) => relaxed[j] > SAME)].map((kept) => {
    const values = new Float64Array(2 * ASSETS);
    for (const [k, weight] of weigh(highs, model, kept, LEAST_WEIGHT).entries()) {
      values[kept[k]] = weight;
      values[ASSETS + kept[k]] = 1;
    }
    const { feasible, objective } = checkSolution(model, values);
    if (!feasible) throw new Error("The checker refuses the rule's portfolio.");
    return objective;
  });
  return Math.min(...objectives);
}

const { values: flags } = parseArgs({
  options: {
    models: { type: "string", default: "8" },
    seconds: { type: "string", default: "10" },
    units: { type: "string" },
  },
});
const options = parseOptions({
  timeLimit: Number(flags.seconds),
  ...(flags.units && { workLimit: Number(flags.units) }),
});
const highs = await loadHighs();
const gains: number[] = [];
let slowest = 0;
let widest = 0;
console.log(
  `${machine()}, one worker, ${options.timeLimit} s${flags.units ? ` or ${flags.units} units` : ""} a model\n`,
);
console.log("| seed | first solution (s) | objective | 25 largest | better by | status | gap |");
console.log("| ---: | ---: | ---: | ---: | ---: | --- | ---: |");
for (let seed = 0; seed < Number(flags.models); seed++) {
  const model = portfolioModel(seed);
  const result = await startSolve({ name: model.name, bytes: writeModel(model, "lp"), options }).done;
  const { objective, incumbents, status, gap } = result;
  const rule = ruleOfThumb(highs, model);
  const first = incumbents[0]?.seconds ?? Infinity;
  const gain = (rule - (objective ?? Infinity)) / Math.abs(rule);
  gains.push(gain);
  slowest = Math.max(slowest, first);
  widest = Math.max(widest, gap ?? Infinity);
  const percent = (share: number | null): string => (share === null ? "" : `${(100 * share).toFixed(2)}%`);
  const cells = [
    seed,
    first.toFixed(2),
    objective?.toPrecision(6),
    rule.toPrecision(6),
    percent(gain),
    status,
    percent(gap),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
const better = gains.filter((gain) => gain > SAME).length;
const worse = gains.filter((gain) => gain < -SAME).length;
console.log(
  `\nSlowest first solution: ${slowest.toFixed(2)} s. Better on ${better} of ${gains.length}, worse on ${worse}. Widest gap: ${(100 * widest).toFixed(2)}%.`,
);
if (widest > WIDEST_GAP || slowest >= FIRST_SOLUTION_SECONDS || worse > 0 || 2 * better <= gains.length)
  process.exitCode = 1;
