import { expect, it } from "vitest";
import { parseNumber } from "../../shared/model/text/number.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { form, outline, read } from "./support.ts";
import { itReads, itRefuses } from "./tables.ts";

/** What is added starts on line 8. */
const mps = (tail: string, type = "G") =>
  `NAME\nROWS\n N z\n ${type} c\nCOLUMNS\n x z 1 c 1\n y c 2\n${tail}\nENDATA\n`;
const BASE = "min 1x | c: 1x 2y 0..";
const bounds = (...lines: string[]) => mps(`BOUNDS\n${lines.map((line) => ` ${line}`).join("\n")}`);
const INTEGER = " M 'MARKER' 'INTORG'\n k c 1\n M 'MARKER' 'INTEND'";
const clean = String(form("clean.mps"));
const BAKERY = outline(read(form("clean.lp")).model);

const FIXED = `NAME          MY PLAN
ROWS
 N  cost
 L  row 1     $ a comment
 G  row 2
COLUMNS
    col 1     cost               1.0   row 1              2.0           SEQ001
              row 2              3.0   $ another
    2 go      row 1              4.0
RHS
    MY RHS    row 1              5.0
              row 2              6.0
BOUNDS
 UP MY BND    2 go               7.0
 MI           col 1
ENDATA
`;

itReads([
  ["fixed columns", FIXED, "min 1col 1 | row 1: 2col 1 42 go ..5 | row 2: 3col 1 6.. | col 1 .. | 2 go 0..7"],
  ["an indented file", clean.replace(/^/gm, "  "), BAKERY],
  ["a file with no indents", clean.replace(/^ +/gm, ""), BAKERY],
  ["no-break spaces", clean.replaceAll(" ", "\u00a0"), BAKERY],
  ["no-break spaces in one line", clean.replace(/ +bread +profit.*/, (line) => line.replaceAll(" ", "\u00a0")), BAKERY],
  ["a no-break space in a name", mps(" a\u00a0b c 3"), "min 1x | c: 1x 2y 3a\u00a0b 0.."],
  ["a typographic minus", clean.replaceAll("-", "−"), BAKERY],
  ["comments and blank lines", clean.replaceAll("\n", "\n* note\n\n   * note\n"), BAKERY],
  ["no NAME", clean.replace(/.*\n/, ""), BAKERY],
  ["a sense before NAME", `OBJSENSE\nMAX\n${clean.replace("OBJSENSE\n    MAX\n", "")}`, BAKERY],
  [
    "names that are headers",
    "NAME\nROWS\n N ROWS\n L RHS\nCOLUMNS\nBOUNDS ROWS 1 RHS 2\nRHS\nRHS RHS 3\nENDATA",
    "min 1BOUNDS | RHS: 2BOUNDS ..3",
  ],
  [
    "names that are numbers",
    "NAME\nROWS\n N 0\n L 1\nCOLUMNS\n 1 0 1 1 2\n 2 1 1\nRHS\n 1 3\nBOUNDS\n UP 1 2\n FR B 2\nENDATA",
    "min 11 | 1: 21 12 ..3 | 1 0..2 | 2 ..",
  ],
  ["a range on G", mps("RANGES\n R c -3\nRHS\n B c 4"), "min 1x | c: 1x 2y 4..7"],
  ["a range on L", mps("RHS\n B c 4\nRANGES\n R c 3", "L"), "min 1x | c: 1x 2y 1..4"],
  ["a positive range on E", mps("RHS\n B c 4\nRANGES\n R c 3", "E"), "min 1x | c: 1x 2y 4..7"],
  ["a negative range on E", mps("RHS\n B c 4\nRANGES\n R c -3", "E"), "min 1x | c: 1x 2y 1..4"],
  ["LO, UP and FX", bounds("LO B x -1", "UP B x 1e30", "FX B y 2"), `${BASE} | x -1.. | y 2..2`],
  ["MI, PL and FR", bounds("UP B x 3", "MI B x", "FR B y 0"), `${BASE} | x ..3 | y ..`],
  ["LI, UI and BV", bounds("LI B x 2", "UI B x 5", "BV B y 1"), `${BASE} | x 2..5 int | y 0..1 int`],
  ["SC and SI", bounds("LO B x 2", "SC B x 5", "SI B y 4"), `${BASE} | x 2..5 semi | y 0..4 int semi`],
  ["SC with no value", bounds("LO B x 2", "SC B x"), `${BASE} | x 2.. semi`],
  ["bounds with no vector", bounds("UP x Inf", "LO x -Infinity", "BV y"), `${BASE} | x .. | y 0..1 int`],
  ["an integer with a lower bound", mps(`${INTEGER}\nBOUNDS\n LO B k 2`), "min 1x | c: 1x 2y 1k 0.. | k 2.. int"],
  [
    "sets as CPLEX writes them",
    mps("SOS\n S1 SOS a 1\n  a x 2\n  a y 1\n S2 SOS b 2\n  x:1\n  y:2"),
    `${BASE} | a: S1 y:1 x:2 | b: S2 x:1 y:2`,
  ],
  [
    "sets as Gurobi and CBC write them",
    mps("SOS\n S2 a\n  x 1\n  y 2\n S1\n  x\n  y"),
    `${BASE} | a: S2 x:1 y:2 | sos2: S1 x:1 y:2`,
  ],
  ["indicators", mps("BOUNDS\n BV B y\nINDICATORS\n IF c y 0"), "min 1x | c: if y=0 1x 2y 0.. | y 0..1 int"],
  ["QUADOBJ", mps("QUADOBJ\n x x 4\n x y 3"), "min 1x Q 4x*x 3y*x 3x*y | c: 1x 2y 0.."],
  ["QMATRIX", mps("QMATRIX\n x x 4\n x y 3\n y x 3"), "min 1x Q 4x*x 3y*x 3x*y | c: 1x 2y 0.."],
  ["QSECTION for the objective", mps("QSECTION z\n y x 3"), "min 1x Q 3y*x 3x*y | c: 1x 2y 0.."],
  ["a quadratic part after ENDATA", mps("ENDATA\nNAME q\nQUADOBJ\n x x 4"), "min 1x Q 4x*x | c: 1x 2y 0.."],
  [
    "QUADOBJ with both triangles",
    mps("QUADOBJ\n x y 3\n y x 3"),
    "min 1x Q 3y*x 3x*y | c: 1x 2y 0..",
    /both triangles/,
  ],
  ["QMATRIX with one triangle", mps("QMATRIX\n x y 3"), "min 1x Q 1.5y*x 1.5x*y | c: 1x 2y 0..", /not symmetric/],
  ["a constant", mps("RHS\n B z -5"), "min 1x 5 | c: 1x 2y 0..", /constant of 5/],
  ["a negative upper bound", bounds("UP B x -2"), `${BASE} | x ..-2`, /minus infinity/],
  ["the same from PuLP", `*SENSE:Minimize\n${bounds("UP B x -2")}`, `${BASE} | x 0..-2`, /lower bound of 0, above/],
  [
    "an integer with no bound",
    mps(INTEGER),
    "min 1x | c: 1x 2y 1k 0.. | k 0..1 int",
    /"k" has no bound and is read as binary/,
  ],
  ["an entry given twice", mps(" y c 3"), "min 1x | c: 1x 5y 0..", /added up/],
  ["a column in two places", mps(" x z 3"), "min 4x | c: 1x 2y 0..", /not all together/, /added up/],
  ["a second right-hand side", mps("RHS\n A c 1\n B c 2"), "min 1x | c: 1x 2y 1..", /second vector, "B"/],
  ["a second N row", mps("", "N"), "min 1x", /N row "c".*left out/],
  ["OBJNAME", mps("", "N").replace("ROWS", "OBJNAME\n c\nROWS"), "min 1x 2y", /N row "z".*left out/],
]);

