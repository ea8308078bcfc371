// The indices in a variable's name, as people and modelling tools write them.

export interface IndexedName {
  /** What comes before the indices. */
  readonly stem: string;
  readonly indices: readonly string[];
  /**
   * `listed` indices are set apart beyond doubt. `joined` ones are the words between underscores, which may also belong
   * to the stem or to one index of several words.
   */
  readonly form: "listed" | "joined";
}

/** No model has more indices than this, so a name with more parts is something else. */
const MAX_INDICES = 8;

/** `make[bread,3]` of Gurobi, JuMP and AMPL, `make(bread,3)` of GLPK, `x(1)(2)` of OPL, and PuLP's `x_(1,_2)`. */
const BRACKETED = /^([^[({]+?)(_?)[[({](.+)[\])}]$/s;

/** Between the words of `make_bread_3`, and of `make_bread,3_`, which is how JuMP's LP files do without brackets. */
const WORD_BREAK = /(?<!^)[_,]/;

/** ZIMPL's `x#1#2` and `make$bread#3`. */
const MARKED = /^([^#$]+)[#$](.+)$/s;

/** `x12`. */
const NUMBERED = /^(\D+)(\d+)$/;

/** Cuts at commas and between brackets, but not inside quotes. */
function splitList(list: string): string[] {
  const parts = [""];
  for (const [piece, separator] of list.matchAll(/(?<=^|[,_ ])(?:'[^']*'|"[^"]*")|(,|\]\[|\)\()|./gs)) {
    if (separator) parts.push("");
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

function unquoted(index: string): string {
  return index.trim().replace(/^(['"])(.*)\1$/s, "$2");
}

function fromBrackets(stem: string, list: string, isTuple: boolean): IndexedName {
  const parts = /['"\])]/.test(list) ? splitList(list) : list.split(",");
  // Pyomo writes `make[bread,3]` as `make(bread_3)`.
  if (parts.length === 1 && !isTuple) return { stem, indices: unquoted(list).split("_"), form: "joined" };
  // PuLP writes the blank after each comma as an underscore.
  const indices = parts.map((part, at) => unquoted(isTuple && at > 0 ? part.replace(/^_/, "") : part));
  return { stem, indices, form: "listed" };
}

function split(name: string): IndexedName | undefined {
  const bracketed = /[\])}]$/.test(name) && BRACKETED.exec(name);
  if (bracketed) return fromBrackets(bracketed[1], bracketed[3], bracketed[2] !== "");
  const marked = MARKED.exec(name);
  if (marked) return { stem: marked[1], indices: marked[2].split(/[#$]/), form: "listed" };
  const [stem, ...indices] = name.replace(/_$/, "").split(WORD_BREAK);
  if (indices.length > 0) return { stem, indices, form: "joined" };
  const numbered = NUMBERED.exec(name);
  return numbered ? { stem: numbered[1], indices: [numbered[2]], form: "listed" } : undefined;
}

/** Undefined for a name that has no indices. */
export function splitName(name: string): IndexedName | undefined {
  const found = split(name);
  return found?.stem && found.indices.length <= MAX_INDICES && !found.indices.includes("") ? found : undefined;
}
