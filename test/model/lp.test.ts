import { expect, it } from "vitest";
import { read, refusal } from "./support.ts";
import { itReads, itRefuses } from "./tables.ts";

/** The constraints start on line 4. */
const lp = (body: string, objective = "x + y") => `Minimize\n ${objective}\nSubject To\n${body}\nEnd\n`;
const ROW = "c: x + y >= 1";
const BASE = "min 1x 1y | c: 1x 1y 1..";

itReads([
  [
    "every spelling of a relation",
    lp("a: x =< 1\nb: x => 2\nc: x == 3\nd: x < 4\ne: x > 5\nf: x < = 6"),
    "min 1x 1y | a: 1x ..1 | b: 1x 2.. | c: 1x 3..3 | d: 1x ..4 | e: 1x 5.. | f: 1x ..6",
  ],
  ["terms with no blanks", lp("c:3x-2y+.5x>=-1e1"), "min 1x 1y | c: 3.5x -2y -10.."],
  ["repeated signs", lp("c: - - x + - y >= - 2"), "min 1x 1y | c: 1x -1y -2.."],
  ["a constant alone on the left", lp("c: 4 >= x + 2 y"), "min 1x 1y | c: 1x 2y ..4"],
  ["variables and constants on both sides", lp("c: 2 x + 3 <= y - x + 10"), "min 1x 1y | c: 3x -1y ..7"],
  ["a falling two-sided row", lp("c: 9 >= x + 1 >= 2"), "min 1x 1y | c: 1x 1..8"],
  ["terms that cancel", lp("c: x + y - x >= 1"), "min 1x 1y | c: 1y 1.."],
  [
    "products, fractions and parentheses",
    lp("c: x * 2 + 1/2 y + 3 (x - (y - 1)) + y / 4 <= (1 + 3) * 2"),
    "min 1x 1y | c: 5x -2.25y ..5",
  ],
  ["pasted marks", lp("c: 2×x\u00a0– 3·y\u200b ⩾ −1\nBounds\n−∞ ≤ x ≤ ∞"), "min 1x 1y | c: 2x -3y -1.. | x .."],
  [
    "rows with no name",
    lp("x + y >= 2\n-x + y <= 3\nR1: y <= 9"),
    "min 1x 1y | R1_: 1x 1y 2.. | R2: -1x 1y ..3 | R1: 1y ..9",
  ],
  ["a row after a two-sided one", lp("1 <= x <= 2\n- x + y <= 3"), "min 1x 1y | R1: 1x 1..2 | R2: -1x 1y ..3"],
  [
    "a row after one that ends in a variable",
    lp("x >= y\n- x + y >= -3\ny <= 4\nx <= 5"),
    "min 1x 1y | R1: 1x -1y 0.. | R2: -1x 1y -3.. | R3: 1y ..4 | R4: 1x ..5",
  ],
  ["a right-hand side over two lines", lp("c: 3 x >= y\n + x\nd: y <= 4"), "min 1x 1y | c: 2x -1y 0.. | d: 1y ..4"],
  [
    "a constant on the line after a variable",
    lp("c: 3 x >= 2 y + 1\n - 4\nd: y <= 4"),
    "min 1x 1y | c: 3x -2y -3.. | d: 1y ..4",
  ],
  [
    "a right-hand side that goes on after a constant",
    lp("c: 3 x >= 1\n + y\nd: y <= 4"),
    "min 1x 1y | c: 3x -1y 1.. | d: 1y ..4",
    /part of the constraint before/,
  ],
  ["one token on each line", lp("c:\n2\nx\n+\ny\n>=\n1"), "min 1x 1y | c: 2x 1y 1.."],
  ["a whole model on one line", "max x + y st c: x + y <= 4 d: x <= 3 end", "max 1x 1y | c: 1x 1y ..4 | d: 1x ..3"],
  [
    "headers with colons, and semicolons",
    "Maximize:\n z = 3x + y;\nSubject to:\n c: x + y <= 4;\nBounds:\n x >= -1;\nEnd",
    "max 3x 1y | c: 1x 1y ..4 | x -1..",
  ],
  ["max: before Subject To", "max: 3x + y;\nsubject to\n c: x + y <= 4;\nend", "max 3x 1y | c: 1x 1y ..4"],
  [
    "loose labels",
    lp("flour limit: x <= 1\nc-2 : y <= 2\n3: x <= 3"),
    "min 1x 1y | flour limit: 1x ..1 | c-2: 1y ..2 | 3: 1x ..3",
  ],
  [
    "labels that are keywords",
    lp("end: x <= 1\nbounds: y <= 2\nmax: x <= 3\nst: y <= 4"),
    "min 1x 1y | end: 1x ..1 | bounds: 1y ..2 | max: 1x ..3 | st: 1y ..4",
  ],
  [
    "variables that are keywords",
    lp(
      "end + bin <= 4\nmin - st >= 0\nBounds\nend <= 3\nbin free\nGeneral\n end\n bin\nBinary\n st",
      "end + 2 bin + min + st",
    ),
    "min 1end 2bin 1min 1st | R1: 1end 1bin ..4 | R2: 1min -1st 0.. | end 0..3 int | bin .. int | st 0..1 int",
  ],
  [
    "a keyword first met as a variable in a row",
    lp("c: 2 bin + x <= 4\nd: free - y >= 0"),
    "min 1x 1y | c: 1x 2bin ..4 | d: -1y 1free 0..",
  ],
  [
    "a variable called end in a list as PuLP writes it",
    lp("c: start - end <= 0\nGenerals\nend\nstart", "OBJ: end"),
    "min 1end | c: -1end 1start ..0 | end 0.. int | start 0.. int",
  ],
  [
    "a variable called inf",
    lp("c: inf + x >= 1\nBounds\n inf <= 4\n x <= inf", "2 inf + x"),
    "min 2inf 1x | c: 1inf 1x 1.. | inf 0..4",
  ],
  [
    "indices",
    lp("c: x(1,-2) + y[a-b,c d] + z(1, 2)(3) + x#1.a >= 1", "0 x(1,-2)"),
    "min | c: 1x(1,-2) 1y[a-b,c d] 1z(1, 2)(3) 1x#1.a 1..",
  ],
  ["comments of every kind", lp(`\\* one\n two *\\\n/* x <= 1\n */ ${ROW} // y\n# note: this\n\\ x: 1`), BASE],
  [
    "an empty objective and an empty row",
    "Minimize\n obj:\nSubject To\n c: >= -1\n d: x >= 1\nEnd",
    "min | c: -1.. | d: 1x 1..",
  ],
  ["a constant before Subject To", lp(ROW, "x + y + 5"), "min 1x 1y 5 | c: 1x 1y 1.."],
  ["infinite sides", lp("c: x >= -inf\nd: -1e30 <= y <= +Infinity"), "min 1x 1y | c: 1x .. | d: 1y .."],
  [
    "every form of bound",
    lp(`${ROW}\nBounds\n-inf <= x <= 4\n5 >= y\na = 2\nb Free\n3 >= d >= -3\n2 e <= 8\nf >= -1e30`, "x+y+a+b+d+e+f"),
    "min 1x 1y 1a 1b 1d 1e 1f | c: 1x 1y 1.. | x ..4 | y 0..5 | a 2..2 | b .. | d -3..3 | e 0..4 | f ..",
  ],
  ["lists with commas", lp(`${ROW}\nBounds\n x, y <= 3\nGeneral\n x,y`), `${BASE} | x 0..3 int | y 0..3 int`],
  [
    "a binary that is fixed",
    lp(`${ROW}\nBinaries\n x y\nBounds\n x = 1\n y free`),
    `${BASE} | x 1..1 int | y 0..1 int`,
  ],
  ["empty sections, as HiGHS writes them", lp(`${ROW}\nbounds\nbin\ngen\n x\nsemi`), `${BASE} | x 0.. int`],
  [
    "semi-integers",
    lp(`${ROW}\nBounds\n 2 <= x <= 5\nsemis\n x y\nGeneral\n x`),
    `${BASE} | x 2..5 int semi | y 0.. semi`,
  ],
  [
    "sets as each tool writes them",
    lp(`${ROW}\nSOS\n a: S2 :: y : 2 x : -1\nS1::\n x: 1\n y: 2`),
    `${BASE} | a: S2 x:-1 y:2 | sos2: S1 x:1 y:2`,
  ],
  [
    "indicators",
    lp("c: b = 1 -> x + y <= 3\nb = 0 -> x >= y\nBinary\n b"),
    "min 1x 1y | c: if b=1 1x 1y ..3 | R2: if b=0 1x -1y 0.. | b 0..1 int",
  ],
  ["lazy constraints", lp(`Lazy Constraints\n${ROW}`), BASE],
  [
    "a quadratic objective",
    lp(ROW, "x + [ 4 x^2 + 6 x*y - 2 y ^2 ]/2"),
    "min 1x Q 4x*x 3y*x 3x*y -2y*y | c: 1x 1y 1..",
  ],
  ["a negated bracket", lp(ROW, "- [ x ^ 2 ] / 2 + y"), "min 1y Q -1x*x | c: 1x 1y 1.."],
  ["squares with no brackets", lp(ROW, "3 x² + x * y + y**2"), "min Q 6x*x 1y*x 1x*y 2y*y | c: 1x 1y 1.."],
  ["brackets that are not halved", lp(ROW, "[ x^2 ] + y"), "min 1y Q 2x*x | c: 1x 1y 1..", /not halved/],
  [
    "a long row with no name after one with a name",
    lp("c: x >= 1\n- x\n+ y <= 3"),
    "min 1x 1y | c: 1x 1.. | R2: -1x 1y ..3",
  ],
  ["a bound given twice", lp(`${ROW}\nBounds\n x <= 4\n x <= 6`), `${BASE} | x 0..6`, /replaces the tighter one, 4/],
  [
    "an accent stored in two ways",
    lp("c: e\u0301 >= 1", "\u00e9"),
    "min 1\u00e9 | c: 1e\u0301 1..",
    /how an accent is stored/,
  ],
  ["a name used twice", lp(`${ROW}\nc: x <= 2`), `${BASE} | c_2: 1x ..2`, /Two constraints are named "c"/],
  [
    "a name from PuLP that begins with a digit",
    "\\* 1st_plan *\\\nMinimize\nOBJ: 1e-05 x + 2b\nSubject To\n1st: 2.5 x >= 1\nEnd\n",
    "min 0.00001x 2b | 1st: 2.5x 1..",
    /"2b" is read as a number times a variable/,
  ],
  ["a negative upper bound", lp(`${ROW}\nBounds\n x <= -1`), `${BASE} | x 0..-1`, /lower bound is 0 unless/],
  [
    "a binary with wide bounds",
    lp(`${ROW}\nBounds\n x <= 5\nBinary\n x`),
    `${BASE} | x 0..1 int`,
    /stays within 0 and 1/,
  ],
  [
    "a bound on a misspelt name",
    lp(`${ROW}\nBounds\n X <= 5`),
    `${BASE} | X 0..5`,
    /"X" is declared.*Did you mean "x"/,
  ],
  [
    "a letter in a right-hand side",
    lp("c: x + y >= 1O"),
    "min 1x 1y | c: 1x 1y -1O 0..",
    /"O" appears only on this right-hand side/,
  ],
  [
    "a slash in a name",
    lp("c: x/2 + y >= 1"),
    "min 1x 1y | c: 1y 1x/2 1..",
    /"x\/2" is read as the name of one variable/,
  ],
  [
    "a number that is also a term",
    lp("c: 2e1 + y >= 30", "e1 + y"),
    "min 1e1 1y | c: 1y 10..",
    /"2e1" is read as the number 20/,
  ],
  ["a strict relation on integers", lp("c: x + y > 1\nGeneral\n x"), `${BASE} | x 0.. int`, /read as <= and >=/],
  [
    "coefficients far apart",
    lp("c: 1e-6 x + 1e6 y >= 1"),
    "min 1x 1y | c: 0.000001x 1000000y 1..",
    /coefficients range from 1e-6 \("x" in "c"\) to 1e\+6/,
  ],
  ["text after End", `${lp(ROW)}General\n x\n`, BASE, /after End/],
  ["prose after End", `${lp(ROW)}sent on 1.2.2026, 4,5 /* \n`, BASE, /after End/],
]);

