import type { Line } from "./launch.ts";
import { type Sighting, shortfall } from "./measures.ts";
import type { Course, Outcome } from "./record.ts";

/** Reads what `--json --events` prints. */
export function readEvents(lines: readonly Line[]): Outcome & { readonly values?: Record<string, number> } {
  const sightings: Sighting[] = [];
  for (const { seconds, text } of lines) {
    if (!text.startsWith("{")) continue;
    const { event, status, objective, bound, foundBy, values } = JSON.parse(text);
    if (event === "incumbent") sightings.push({ seconds, objective, foundBy });
    else if (status !== undefined) return { sightings, verdict: { seconds, status, objective, bound }, values };
  }
  return { sightings };
}

const NUMBER = String.raw`(-?\d[\d.]*(?:e[-+]?\d+)?)`;
/** Every way in which CBC announces a solution. The pump's own messages come well before its summary. */
const CBC_SOLUTION = new RegExp(
  `(?:${[
    "Integer solution of",
    "Solution found of",
    "Cleaned solution of",
    "Rounding solution of",
    "Relaxing continuous gives",
    "Freeing continuous variables gives a solution of",
    String.raw`improved solution from \S+ to`,
    "pump exiting with objective of",
    "best objective",
    "on tree,",
    "Solution with objective value",
    "^Objective value:",
  ].join("|")})\\s+${NUMBER}`,
);
const CBC_BOUND = new RegExp(`^(?:Lower|Upper) bound:\\s+${NUMBER}`);
const CBC_VERDICT = /^(?:Result - |Problem is infeasible|Pre-processing says infeasible)/;
/** CBC prints 1e+50 for "no solution". */
const CBC_NONE = 1e49;
/** Its heuristics print six digits. */
const CBC_PRECISION = 1e-5;

/**
 * Reads CBC's log. The pump announces points before CBC has verified them, and they count from that moment, unless
 * they are plainly false: better than a proved optimum, or than the solution that CBC itself ends with.
 */
export function readCbcLog(lines: readonly Line[], course: Course): Outcome {
  const announced = lines.flatMap(({ seconds, text }) => {
    const objective = Number(CBC_SOLUTION.exec(text)?.[1]);
    return Math.abs(objective) < CBC_NONE ? [{ seconds, objective, last: text.startsWith("Objective value:") }] : [];
  });
  const final = announced.find(({ last }) => last)?.objective ?? null;
  const ceilings = [final, course.status === "optimal" ? course.objective : null].filter((value) => value !== null);
  const beats = (value: number, objective: number): boolean =>
    shortfall(value, { objective, maximize: course.maximize }) < -CBC_PRECISION * Math.max(1, Math.abs(objective));
  const sightings = announced
    .filter(({ objective, last }) => last || !ceilings.some((ceiling) => beats(objective, ceiling)))
    .map(({ seconds, objective }) => ({ seconds, objective }))
    .filter(({ objective }, index, all) => index === 0 || objective !== all[index - 1].objective);

  const ending = lines.find(({ text }) => CBC_VERDICT.test(text));
  if (!ending) return { sightings };
  let status = final === null ? "no-solution" : "feasible";
  if (ending.text.includes("Optimal solution found")) status = "optimal";
  else if (ending.text.includes("infeasible")) status = "infeasible";
  const bound = lines.map(({ text }) => CBC_BOUND.exec(text)?.[1]).find((text) => text !== undefined);
  return {
    sightings,
    verdict: { seconds: ending.seconds, status, objective: final, bound: bound ? Number(bound) : null },
  };
}

/** How a native peer's log tells of solutions, and of its verdict. Each pattern's first group is what is wanted. */
interface LogForm {
  readonly solution: RegExp;
  readonly status: RegExp;
  readonly objective: RegExp;
  readonly bound: RegExp;
  readonly optimal: RegExp;
}

const SIGNED = String.raw`([-+]?\d[\d.]*(?:e[-+]?\d+)?)`;
const LOG_FORMS: Record<"highs" | "scip", LogForm> = {
  highs: {
    // After the share of the tree that is explored come the bound and the best solution.
    solution: new RegExp(String.raw`^ [ A-Za-z] .*? [\d.]+% +\S+ +${SIGNED} `),
    status: /^(?: {2}Status +|Model status +: )(.+)/,
    objective: new RegExp(`^(?: {2}Primal bound +|Objective value +: +)${SIGNED}`),
    bound: new RegExp(`^ {2}Dual bound +${SIGNED}`),
    optimal: /^Optimal/,
  },
  scip: {
    // The table ends with the dual bound, the primal bound, the gap and the share that is complete.
    solution: new RegExp(String.raw`(?:s\|.*\| *(?=\S+ *(?:\|[^|]*){2}$)|seconds, objective value )${SIGNED}`),
    status: /^SCIP Status +: .*\[(.+)\]/,
    objective: new RegExp(`^Primal Bound +: ${SIGNED}`),
    bound: new RegExp(`^Dual Bound +: ${SIGNED}`),
    optimal: /^(?:optimal solution found|gap limit reached)/,
  },
};
/** SCIP prints 1e+20 for "no solution". */
const NO_SOLUTION = 1e20;

/** Reads the log of native HiGHS or SCIP. */
export function readPeerLog(peer: keyof typeof LOG_FORMS, lines: readonly Line[]): Outcome {
  const form = LOG_FORMS[peer];
  const numbers = (pattern: RegExp): Sighting[] =>
    lines
      .map(({ seconds, text }) => ({ seconds, objective: Number(pattern.exec(text)?.[1]) }))
      .filter(({ objective }) => Math.abs(objective) < NO_SOLUTION);
  const ending = lines.find(({ text }) => form.status.test(text));
  const said = (ending && form.status.exec(ending.text)?.[1]) ?? "";
  const isOptimal = form.optimal.test(said);
  const announced = numbers(form.solution);
  // HiGHS prints the objective of an unfinished LP too, whose point need not be feasible.
  const final = isOptimal || announced.length > 0 ? numbers(form.objective).at(-1) : undefined;
  const sightings = [...announced, ...(final ? [final] : [])].filter(
    ({ objective }, index, all) => index === 0 || objective !== all[index - 1].objective,
  );
  if (!ending) return { sightings };
  const unproved = final ? "feasible" : "no-solution";
  const status = isOptimal ? "optimal" : /^infeasible$/i.test(said) ? "infeasible" : unproved;
  const bound = numbers(form.bound).at(-1)?.objective ?? null;
  return { sightings, verdict: { seconds: ending.seconds, status, objective: final?.objective ?? null, bound } };
}