itRefuses([
  ["a misspelt header", mps("BOUND\n UP B x 1"), /"BOUND" is not a section.*"BOUNDS"/, 8],
  ["an unknown type of row", mps("", "X"), /"X" is not a type of row/, 4],
  ["an unknown type of bound", bounds("UB B x 1"), /"UB" is not a type of bound/, 9],
  ["a bound on an unknown variable", bounds("UP B X 1"), /"X" is not declared.*Did you mean "x"/, 9],
  ["a bound with no value", bounds("UP B x"), /has no value/, 9],
  ["an entry with no value", mps(" w c"), /pairs of a row and a value/, 8],
  ["a row declared twice", mps("").replace(" G c", " G c\n L c"), /declared twice/, 5],
  ["NaN", mps("RHS\n B c NaN"), /"NaN" is not a number/, 9],
  ["an unknown sense", mps("OBJSENSE\n UP"), /"UP" is not a sense/, 9],
  ["QCMATRIX", mps("QCMATRIX c\n x x 1"), /Quadratic constraints \(QCMATRIX\)/, 8],
  ["QSECTION for a row", mps("QSECTION c\n x x 1"), /Quadratic constraints/, 8],
  ["a cone", mps("CSECTION k 0.0 QUAD\n x\n y"), /Conic constraints/, 8],
  ["general constraints", mps("GENCONS\n MAX g\n x"), /General constraints/, 8],
  ["a set whose marker is not closed", mps(" S1 s 'MARKER' 'SOSORG'"), /No SOSEND/, 8],
  ["an error in a fixed file, where it is", FIXED.replace("7.0", "7.O"), /"7.O" is not a number.*7.0/, 14],
  ["a file that ends within a line", clean.slice(0, clean.indexOf("oven               5") + 2), /ENDATA/, 14],
]);

it("rounds every number as JavaScript does", () => {
  const random = new Random(1);
  const digits = (most: number) => Array.from({ length: random.below(most) }, () => random.below(10)).join("");
  const edges = ["9007199254740993", "8999999999999999", "1e22", "1e23", "4.9e-324", "1e-400", "1e400", "0.1", "1.e5"];
  const drawn = Array.from(
    { length: 20_000 },
    () => `${["", "-", "+"][random.below(3)]}${digits(12)}.${digits(12)}1e${random.below(70) - 35}`,
  );
  const wrong = [...edges, ...drawn].filter((text) => parseNumber(Buffer.from(text), 0, text.length) !== Number(text));
  expect(wrong).toEqual([]);
  for (const text of ["-", ".", "e5", "1e", "1e+", "1..2", "--1", "1-2"])
    expect(parseNumber(Buffer.from(text), 0, text.length)).toBeNaN();
});
