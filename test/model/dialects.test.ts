// The rarer things that other programs write.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseNumber } from "../../shared/model/text/number.ts";
import { read, sample } from "./support.ts";
import { itReads, itRefuses } from "./tables.ts";

/** The constraints start on line 4. */
const lp = (body, objective = "x + y") => `Minimize\n ${objective}\nSubject To\n${body}\nEnd\n`;
/** What is added starts on line 8. */
const mps = (tail, objective = "N z") =>
  `NAME\nROWS\n ${objective}\n G c\nCOLUMNS\n x z 1 c 1\n y c 2\n${tail}\nENDATA\n`;
const text = (name) => String(sample(name));

describe("rows with no terms", () => {
  itReads([
    ["one that comes first", text("unnamed-empty-row.lp"), "min 2x | R1: -1.. | need: 1x 3.."],
    [
      "several",
      lp(">= -1\n<= 2\n= 0\nc: >= -3\n <= 4"),
      "min 1x 1y | R1: -1.. | R2: ..2 | R3: 0..0 | c: -3.. | R5: ..4",
    ],
    ["one after a row", lp("x >= y\n >= -1"), "min 1x 1y | R1: 1x -1y 0.. | R2: -1.."],
    ["one after a two-sided row", lp("1 <= x <= 2\n <= 3"), "min 1x 1y | R1: 1x 1..2 | R2: ..3"],
    [
      "one that may be a second side",
      lp("c: x >= 3\n <= 8"),
      "min 1x 1y | c: 1x 3.. | R2: ..8",
      /of its own.*two sides/,
    ],
    ["a second side on its own line", lp("c: 3 <= x\n <= 8"), "min 1x 1y | c: 1x 3..8"],
    ["one under another header", lp("Lazy Constraints\n >= 1"), "min 1x 1y | R1: 1.."],
    ["a colon with no name", lp(" : +1 x >= 1\n : <= 2\n : y <= 3"), "min 1x 1y | R1: 1x 1.. | R2: ..2 | R3: 1y ..3"],
  ]);
  itRefuses([["a second relation on one line", lp("c: x >= 3 <= 8"), /second relation/, 4]]);
});

describe("sets outside an SOS section", () => {
  const SET = "s: S2 x:1 y:2";
  itReads([
    [
      "one after the rows",
      text("sos-among-rows.lp"),
      "max 2a 3b 1c | cap: 1a 1b 1c ..9 | a 0..5 | b 0..2 | c 0..7 | pick: S1 a:1 b:2 c:3",
    ],
    ["one before a row", lp("s: S2:: x:1 y:2\nc: 3 x >= 1"), `min 1x 1y | c: 3x 1.. | ${SET}`],
    ["one before a row of a member's name", lp("s: S2:: x:1 y:2\nx: 3 x >= 1"), `min 1x 1y | x: 3x 1.. | ${SET}`],
    ["one before a two-sided row", lp("s: S2:: x:1 y:2\nc: -3 <= x <= 1"), `min 1x 1y | c: 1x -3..1 | ${SET}`],
    ["a member on each line", lp("s: S2 ::\n x : 1\n y : 2\n- x >= -1"), `min 1x 1y | R1: -1x -1.. | ${SET}`],
    ["two with no names", lp("S1:: x:-1, y:2\nS2:: y:1 x:2"), "min 1x 1y | sos1: S1 x:-1 y:2 | sos2: S2 y:1 x:2"],
    ["one with no weights", lp("s: S2:: x\n y\nx + y >= 1"), `min 1x 1y | R1: 1x 1y 1.. | ${SET}`],
    ["a member that a later row names", lp("s: S1:: x:1 w:2\nc: w >= 1"), "min 1x 1y | c: 1w 1.. | s: S1 x:1 w:2"],
    ["a member that no row names", lp("s: S1:: x:1 w:2"), "min 1x 1y | s: S1 x:1 w:2", /"w" is in a set/],
    ["one after the bounds", lp("Bounds\n x <= 4\n s: S2:: x:1 y:2"), `min 1x 1y | x 0..4 | ${SET}`],
    ["one after a list", lp("General\n x\n s: S2:: x:1 y:2"), `min 1x 1y | x 0.. int | ${SET}`],
    ["a row called S1", lp("S1: x >= 1"), "min 1x 1y | S1: 1x 1.."],
    [
      "markers in MPS",
      mps(" S2 s 'MARKER' 'SOSORG'\n u c 3\n v c 4\n e 'MARKER' 'SOSEND'\n w c 5"),
      "min 1x | c: 1x 2y 3u 4v 5w 0.. | s: S2 u:1 v:2",
    ],
  ]);
  itRefuses([
    ["a set of type 3", lp("s: S3:: x:1 y:2"), /type 1 and 2/, 4],
    ["a member that lacks its weight", lp("s: S1:: x:1 y"), /colon and a weight/, 4],
    ["a marker with no type", mps(" s 'MARKER' 'SOSORG'"), /S1 or S2/, 8],
  ]);
});