itRefuses([
  ["a missing sign", lp("c: 2 x 3 y >= 1"), /found "3".*sign may be missing/, 4],
  ["a name with a space", lp(ROW, "7 rye bun"), /found "bun".*cannot hold a space/, 2],
  ["a missing right-hand side", lp("c: x + y >=\nd: x <= 3"), /Expected a number or a variable|another term/, 5],
  ["a missing right-hand side at the end", lp("c: x + y >="), /another term, but found "End"/, 5],
  ["a sign with no term", lp(ROW, "x +"), /another term, but found "Subject"/, 3],
  ["a missing Subject To", "Minimize\n x + y\n c: x >= 1\nEnd", /Put the line Subject To/, 3],
  ["a misspelt Subject To", "Minimize\n x + 2\nSubjet To\n c: x >= 1\nEnd", /Did you mean "Subject To"/, 3],
  ["a misspelt Maximize", "Maximze\n x\nSubject To\n c: x <= 1\nEnd", /Did you mean "Maximize"/, 1],
  ["a misspelt Bounds", lp(`${ROW}\nBonds\n x <= 1`), /"Bonds" is not a section.*"Bounds"/, 5],
  ["a misspelt Binary after a list", lp(`${ROW}\nGeneral\n x\nBinray\n y`), /"Binray" is not a section/, 7],
  ["a separator of thousands", lp("c: x <= 1,000"), /comma/, 4],
  ["a space between thousands", lp("c: x <= 1 000"), /end of the constraint "c"/, 4],
  ["two points in a number", lp("c: x <= 1.2.3"), /"1.2.3" is not a number/, 4],
  ["NaN", lp("c: x <= nan"), /"nan" is not a number/, 4],
  ["an infinite coefficient", lp("c: 1e999 x <= 1"), /has to be finite/, 4],
  ["an infinite lower bound", lp(`${ROW}\nBounds\n x >= inf`), /at least infinity/, 6],
  ["a division by zero", lp("c: x / 0 <= 1"), /divides by zero/, 4],
  ["a division by a variable", lp("c: 1 / x <= 1"), /not linear/, 4],
  ["a quadratic constraint", lp("q: x + [ x ^ 2 ] <= 1"), /"q" is not linear. Quadratic/, 4],
  ["a cubic objective", lp(ROW, "x ^ 3"), /neither linear nor/, 2],
  ["a squared sum", lp(ROW, "(x - 1) ^ 2"), /Multiply it out/, 2],
  ["a function", lp("c: abs(x) + y <= 1"), /function "abs".*not supported/, 4],
  ["a chain of variables", lp("c: x <= y <= 3"), /second relation/, 4],
  ["an inequation", lp("c: x != 3"), /found "!"/, 4],
  ["a constraint among the bounds", lp(`${ROW}\nBounds\n x + y <= 3`), /belongs under Subject To/, 6],
  [
    "general constraints",
    lp(`${ROW}\nGeneral Constraints\n g: x = MAX ( y , 1 )`),
    /"General Constraints" is not supported/,
    5,
  ],
  ["a piecewise objective", lp(`${ROW}\nGeneral\n x\nPWLObj\n x: (1, 2) (3, 4)`), /"PWLObj" is not supported/, 7],
  ["an objective that is not in a list", "Minimize\n a: x\nMaximize\n b: y\nSubject To\nEnd", /Multiple objectives/, 3],
  ["a set of type 3", lp(`${ROW}\nSOS\n s: S3:: x:1 y:2`), /type 1 and 2/, 6],
  ["a member twice in a set", lp(`${ROW}\nSOS\n s: S1:: x:1 x:2`), /lists "x" twice/, 6],
  ["an indicator that is not binary", lp("c: y = 1 -> x <= 3"), /"y" is not binary/, 4],
  ["an equivalence", lp("c: y = 1 <-> x <= 3\nBinary\n y"), /<->.*not supported/, 4],
  ["a file that ends within a row", "Minimize\n x\nSubject To\n c: x +", /cut short/, 4],
  ["a file that ends before any variable", "Minimize\nSubject To\n", /cut short/, 2],
]);

