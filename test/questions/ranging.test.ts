import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { writeModel } from "../../shared/model/write.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { modelOf } from "../pipeline/models.ts";
import { randomProblem } from "../solver/random-problems.ts";
import { solveModel, solveText } from "../support/solve.ts";
import { CASES } from "./small-models.ts";

const hasGlpk = spawnSync("glpsol", ["--version"]).status === 0;
const folder = mkdtempSync(join(tmpdir(), "ranging-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** By name, the status and the ends of the activity's and the cost's range, from the report's fixed columns. */
function glpkRanges(model) {
  const [input, output] = ["model.lp", "ranges.txt"].map((name) => join(folder, name));
  writeFileSync(input, writeModel(model, "lp"));
  execFileSync("glpsol", ["--lp", input, "--nopresol", "--ranges", output]);
  const lines = readFileSync(output, "utf8").split("\n");
  const numberAt = (line, from) => {
    const text = line.slice(from, from + 13).trim();
    return text.endsWith("Inf") ? null : text === "." ? 0 : Number(text);
  };
  const entries = lines.flatMap((line, k) => {
    const [, name, status] = /^ +\d+ (\w+) +(\w\w) /.exec(line) ?? [];
    const ends = (from) => [numberAt(line, from), numberAt(lines[k + 1], from)];
    return name ? [[name, { status, activity: ends(66), cost: ends(80) }]] : [];
  });
  return Object.fromEntries(entries);
}

function expectEnds({ lower, upper }, ends, place) {
  const near = (end) => (end === null ? null : expect.closeTo(end, 4 - Math.ceil(Math.log10(1 + Math.abs(end)))));
  expect([lower, upper], place).toEqual(ends.map(near));
}

test.skipIf(!hasGlpk).each(["minimize", "maximize"])("ranges agree with glpsol --ranges, to %s", async (sense) => {
  let binding = 0;
  for (let seed = 0, seen = 0; seen < CASES; seed++) {
    const problem = randomProblem(seed, { integers: seed % 3, continuous: 7, rows: 6 });
    // Numbers with no pattern make the basis unique. GLPK's LP format has no ranged rows.
    const random = new Random(seed);
    problem.cost.set(problem.cost.map((cost) => cost + random.next()));
    for (let i = 0; i < problem.rows; i++) {
      const shift = random.next();
      const isEquation = problem.rowLower[i] === problem.rowUpper[i];
      problem.rowLower[i] -= shift;
      if (isEquation) problem.rowUpper[i] = problem.rowLower[i];
      else problem.rowUpper[i] = problem.rowLower[i] > -Infinity ? Infinity : problem.rowUpper[i] + shift;
    }
    const model = { ...modelOf(problem, sense), offset: 0 };
    const { status, values, ranging } = await solveModel(model, { gap: 0, ranging: true });
    if (status !== "optimal") continue;
    seen++;
    const fix = (bounds) => bounds.map((bound, j) => (model.integer[j] ? values[`x${j}`] : bound));
    const integer = model.integer.map(() => 0);
    const theirs = glpkRanges({ ...model, integer, lower: fix(model.lower), upper: fix(model.upper) });
    expect(Object.keys(ranging.costs)).toEqual(model.columnNames.filter((_, j) => !model.integer[j]));
    for (const [name, range] of Object.entries(ranging.costs)) expectEnds(range, theirs[name].cost, `${seed} ${name}`);
    // For a row with slack, GLPK ranges the activity under a change of cost instead.
    for (const name of model.rowNames.filter((each) => theirs[each].status !== "BS")) {
      expectEnds(ranging.sides[name], theirs[name].activity, `${seed} ${name}`);
      binding++;
    }
  }
  expect(binding).toBeGreaterThan(CASES);
});

test("a side with slack can move up to the activity, and none past the row's other side", async () => {
  const rows = "steel: 36 <= x + 2 y <= 40\n press: 3 x + y <= 60\n least: x >= 1\n most: y <= 50";
  const { ranging, rows: solved } = await solveText(`Maximize\n 2 x + 3 y\nSubject To\n ${rows}\nEnd`, {
    ranging: true,
  });
  const range = (side, ...numbers) => {
    const [value, lower, upper] = numbers.map((number) => number && expect.closeTo(number, 9));
    return { side, value, lower, upper };
  };
  expect(ranging.sides).toEqual({
    steel: range("upper", 40, 36, 310 / 3),
    press: range("upper", 60, 22.5, 120),
    least: range("lower", 1, null, 16),
    most: range("upper", 50, 12, null),
  });
  expect(solved.steel.dual).toBeCloseTo(1.4, 9);
});

test("ranges are in the model's own units", async () => {
  const rows = "steel: x + 2 y <= 4000000000\n press: 3 x + y <= 6000000000";
  const { ranging } = await solveText(`Maximize\n 0.000002 x + 0.000003 y\nSubject To\n ${rows}\nEnd`, {
    ranging: true,
  });
  expect(ranging.costs.x).toEqual({ value: 2e-6, lower: expect.closeTo(1.5e-6, 15), upper: expect.closeTo(9e-6, 15) });
  expect(ranging.sides.steel).toMatchObject({ lower: expect.closeTo(2e9, 3), upper: expect.closeTo(12e9, 3) });
});
