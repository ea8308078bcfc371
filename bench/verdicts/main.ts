// npm run bench:verdicts -- [--models N] [--files N] [--seed N] [--family NAME] [--reach N] [--method NAME] [--show N]
// [--unproved]
// Solves random small models, well and badly scaled, and holds each verdict to the exact answer.
// Then fuzzes the readers with so many files.
import { parseArgs } from "node:util";
import { writeModel } from "../../shared/model/write.ts";
import type { OptionsInput } from "../../shared/solver/index.ts";
import { modelOf } from "./draft.ts";
import { enumerate } from "./enumerate.ts";
import { disguise, FAMILIES, generate } from "./generate.ts";
import { askGlpk } from "./glpk.ts";
import { fuzzReaders } from "./readers.ts";
import { shrink, trial } from "./trial.ts";

/** Each draft is solved once for each of these: the largest power of ten by which a row, a column or the costs are scaled. */
const REACHES = [0, 2, 4, 6, 9];
const MOST_UNPROVED = 0.01;

const { values: flags } = parseArgs({
  options: {
    models: { type: "string", default: "100000" },
    files: { type: "string", default: "70000" },
    seed: { type: "string", default: "0" },
    family: { type: "string", multiple: true, default: [...FAMILIES] },
    reach: { type: "string", multiple: true, default: REACHES.map(String) },
    method: { type: "string", default: "auto" },
    show: { type: "string", default: "5" },
    unproved: { type: "boolean", default: false },
  },
});
const families = FAMILIES.filter((family) => flags.family.includes(family));
if (families.length === 0) throw new Error(`--family takes one of ${FAMILIES.join(", ")}.`);
const reaches = flags.reach.map(Number);
const options = { method: flags.method } as OptionsInput;
const none = { models: 0, optimal: 0, infeasible: 0, unbounded: 0, right: 0, unproved: 0, wrong: 0, failed: 0 };
const counts = Object.fromEntries([...families, "all"].map((family) => [family, { ...none }]));
const { all } = counts;
let [shown, confirmed] = [0, 0];

for (let seed = Number(flags.seed); all.models < Number(flags.models); seed++) {
  const family = families[seed % families.length];
  const plain = generate(family, seed);
  const optimum = enumerate(plain);
  const second = family.endsWith("lp") ? askGlpk(plain) : undefined;
  if (second !== undefined) {
    const agrees = second === optimum || Math.abs(second - optimum) <= 1e-9 * Math.max(1, Math.abs(second));
    if (!agrees) throw new Error(`Seed ${seed}: enumeration gives ${optimum}, and glpsol ${second}.`);
    confirmed++;
  }
  const truth = optimum === Infinity ? "infeasible" : optimum === -Infinity ? "unbounded" : "optimal";
  for (const reach of reaches) {
    const draft = disguise(plain, seed + 0x1000000 * reach, reach);
    const finding = await trial(draft, optimum, options);
    for (const key of ["models", truth, finding.kind] as const) for (const count of [counts[family], all]) count[key]++;
    if (finding.kind === "right" || (finding.kind === "unproved" && !flags.unproved)) continue;
    console.log(`${finding.kind}: ${family}, seed ${seed}, reach ${reach}: ${finding.note}`);
    if (shown++ >= Number(flags.show)) continue;
    const [small, { note }] = await shrink(draft, finding, options);
    console.log(`Shrunk: ${note}\n${Buffer.from(writeModel(modelOf(small), "lp"))}`);
  }
}
console.table(counts);
console.log(
  `glpsol --exact confirmed the answers of ${confirmed} LPs, each of which was solved in ${reaches.length} ways.`,
);
const misread = fuzzReaders(Number(flags.files), Number(flags.seed));
process.exitCode = all.wrong + all.failed + misread > 0 || all.unproved > MOST_UNPROVED * all.models ? 1 : 0;
