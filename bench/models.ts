import { availableParallelism } from "node:os";
import type { Command } from "commander";
import pLimit from "p-limit";
import { type Reference, references } from "../test/support/shared-files.ts";

export interface Choice {
  readonly sets: string;
  readonly rows: string;
}

export function modelFlags(command: Command, sets: string): Command {
  return command
    .option("--sets <names>", "folders of ../shared/models, with commas between", sets)
    .option("--rows <which>", "all; odd, for tuning; even, for judging; K/N, every Nth from row K; or names", "all");
}

/** The models that those flags name. */
export function chosenModels({ sets, rows }: Choice): Reference[] {
  const [, first, step] = /^(\d+)\/(\d+)$/.exec({ all: "1/1", odd: "1/2", even: "2/2" }[rows] ?? rows) ?? [];
  const isChosen = ({ row, name }: Reference): boolean =>
    step ? (row - Number(first)) % Number(step) === 0 : rows.split(",").includes(name);
  return sets.split(",").flatMap((set) => references(set).filter(isChosen));
}

/** Does the tasks on all cores, one to a core. */
export function onAllCores<Task, Outcome>(
  tasks: readonly Task[],
  run: (task: Task) => Promise<Outcome>,
): Promise<Outcome[]> {
  const limit = pLimit(availableParallelism());
  return Promise.all(tasks.map((task) => limit(run, task)));
}
