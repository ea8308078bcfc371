import { expect, test } from "vitest";
import { parseArguments } from "../../cli/cbc/arguments.ts";

const parse = (line: string) => parseArguments(line.split(" "));

test("PuLP's command line", () => {
  const options = "-mips a.mst -sec 2.5 -ratio 0.1 -allow 3 -threads 4 -timeMode elapsed";
  expect(parse(`a.mps -max ${options} -solve -printingOptions all -solution a.sol`)).toEqual({
    help: false,
    notes: [],
    tasks: [
      {
        path: "a.mps",
        sense: "maximize",
        start: "a.mst",
        seconds: 2.5,
        elapsed: true,
        gap: 0.1,
        absoluteGap: 3,
        maxSolutions: Infinity,
        threads: 4,
        seed: 0,
        quiet: false,
        listing: "normal",
        relaxed: false,
        outputs: [{ path: "a.sol", listing: "all" }],
      },
    ],
  });
});

test("Pyomo's command line, which has no time limit unless one is given", () => {
  expect(parse("-printingOptions all -import a.lp -mipstart s -stat=1 -solve -solu a.soln")).toMatchObject({
    notes: [],
    tasks: [{ path: "a.lp", start: "s", seconds: Infinity, gap: 0, outputs: [{ path: "a.soln", listing: "all" }] }],
  });
});

test.each([
  ["-seconds 5", { seconds: 5 }],
  ["--SECo=5", { seconds: 5 }],
  ["sec 5", { seconds: 5 }],
  ["-sec 5 -sec -1", { seconds: Infinity }],
  ["-ratioGap 1e-2", { gap: 0.01 }],
  ["-threads 0", { threads: 1 }],
  ["-threads 104", { threads: 4 }],
  ["-randomCbcSeed 7", { seed: 7 }],
  ["-direction max", { sense: "maximize" }],
  ["-maxSo 3 -log 0", { maxSolutions: 3, quiet: true }],
])("%s", (words, settings) => {
  expect(parse(`a.lp ${words} -solve`)).toMatchObject({ notes: [], tasks: [settings] });
});

test("an option with no meaning here gets a note, and takes no command for its value", () => {
  const { notes, tasks } = parse("a.lp -gomory on knapsack on -cutoff -5 -maxNodes 9 -guess sec 4 -allSlack solve");
  const passedOver = notes.map((note) => note.split(" has no meaning")[0]);
  expect(passedOver).toEqual(["-gomory on", "knapsack on", "-cutoff -5", "-maxNodes 9", "-guess", "-allSlack"]);
  expect(tasks).toMatchObject([{ seconds: 4, maxSolutions: Infinity }]);
});

test.each(["None", "1,5", "-3"])("a limit of %s gets a note, and leaves the earlier one", (value) => {
  expect(parse(`a.lp -sec 9 -sec ${value} -solve`)).toMatchObject({
    notes: [`-sec cannot be "${value}", and stays as it was.`],
    tasks: [{ seconds: 9 }],
  });
});

test("commands count in their order", () => {
  expect(parse("a.lp -initialSolve -solu lp.sol -sec 3 -solve -sec 8 -solu mip.sol -stop -solve").tasks).toMatchObject([
    { relaxed: true, seconds: Infinity, outputs: [{ path: "lp.sol" }] },
    { relaxed: false, seconds: 3, outputs: [{ path: "mip.sol" }] },
  ]);
  expect(parse("a.lp -dualSimplex -solve").tasks).toMatchObject([{ relaxed: false }]);
});

test.each(["plan.lp", "/tmp/a=b/plan.lp", "solve.lp", "day=3.lp"])("%s alone is solved", (path) => {
  expect(parseArguments([path]).tasks).toMatchObject([{ path, relaxed: false }]);
});

test.each([
  ["-solve", "Name a model"],
  ["a.lp -solution a.sol", "put -solve before it"],
  ["a.lp -solve -solution", "needs a file's name"],
])("%s is refused", (line, message) => {
  expect(() => parse(line)).toThrow(message);
});
