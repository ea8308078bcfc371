import { spawnSync } from "node:child_process";
import { writeModel } from "../../shared/model/write.ts";
import { type Draft, modelOf } from "./draft.ts";

/** An LP's optimum by `glpsol --exact`, as `enumerate` gives it. Nothing where GLPK is not installed or has no answer. */
export function askGlpk(draft: Draft): number | undefined {
  const input = writeModel(modelOf({ ...draft, maximize: false }), "mps");
  // Node's own pipes are sockets, which cannot be opened by name.
  const command = "cat | glpsol --exact --freemps /dev/stdin --write /dev/stdout | cat";
  const { stdout } = spawnSync("sh", ["-c", command], { input, encoding: "utf8" });
  const [, primal, dual, objective] = /^s bas \d+ \d+ (\w) (\w) (\S+)/m.exec(stdout ?? "") ?? [];
  if (primal === "n") return Infinity;
  if (primal !== "f") return undefined;
  return dual === "n" ? -Infinity : Number(objective);
}
