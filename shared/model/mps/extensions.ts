// SOS, INDICATORS and the quadratic sections.
import type { SetDraft } from "../builder.ts";
import { quote } from "../errors.ts";
import { ABSENT } from "../text/names.ts";
import { parseNumber } from "../text/number.ts";
import { dropComment } from "./comments.ts";
import { nextRecord } from "./headers.ts";
import { type MpsState, OBJECTIVE } from "./state.ts";

const COLON = 58;

export function readSets(state: MpsState): void {
  const { lines, source, builder } = state;
  const byName = new Map<string, SetDraft>();
  let set: SetDraft | undefined;
  while (nextRecord(state)) {
    dropComment(state, 1);
    const type = /^S(\d+)$/.exec(lines.keyword(0))?.[1];
    if (type !== undefined && (set === undefined || !isMember(state, set))) {
      if (type !== "1" && type !== "2") {
        throw source.error("unsupported", lines.start[0], `Special ordered sets of type ${type} are not supported.`);
      }
      const field = lines.count > 2 && lines.keyword(1) === "SOS" ? 2 : 1;
      const name = field < lines.count ? lines.text(field) : `sos${builder.sets.length + 1}`;
      set = { at: lines.start[0], name, type: type === "1" ? 1 : 2, members: [] };
      builder.sets.push(set);
      byName.set(name, set);
    } else if (set === undefined) {
      throw source.error("syntax", lines.start[0], "A set has to start with a line that says S1 or S2.");
    } else addMember(state, set, byName);
  }
}

/** A variable, or the set itself, may be called S1 too. */
function isMember(state: MpsState, set: SetDraft): boolean {
  const { lines } = state;
  if (lines.count === 1) return state.findColumn(0) !== ABSENT && lines.start[0] - lines.lineStart > 2;
  if (!lines.isNumber(lines.count - 1)) return false;
  if (lines.count === 2) return state.findColumn(0) !== ABSENT;
  return lines.count === 3 && lines.text(0) === set.name && state.findColumn(1) !== ABSENT;
}

/** A member is `variable weight` or `variable:weight`, perhaps after the name of its set. */
function addMember(state: MpsState, set: SetDraft, byName: Map<string, SetDraft>): void {
  const { lines, source, builder } = state;
  const last = lines.count - 1;
  if (last > 2) throw lines.expected("a variable and its weight");
  let weight = set.members.length + 1;
  let field = last;
  const colon = lines.start[last] + source.bytes.subarray(lines.start[last], lines.end[last]).lastIndexOf(COLON);
  const attached = colon > lines.start[last] ? parseNumber(source.bytes, colon + 1, lines.end[last]) : NaN;
  if (!Number.isNaN(attached) && state.findColumn(last) === ABSENT) {
    weight = attached;
    lines.end[last] = colon;
  } else if (last === 2 || (last === 1 && (lines.isNumber(1) || state.findColumn(1) === ABSENT))) {
    weight = lines.number(field--);
  }
  const owner = field === 0 ? set : (byName.get(lines.text(0)) ?? set);
  owner.members.push({ column: state.column(field), weight: builder.finite(lines.start[last], weight) });
}

export function readIndicators(state: MpsState): void {
  const { lines, source, builder } = state;
  while (nextRecord(state)) {
    if (lines.count !== 4 || lines.keyword(0) !== "IF") throw lines.expected("IF, a row, a variable and 0 or 1");
    const row = state.row(1);
    const value = lines.number(3);
    if (row < 0) throw source.error("invalid-model", lines.start[1], "An N row cannot have an indicator.");
    if (value !== 0 && value !== 1) throw source.error("syntax", lines.start[3], "An indicator's value is 0 or 1.");
    builder.indicators.push({ at: lines.start[2], row, column: state.column(2), value: value === 1 ? 1 : 0 });
  }
}

/** The objective gains ½ xᵀQx. QMATRIX lists all of Q; QUADOBJ and QSECTION list one triangle. */
export function readQuadratic(state: MpsState, section: string): void {
  const { lines, source, builder } = state;
  const at = lines.start[0];
  if (section === "QSECTION" && lines.count > 1 && state.row(1) !== OBJECTIVE) {
    throw source.error(
      "unsupported",
      at,
      `Quadratic constraints (QSECTION ${quote(lines.text(1))}) are not supported.`,
    );
  }
  const entries: number[] = [];
  while (nextRecord(state)) {
    if (lines.count !== 3 && lines.count !== 5) throw lines.expected("two variables and a value");
    for (let field = 1; field < lines.count; field += 2) {
      entries.push(
        state.quadraticColumn(0),
        state.quadraticColumn(field),
        builder.finite(lines.start[field + 1], lines.number(field + 1)),
      );
      if (entries.length > 3 * source.limits.nonzeros) throw source.overLimit("nonzeros", lines.start[0]);
    }
  }
  const mirrored = isMirrored(entries, builder.columns);
  const whole = section === "QMATRIX" || mirrored === true;
  if (section === "QMATRIX" ? mirrored === false : mirrored === true) {
    const message = mirrored
      ? `${section} lists both triangles of the matrix, so it is read as QMATRIX: each entry counts once.`
      : "QMATRIX is not symmetric. Each entry counts once, as written.";
    source.warn("triangles", at, message, "QUADOBJ lists one triangle, and QMATRIX both.");
  }
  for (let k = 0; k < entries.length; k += 3) {
    const halved = whole || entries[k] === entries[k + 1];
    builder.addProduct(at, entries[k], entries[k + 1], halved ? entries[k + 2] / 2 : entries[k + 2]);
  }
}

/** Whether the entries above the diagonal stand where those below it do. Undefined for a diagonal matrix. */
function isMirrored(entries: readonly number[], columns: number): boolean | undefined {
  const above: number[] = [];
  const below: number[] = [];
  for (let k = 0; k < entries.length; k += 3) {
    if (entries[k] < entries[k + 1]) above.push(entries[k] * columns + entries[k + 1]);
    if (entries[k] > entries[k + 1]) below.push(entries[k + 1] * columns + entries[k]);
  }
  if (above.length !== below.length) return false;
  if (above.length === 0) return undefined;
  const sorted = new Float64Array(below).sort();
  return new Float64Array(above).sort().every((place, k) => place === sorted[k]);
}
