import { ModelError, quote } from "../errors.ts";
import type { Model } from "../model.ts";
import { ABSENT } from "../text/names.ts";
import { NOWHERE, Source } from "../text/source.ts";
import { applyDefaultBounds, readBounds } from "./bounds.ts";
import { dropComment } from "./comments.ts";
import { readIndicators, readQuadratic, readSets } from "./extensions.ts";
import { type Section, sectionOf, unknownSection } from "./headers.ts";
import { applyRanges, readColumns, readRanges, readRightHandSides, readRows } from "./matrix.ts";
import { scanRecords } from "./scan.ts";
import { MpsState } from "./state.ts";

const NO_BREAK_SPACE = "\u00a0";
/** Writers put their telling comments within this many bytes of the start. */
const PREAMBLE_BYTES = 4096;

/** Reads free MPS, which most fixed files also are, and tries the columns of fixed MPS where that fails. */
export function readMps(given: Source): { model: Model; source: Source } {
  const errors: ModelError[] = [];
  for (const [source, fixed] of layouts(given)) {
    try {
      return { model: readSections(new MpsState(source, fixed)), source };
    } catch (error) {
      if (!(error instanceof ModelError) || error.code === "too-large") throw error;
      errors.push(error);
    }
  }
  // The reading that came furthest is the one that the file was written for.
  const furthest = errors.reduce((best, error) => ((error.line ?? Infinity) > (best.line ?? Infinity) ? error : best));
  const ending = cutShort(given);
  const ended = /ENDD?ATA/i.test(given.slice(Math.max(0, given.bytes.length - PREAMBLE_BYTES), given.bytes.length));
  throw furthest.line === ending.line && !ended ? ending : furthest;
}

/** Text copied from a web page has no-break spaces for blanks. Less often, one is part of a name. */
function* layouts({ bytes, limits }: Source): Generator<[Source, boolean]> {
  const isPasted = bytes.length <= limits.decodedBytes && bytes.includes(NO_BREAK_SPACE);
  for (const text of isPasted ? [Buffer.from(bytes.toString().replaceAll(NO_BREAK_SPACE, " ")), bytes] : [bytes]) {
    yield [new Source(text, limits), false];
    yield [new Source(text, limits), true];
  }
}

function cutShort(source: Source): ModelError {
  const hint = "Copy or write the file again. If it is whole, add the line ENDATA.";
  return source.error(
    "cut-short",
    source.lastCharacter(),
    "The file ends with no ENDATA, so it may be cut short.",
    hint,
  );
}

function readSections(state: MpsState): Model {
  const { lines, source, builder } = state;
  lines.next();
  readPreamble(state);
  let mayScan = !state.fixed;
  for (;;) {
    if (lines.count === 0) throw cutShort(source);
    const section = lines.keyword(0) === "NAME" ? "NAME" : sectionOf(state);
    if (section === undefined) throw unknownSection(state);
    if (mayScan && section === "ROWS" && scanRecords(state)) continue;
    mayScan &&= section === "NAME" || section === "OBJSENSE";
    if (section !== "ENDATA") readSection(state, section);
    else if (!continuesAfterEnd(state)) break;
  }
  if (state.wantedObjective !== undefined && state.wantedObjective !== builder.objectiveName) {
    const message = `OBJNAME names ${quote(state.wantedObjective)}, which is not an N row declared after it.`;
    throw source.error("unknown-name", state.wantedObjectiveAt, message);
  }
  if (state.objective === ABSENT) source.warn("no-objective", NOWHERE, "There is no N row, so the objective is zero.");
  if (state.senseWarning) source.warn("no-sense", NOWHERE, state.senseWarning);
  state.checkColumns();
  applyRanges(state);
  applyDefaultBounds(state);
  return builder.finish(state.columnNames.names(), state.rowNames.names());
}

/** What some writers say only in comments at the top. */
function readPreamble(state: MpsState): void {
  const { source, lines } = state;
  if (lines.lineStart === 0) return;
  const comments = source.bytes.toString("latin1", 0, Math.min(lines.lineStart, PREAMBLE_BYTES));
  if (/^\*\s*SENSE:\s*Max/im.test(comments)) state.builder.sense = "maximize";
  state.isFromPulp = /^\*SENSE:M(in|ax)imize/m.test(comments);
  if (/^\*<meta creator='lp_solve/m.test(comments)) state.constantSign = 1;
  if (/^\*<meta origsense='MAX'/m.test(comments)) {
    state.senseWarning = "lp_solve wrote this maximisation as a minimisation, so the objective has the opposite sign.";
  } else if (/^\* Class: .*^\* Format: +(Fixed|Free) MPS/ms.test(comments)) {
    state.senseWarning =
      "GLPK leaves the sense out of MPS, so this is minimised. To maximise, add OBJSENSE MAX before ROWS.";
  }
}

/** Some writers put the quadratic objective after a first ENDATA, under a NAME of its own. */
function continuesAfterEnd({ lines, source }: MpsState): boolean {
  if (!lines.next()) return false;
  const at = lines.start[0];
  if (lines.keyword(0) === "NAME") lines.next();
  if (lines.count > 0 && /^(QUADOBJ|QMATRIX|QSECTION|QCMATRIX)$/.test(lines.keyword(0))) return true;
  source.warn("after-end", at, "The text after ENDATA is not read.");
  return false;
}

/** Reads from a section's header up to the next header. */
function readSection(state: MpsState, section: Exclude<Section, "ENDATA">): void {
  const { lines, source, builder } = state;
  if (section === "NAME") {
    dropComment(state, lines.count > 1 && lines.text(1) === "*" ? 1 : 2);
    builder.name = lines.rest(1).replace(/\s+FREE$/, "");
    lines.next();
  } else if (section === "OBJSENSE" || section === "OBJSENCE") {
    const word = readArgument(state);
    if (!/^(max|min)(imi[sz]e|imum)?$/i.test(word)) {
      throw source.error(
        "syntax",
        lines.start[0],
        `${quote(word)} is not a sense of the objective.`,
        "Write MAX or MIN.",
      );
    }
    state.senseWarning = undefined;
    state.constantSign = -1;
    builder.sense = /^max/i.test(word) ? "maximize" : "minimize";
    lines.next();
  } else if (section === "OBJNAME") {
    state.wantedObjective = readArgument(state);
    state.wantedObjectiveAt = lines.start[0];
    lines.next();
  } else if (section === "USERCUTS" || section === "MODELCUTS") {
    source.warn("user-cuts", lines.start[0], "User cuts are read as ordinary rows.");
    readRows(state);
  } else if (section === "ROWS" || section === "LAZYCONS" || section === "DELAYEDROWS") readRows(state);
  else if (section === "COLUMNS") readColumns(state);
  else if (section === "RHS") readRightHandSides(state);
  else if (section === "RANGES") readRanges(state);
  else if (section === "BOUNDS") readBounds(state);
  else if (section === "SOS" || section === "SETS") readSets(state);
  else if (section === "INDICATORS") readIndicators(state);
  else readQuadratic(state, section);
}

/** What follows a header, on its line or on the next. */
function readArgument(state: MpsState): string {
  const { lines, source } = state;
  if (lines.count > 1) return lines.rest(1);
  if (!lines.next()) throw cutShort(source);
  dropComment(state, 1);
  return lines.rest(0);
}