it("gives the line, the column in characters, the text and a fix", () => {
  expect(refusal(() => read("Minimize\r\n x\r\nSubject To\r\n crème: x ≤ 4,5\r\nEnd")).toJSON()).toEqual({
    code: "syntax",
    message: 'The number "4,5" has a comma in it.',
    line: 4,
    column: 13,
    text: " crème: x ≤ 4,5",
    hint: expect.stringContaining("decimal point"),
  });
});

it("shows only the part of a long line around an error", () => {
  const { column, text } = refusal(() => read(lp(`c: ${"x + ".repeat(1000)}4,5 y${" + x".repeat(1000)} <= 1`)));
  expect(column).toBe(4004);
  expect(text?.indexOf("4,5")).toBe(60);
  expect(text?.length).toBeLessThan(130);
});

it("reads a long list with no blanks", () => {
  const names = Array.from({ length: 2000 }, (_, k) => `v${k}`);
  const { model, warnings } = read(lp(`General\n ${names.join(",")}`, names.join(" + ")));
  expect([model.integer, warnings]).toEqual([new Uint8Array(2000).fill(1), []]);
});

it("counts the warnings that it does not show", () => {
  const names = Array.from({ length: 100 }, (_, k) => `v${k}`);
  const { warnings } = read(lp(`${ROW}\nGeneral\n ${names.join(" ")}`));
  expect(warnings).toHaveLength(5);
  expect(warnings[4].message).toContain("95 more");
});
