import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A path in the folder of public test files, which lies beside the project and may be absent. */
export function sharedPath(path: string): string {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

/** Whether the public models are there. Says that `what` is skipped where they are not. */
export function hasSharedModels(what: string): boolean {
  const present = existsSync(sharedPath("models"));
  if (!present) console.warn(`Skipping ${what}: ../shared/models is absent.`);
  return present;
}

export interface Reference {
  readonly name: string;
  readonly path: string;
  readonly status: "optimal" | "best_known" | "infeasible";
  readonly objective: number;
  readonly maximize: boolean;
  /** The row in `reference.tsv`, counted from 1 after the header. Odd rows are for tuning. */
  readonly row: number;
}

/** The models of one set, with their reference values. */
export function references(set: string): Reference[] {
  const lines = readFileSync(sharedPath(`models/${set}/reference.tsv`), "utf8")
    .trim()
    .split("\n");
  return lines.slice(1).map((line, index) => {
    const [name, status, objective, sense] = line.split("\t");
    const paths = [".mps.gz", ".mps", ".lp"].map((ending) => sharedPath(`models/${set}/${name}${ending}`));
    return {
      name,
      path: paths.find(existsSync) ?? paths[0],
      status: status as Reference["status"],
      objective: Number.parseFloat(objective),
      maximize: sense === "max",
      row: index + 1,
    };
  });
}
