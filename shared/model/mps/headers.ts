import { quote } from "../errors.ts";
import { didYouMean } from "../text/suggest.ts";
import { dropComment } from "./comments.ts";
import type { MpsState } from "./state.ts";

const SECTIONS = [
  "NAME",
  "OBJSENSE",
  "OBJSENCE",
  "OBJNAME",
  "ROWS",
  "LAZYCONS",
  "DELAYEDROWS",
  "USERCUTS",
  "MODELCUTS",
  "COLUMNS",
  "RHS",
  "RANGES",
  "BOUNDS",
  "SOS",
  "SETS",
  "INDICATORS",
  "QUADOBJ",
  "QMATRIX",
  "QSECTION",
  "ENDATA",
] as const;

export type Section = (typeof SECTIONS)[number];

const UNSUPPORTED = new Map([
  ["QCMATRIX", "Quadratic constraints"],
  ["CSECTION", "Conic constraints"],
  ["GENCONS", "General constraints"],
  ["PWLOBJ", "Piecewise-linear objectives"],
  ["PWLNAM", "Piecewise-linear constraints"],
  ["PWLCON", "Piecewise-linear constraints"],
  ["PWL", "Piecewise-linear constraints"],
  ["SCENARIOS", "Scenarios"],
]);

/** The section that the current line starts, if it is a header. */
export function sectionOf(state: MpsState): Section | undefined {
  const { lines, source } = state;
  const word = lines.keyword(0);
  const section = word === "ENDDATA" ? "ENDATA" : SECTIONS.find((known) => known === word);
  const unsupported = UNSUPPORTED.get(word);
  if (section || unsupported) dropComment(state, section === "OBJNAME" && lines.count === 2 ? 2 : 1);
  // `RHS` is also the usual name of a right-hand side, and any header can be the name of a row or a variable.
  // After LAZYCONS, a number is how lazy Gurobi is to be.
  const isData = lines.count > 1 && lines.isNumber(lines.count - 1) && word !== "LAZYCONS";
  if (unsupported && (lines.count <= 2 || word === "CSECTION")) {
    throw source.error("unsupported", lines.start[0], `${unsupported} (${word}) are not supported.`);
  }
  return isData || lines.count > 2 ? undefined : section;
}

/** Moves to the next line of the current section. False where a header, or the end of the text, comes instead. */
export function nextRecord(state: MpsState): boolean {
  const lines = state.lines;
  if (!lines.next()) return false;
  const unindented = lines.start[0] === lines.lineStart;
  const isAlone = lines.count === 1 || lines.startsComment(1);
  if ((isAlone || (unindented && lines.end[0] - lines.start[0] > 2)) && isHeader(state)) return false;
  if (state.fixed) lines.joinFixedNames();
  dropComment(state, 2);
  return true;
}

function isHeader(state: MpsState): boolean {
  const { lines } = state;
  const mayHaveComment = lines.count > 2 && (lines.startsComment(1) || lines.startsComment(2));
  if ((lines.count === 3 || lines.count > 4) && !mayHaveComment) return false;
  if (sectionOf(state) !== undefined) return true;
  if (lines.count === 1 && lines.start[0] === lines.lineStart) throw unknownSection(state);
  return false;
}

export function unknownSection({ lines, source }: MpsState): Error {
  const word = lines.text(0);
  return source.error(
    "syntax",
    lines.start[0],
    `${quote(word)} is not a section of an MPS file.`,
    didYouMean(word, SECTIONS),
  );
}
