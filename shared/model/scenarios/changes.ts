// What a line of a scenario table changes in a model.
import { type ErrorCode, quote } from "../errors.ts";
import { INFINITE } from "../limits.ts";
import type { Model } from "../model.ts";
import { findName } from "../text/accents.ts";
import type { Source } from "../text/source.ts";
import { didYouMean } from "../text/suggest.ts";
import type { Change, Stated } from "./scenario.ts";
import type { Line } from "./table.ts";

type Field = Stated["field"];

/** Each field, with the other words that people have for it. */
const FIELDS: Record<Field, RegExp> = {
  lower: /^(lower(bound)?|lb|min(imum)?)$/,
  upper: /^(upper(bound)?|ub|max(imum)?)$/,
  rhs: /^(rhs|righthandside)$/,
  cost: /^(costs?|obj(ective)?)$/,
};

/** A hint costs a pass over the model's names, and a table for another model has an unknown name in every line. */
const MAX_HINTS = 20;

/** A name in any letter case and with any blanks. */
function folded(name: string): string {
  return name.normalize("NFC").toLowerCase().replace(/\s+/g, "");
}

/** The rows' names, or the variables'. */
class Names {
  private readonly exact: Map<string, number>;
  private loose?: Map<string, number[]>;

  constructor(private readonly names: readonly string[]) {
    this.exact = new Map(names.map((name, index) => [name, index]));
  }

  same(name: string): number[] {
    const index = findName(this.exact, name);
    return index === undefined ? [] : [index];
  }

  alike(name: string): number[] {
    if (!this.loose) {
      this.loose = new Map();
      for (const [index, key] of this.names.map(folded).entries()) {
        this.loose.set(key, [...(this.loose.get(key) ?? []), index]);
      }
    }
    // A spreadsheet's guard against a formula may stand before the name.
    return this.loose.get(folded(name)) ?? this.loose.get(folded(name.replace(/^'/, ""))) ?? [];
  }
}

interface Subject {
  readonly kind: "row" | "variable";
  readonly index: number;
}

export class ChangeReader {
  private readonly names: Record<Subject["kind"], Names>;
  private readonly switches: Set<number>;
  private hints = 0;

  constructor(
    private readonly source: Source,
    private readonly model: Model,
  ) {
    this.names = { row: new Names(model.rowNames), variable: new Names(model.columnNames) };
    this.switches = new Set(model.indicators.map(({ column }) => column));
  }

  /** Throws `ModelError`. */
  read(line: Line, number: number): { changes: Change[]; stated: Stated } {
    const field = this.fieldOf(line);
    const subject = this.subjectOf(line, field);
    const { index } = subject;
    const name = this.nameOf(subject);
    const value = Math.abs(number) >= INFINITE ? number * Infinity : number + 0;
    const arrays = this.arraysOf(line, field, subject);
    const none = { lower: -Infinity, rowLower: -Infinity, upper: Infinity, rowUpper: Infinity, cost: undefined };
    if (!Number.isFinite(value) && arrays.some((array) => value !== none[array])) {
      const what = field === "lower" || field === "upper" ? `${field} bound` : field;
      this.refuse(line, `The ${what} of ${quote(name)} cannot be ${value > 0 ? "" : "minus "}infinity.`);
    }
    const isSwitch = subject.kind === "variable" && this.switches.has(index);
    if (isSwitch && ((field === "lower" && value < 0) || (field === "upper" && value > 1))) {
      this.refuse(line, `${quote(name)} is an indicator variable, and must stay binary.`);
    }
    const [from, to] = [this.model[arrays[0]][index], value].map((one) => (Number.isFinite(one) ? one : null));
    return { changes: arrays.map((array) => ({ array, index, value })), stated: { name, field, from, to } };
  }

  private refuse({ at }: Line, message: string, hint?: string, code: ErrorCode = "invalid-model"): never {
    throw this.source.error(code, at, message, hint);
  }

  private nameOf({ kind, index }: Subject): string {
    return (kind === "row" ? this.model.rowNames : this.model.columnNames)[index];
  }

  private fieldOf(line: Line): Field {
    const word = line.field
      .normalize("NFKC")
      .toLowerCase()
      .replace(/[\s_.-]/g, "");
    const fields = Object.keys(FIELDS) as Field[];
    const found = fields.find((field) => FIELDS[field].test(word));
    const hint = didYouMean(word, fields) ?? `The fields are ${fields.join(", ")}.`;
    return found ?? this.refuse(line, `There is no field ${quote(line.field)}.`, hint, "syntax");
  }

  private subjectOf(line: Line, field: Field): Subject {
    const found = (how: "same" | "alike") =>
      (["row", "variable"] as const).flatMap((kind) =>
        this.names[kind][how](line.name).map((index) => ({ kind, index })),
      );
    const exact = found("same");
    const all = exact.length > 0 ? exact : found("alike");
    if (all.length === 0) {
      const { rowNames, columnNames } = this.model;
      const hint = this.hints++ < MAX_HINTS ? didYouMean(line.name, rowNames.concat(columnNames)) : undefined;
      this.refuse(line, `The model has no row or variable ${quote(line.name)}.`, hint, "unknown-name");
    }
    const wanted = field === "rhs" ? "row" : field === "cost" ? "variable" : line.kind.toLowerCase();
    const fitting = all.filter(({ kind }) => kind === wanted);
    const [first, second] = fitting.length > 0 ? fitting : all;
    if (!second) return first;
    const both = [first, second].map((one) => `the ${one.kind} ${quote(this.nameOf(one))}`).join(" or ");
    const hint =
      first.kind === second.kind
        ? "Write it as the model does."
        : 'Add a column "kind" that says "row" or "variable" on this line.';
    return this.refuse(line, `${quote(line.name)} could be ${both}.`, hint, "unknown-name");
  }

  private arraysOf(line: Line, field: Field, subject: Subject): Change["array"][] {
    const name = quote(this.nameOf(subject));
    if (subject.kind === "variable") {
      if (field === "cost" && this.model.objectives) {
        this.refuse(
          line,
          `The model has several objectives, so ${name} has no one cost.`,
          "Change its bounds or a row.",
        );
      }
      if (field !== "rhs") return [field];
      this.refuse(line, `${name} is a variable, and has no rhs.`, "A variable has lower, upper and cost.");
    }
    if (field === "cost") this.refuse(line, `${name} is a row, and has no cost.`, "A row has lower, upper and rhs.");
    if (field !== "rhs") return [field === "lower" ? "rowLower" : "rowUpper"];
    const { rowLower, rowUpper } = this.model;
    const sides = (["rowLower", "rowUpper"] as const).filter((side) =>
      Number.isFinite(this.model[side][subject.index]),
    );
    if (sides.length === 1 || rowLower[subject.index] === rowUpper[subject.index]) return sides;
    const message = `The row ${name} has ${sides.length === 0 ? "no side" : "two sides"}, so rhs could mean either.`;
    return this.refuse(line, message, "Write lower or upper.");
  }
}