describe("comments after the fields of MPS", () => {
  const EVERY_SECTION = `NAME plan
OBJSENSE
 MAX
OBJNAME z
ROWS
 N z
 L c
 G d
LAZYCONS
 L e
COLUMNS
 M 'MARKER' 'INTORG'
 b z 1 c 1
 M 'MARKER' 'INTEND'
 x d 2
 y c 3 e 4
RHS
 R c 5 d 1
 e 6
RANGES
 R c 2
BOUNDS
 BV B b
 UP B x 4
 FR y
SOS
 S1 SOS s 1
 x 1
 y:2
INDICATORS
 IF d b 1
QUADOBJ
 x x -2
ENDATA`;

  it.each(["*", "* a note", "*note", "*two words", "* 1 2 3", "$ a note", "$note 4", "** x 1", `*${" w".repeat(40)}`])(
    "passes over %s on any line",
    (comment) => {
      const clean = read(EVERY_SECTION);
      const lines = EVERY_SECTION.split("\n");
      expect(clean.warnings).toEqual([]);
      expect(read(lines.map((line) => `${line} ${comment}`).join("\n"))).toEqual(clean);
      for (const [k, line] of lines.entries())
        expect(read(lines.with(k, `${line}\t${comment}`).join("\n"))).toEqual(clean);
    },
  );

  itReads([
    ["one in fixed columns", text("star-comment.mps"), "min 2X 3Y | NEED: 1X 1Y 4.. | X 0..1"],
    [
      "one after a name with a space",
      text("star-comment.mps").replaceAll("NEED", "N ED"),
      "min 2X 3Y | N ED: 1X 1Y 4.. | X 0..1",
    ],
    [
      "names that start like one",
      "ROWS\n N z\n L *c\n L $d\nCOLUMNS\n *x z 1 *c 2\n *x *c 1 $d 3\nRHS\nRHS *c 4 $d 5\nBOUNDS\n UP *B *x 6\nENDATA",
      "min 1*x | *c: 3*x ..4 | $d: 3*x ..5 | *x 0..6",
      /two values/,
    ],
  ]);
});

