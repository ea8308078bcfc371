import { setFlagsFromString } from "node:v8";

// V8 expects a spare core for its optimising compiler, and a solver has none. By default it optimises hundreds of
// functions in the first second, ours and HiGHS's, which takes longer than running them. With these budgets it
// optimises a function only once that has run for about as long as compiling it takes.

const WEBASSEMBLY = "--wasm-tiering-budget=200000000 --wasm-lazy-validation";
/** Until then, functions run as baseline code, which costs next to nothing to make. */
const BASELINE = "--no-baseline-batch-compilation";
const WITH_MAGLEV = Object.entries({ maglev: 5000, "maglev-osr": 1000, turbofan: 30_000, osr: 5000 })
  .map(([tier, count]) => `--invocation-count-for-${tier}=${count}`)
  .join(" ");

/** By V8's version, for Node 20 and 24. It complains of a flag that it does not know, so other versions are left alone. */
const FLAGS: Record<string, string> = {
  "11.3": `${WEBASSEMBLY} ${BASELINE} --interrupt-budget=500000 --no-turbo-inlining`,
  "13.6": `${WEBASSEMBLY} ${BASELINE} ${WITH_MAGLEV}`,
};

/** Sets V8's flags for solving. They hold for the whole process, so only our own programs call this. */
export function tuneV8(): void {
  const flags = FLAGS[process.versions.v8.split(".", 2).join(".")];
  // No code cache fits after a change of flags, not even Node's own.
  if (flags) setFlagsFromString(flags);
}
