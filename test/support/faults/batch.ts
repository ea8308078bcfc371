import { describeDenial } from "../../../cli/local/gateway.ts";
import type { Result } from "../../../shared/client/index.ts";
import { jobKeys } from "../../../shared/jobs/keys.ts";
import { isComparison } from "../../../shared/report/scenarios/comparison.ts";
import { BASE_OPTIMUM, KNAPSACK, knapsackScenarios } from "../scenario-models.ts";
import { type Rig, underFaults, until } from "./run.ts";

/** Sends one batch by the request queue, and holds each scenario's result to its answer by enumeration. */
async function runBatch({ service, audit, notifications }: Rig, count: number, seed: number) {
  const { violations, finals } = audit;
  const require = (holds: boolean, otherwise: string) => holds || violations.push(otherwise);
  const { table, scenarios } = knapsackScenarios(count, seed);
  await service.request({ model: { text: KNAPSACK }, scenarios: { text: table }, taskToken: "batch" });
  // It is stuck only once no further job ends.
  const isOver = () => notifications().length > 0 && service.isIdle();
  for (let ended = -1; ended < finals.size && !isOver(); ) {
    ended = finals.size;
    await until(isOver);
  }
  require(service.isIdle(), "Messages are stuck in the queues");

  const told = notifications();
  const comparison = told[0] && (await service.read(jobKeys(told[0].id).result));
  const entries = comparison && isComparison(comparison) ? comparison.scenarios : [];
  const right = scenarios.filter((known, index) => {
    const entry = entries[index];
    const result: Result | undefined = JSON.parse(finals.get(entry?.job ?? "") ?? "null");
    const agrees =
      entry?.scenario === known.name && entry.status === known.status && entry.objective === known.objective;
    const holds = Boolean(result && known.isRight(result) && agrees);
    require(holds, `Scenario ${known.name} is wrong: ${JSON.stringify(entry)}`);
    return holds;
  });
  require(comparison?.objective === BASE_OPTIMUM, "The base model's result is wrong");
  require(finals.size === count + 2, `${finals.size} jobs ended, not the batch, its base and ${count} scenarios`);
  require(told.length > 0 &&
    told.every(
      ({ id, batch }) => id === told[0].id && batch?.ended === count,
    ), "The notifications are not all the batch's");
  require(service.answers.some(
    ({ token, succeeded }) => token === "batch" && succeeded,
  ), "The task token was not answered");
  violations.push(...service.denials.map(describeDenial));
  return { scenarios: count, right: right.length };
}

export function runBatchUnderFaults(count: number, seed: number, onLog?: (name: string, line: string) => void) {
  return underFaults(seed, onLog, (rig) => runBatch(rig, count, seed));
}