describe("hexadecimal numbers", () => {
  itReads([
    ["them in MPS", text("hex-numbers.mps"), "min -3x | room: 2x ..10"],
    [
      "them in each section",
      mps("RHS\n R c 0X1P-1\nRANGES\n R c 0x10\nBOUNDS\n UP B x 0xA.8\nQUADOBJ\n x x 0x.8p3"),
      "min 1x Q 4x*x | c: 1x 2y 0.5..16.5 | x 0..10.5",
    ],
    [
      "them in LP",
      lp("c: -0x1p-1 x + 0x1e y >= 0x1.4p+3\nBounds\n -0x10 <= x <= 0xff", "0x1.8p+1 x + 0x0p+0 y"),
      "min 3x | c: -0.5x 30y 10.. | x -16..255",
    ],
    ["them in lp_solve", "max: 0x1.8p1 x;\nc: 0x1p+1 x <= 4;", "max 3x | c: 2x ..4"],
    ["zero times a variable", lp("c: 0x1 + 2x2 >= 0x1\nd: 0xa >= -1", "0x1 + 3x2"), "min 3x2 | c: 2x2 0.. | d: -1.."],
    ["a whole one on the right", lp("c: x <= 0x10"), "min 1x 1y | c: 1x ..16", /hexadecimal number 16/],
  ]);
  itRefuses(["0x", "0x.p1", "0x1p", "0x1g"].map((number) => [number, mps(` w c ${number}`), /is not a number/, 8]));

  it("gives back every double from its bits", () => {
    const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      const [bits] = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer);
      const [power, fraction] = [Number(bits >> 52n), (bits % 2n ** 52n).toString(16).padStart(13, "0")];
      const bytes = Buffer.from(`${value < 0 ? "-" : ""}0x${power ? 1 : 0}.${fraction}p${Math.max(power, 1) - 1023}`);
      expect(parseNumber(bytes, 0, bytes.length)).toBe(value + 0);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe("a list of objectives", () => {
  const listed = (objective) => `Maximize multi-objectives\n${objective}\nSubject To\n c: x <= 1\nEnd`;
  itReads([
    ["Gurobi's", text("one-of-multi-objectives.lp"), "min 2x 3y | need: 1x 1y 10.."],
    ["one with no attributes", listed("a:\n 2 x"), "max 2x | c: 1x ..1"],
    ["one with no name", listed("reltol = 1e-6 Priority=-1\n - 2 x"), "max -2x | c: 1x ..1"],
    ["one with no terms", listed("a: Priority=0 Weight=1"), "max | c: 1x ..1"],
    ["a weight", listed("a: Weight=-2\n 3 x + 1"), "max -6x -2 | c: 1x ..1", /its weight, -2/],
    ["one in MPS", mps("", "N z 1 1 1e-06 0"), "min 1x | c: 1x 2y 0.."],
    ["a weight in MPS", mps("", "N z 0 -3 0 0"), "min -3x | c: 1x 2y 0..", /its weight, -3/],
  ]);
  itRefuses([
    ["a name twice", listed("a: Priority=2\n x\na: Priority=1\n 2 x"), /"a" is listed twice/, 4],
    ["a negative tolerance", mps("", "N z 2 1 0 0\n N w 1 1 -1 0"), /negative tolerance/, 4],
    ["a misspelt attribute", listed("a: Priorty=2\n x"), /"Priorty" is not an attribute/, 2],
    ["a square among several", listed("a:\n x\nb:\n [ x ^ 2 ] / 2"), /has to be linear/, 4],
    ["an infinite weight", listed("a: Weight=inf\n x"), /finite/, 2],
  ]);
});

describe("a column that COLUMNS lacks", () => {
  const BASE = "c: 1x 2y 0..";
  itReads([
    ["one in QUADOBJ", text("only-in-quadobj.mps"), "min 1u Q 1w*w | need: 1u 1..", /"w" is not declared in COLUMNS/],
    ["one in QMATRIX", mps("QMATRIX\n x w 1\n w x 1"), `min 1x Q 1w*x 1x*w | ${BASE}`, /"w" is not declared/],
    ["one after ENDATA", mps("ENDATA\nNAME\nQSECTION z\n w w 2"), `min 1x Q 2w*w | ${BASE}`, /"w" is not declared/],
    ["its bounds before", mps("BOUNDS\n LO B w 2\nQUADOBJ\n w w 2"), `min 1x Q 2w*w | ${BASE} | w 2..`, /"w"/],
    ["its bounds after", mps("QUADOBJ\n w w 2\nBOUNDS\n FR B w"), `min 1x Q 2w*w | ${BASE} | w ..`, /"w"/],
    [
      "a slip",
      mps(" flour c 3\nQUADOBJ\n fluor fluor 2"),
      "min 1x Q 2fluor*fluor | c: 1x 2y 3flour 0..",
      /mean "flour"/,
    ],
  ]);
  itRefuses([["one that has only a bound", mps("BOUNDS\n UP B w 2\nQUADOBJ\n x x 2"), /"w" is not declared/, 9]]);
});

itRefuses([
  ["costs that add up to infinity", lp("", "9e19 x + 9e19 x"), /those of "x" add up/, 2],
  ["entries that add up to infinity", mps(" w c 9e19 c 9e19"), /those of "w" add up/, 8],
  ["products that add up to infinity", lp("", "9e19 x * y + 9e19 y * x"), /those of "x" add up/, 2],
]);

itReads([
  [
    "Xpress's delayed rows and model cuts",
    "ROWS\n N z\nDELAYEDROWS\n L c\nMODELCUTS\n G d\nCOLUMNS\n x c 1 d 2\nENDATA",
    "min | c: 1x ..0 | d: 2x 0..",
    /User cuts/,
  ],
]);
