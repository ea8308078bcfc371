import { type BaseIssue, safeParse } from "valibot";
import { ModelBuilder } from "../builder.ts";
import { type ErrorCode, type ModelError, quote } from "../errors.ts";
import { INFINITE } from "../limits.ts";
import type { Expression, Model } from "../model.ts";
import { inOneSense, USUAL_RANK } from "../objectives.ts";
import { findName } from "../text/accents.ts";
import { NOWHERE, type Source } from "../text/source.ts";
import { didYouMean } from "../text/suggest.ts";
import { fillNames } from "../text/unique.ts";
import { offsetOf, parseJson } from "./parse.ts";
import { type Path, pathText } from "./path.ts";
import { type JsonExpression, type JsonModel, MODEL_VERSION, modelSchema } from "./schema.ts";

const KEYS =
  "version name variables objective objectives priority weight tolerance absoluteTolerance constraints sets type lower upper sense constant terms quadratic smooth indicator members variable value args".split(
    " ",
  );

const LISTS = ["variables", "constraints", "sets", "objectives"] as const;

/** Stands for the place of an item in a list. It lies below every offset, and is looked up only for a message. */
function mark(list: (typeof LISTS)[number], index: number): number {
  return NOWHERE - 1 - (index * LISTS.length + LISTS.indexOf(list));
}

function pathOf(itemMark: number): Path {
  const code = NOWHERE - 1 - itemMark;
  return [LISTS[code % LISTS.length], Math.floor(code / LISTS.length)];
}

let schema: ReturnType<typeof modelSchema> | undefined;

export function readJson(source: Source): Model {
  const input = parseJson(source);
  const version = (input as { version?: unknown }).version;
  if (typeof version === "number" && version > MODEL_VERSION) {
    const message = `This model is in version ${version} of the JSON format, and this release reads up to version ${MODEL_VERSION}.`;
    throw source.error("unsupported", offsetOf(source, ["version"]), message, "Use a newer release.");
  }
  schema ??= modelSchema();
  const parsed = safeParse(schema, input, { abortEarly: true });
  if (!parsed.success) throw schemaError(source, parsed.issues[0]);
  source.offsetOf = (at) => (at < NOWHERE ? offsetOf(source, pathOf(at)) : at);
  return new JsonReader(source).read(parsed.output);
}

function schemaError(source: Source, issue: BaseIssue<unknown>): ModelError {
  const path = (issue.path ?? []).map(({ key }) => key as string | number);
  const last = issue.path?.at(-1);
  const key = String(last?.key);
  const owner = pathText(path.slice(0, -1));
  const fail = (code: ErrorCode, message: string, hint?: string) =>
    source.error(code, offsetOf(source, path), message, hint);
  if (last?.origin !== "key") {
    const received = typeof issue.input === "string" ? quote(issue.input) : issue.received;
    const cause =
      issue.kind === "schema" && issue.type !== "custom"
        ? `Expected ${issue.expected}, but found ${received}`
        : issue.message;
    return fail("syntax", `${cause}, at ${pathText(path)}.`);
  }
  if (issue.expected !== "never") {
    const slip = Object.keys(last.input as object).find((other) => !KEYS.includes(other) && didYouMean(other, [key]));
    return fail("syntax", `The key ${quote(key)} is missing from ${owner}.`, slip && `Is ${quote(slip)} meant for it?`);
  }
  if (path[0] === "constraints" && (key === "quadratic" || key === "smooth")) {
    return fail("unsupported", "Quadratic and other nonlinear constraints are not supported.");
  }
  if (path[0] === "objectives" && (key === "quadratic" || key === "smooth")) {
    return fail("unsupported", 'Each of "objectives" has to be linear.');
  }
  return fail("syntax", `The key ${quote(key)} is not known in ${owner}.`, didYouMean(key, KEYS));
}

class JsonReader {
  private readonly source: Source;
  private readonly builder: ModelBuilder;
  private readonly columns = new Map<string, number>();

  constructor(source: Source) {
    this.source = source;
    this.builder = new ModelBuilder(source);
  }

  read({ name = "", variables, objective, objectives = [], constraints = [], sets = [] }: JsonModel): Model {
    const { builder } = this;
    builder.name = name;
    variables.forEach(this.addVariable, this);
    if (objective) this.setObjective(objective);
    if (objective && objectives.length > 0) {
      throw this.error("invalid-model", ["objectives"], 'A model has "objective" or "objectives", not both.');
    }
    if (objectives.length > 0) this.listObjectives(objectives);
    const rowNames = new Set<string>();
    constraints.forEach((constraint, row) => {
      const { name } = constraint;
      if (name !== undefined) this.checkName(name, rowNames, ["constraints", row, "name"]);
      if (name !== undefined) rowNames.add(name);
      this.addConstraint(constraint, ["constraints", row]);
    });
    sets.forEach(({ name, type, members }, k) => {
      const listed: { column: number; weight: number }[] = [];
      this.eachTerm(members, ["sets", k, "members"], (column, weight) => listed.push({ column, weight }));
      builder.sets.push({ at: mark("sets", k), name: name ?? `sos${k + 1}`, type, members: listed });
    });
    return builder.finish(
      [...this.columns.keys()],
      fillNames(
        constraints.map(({ name }) => name),
        "R",
      ),
    );
  }

  private error(code: ErrorCode, path: Path, message: string, hint?: string): ModelError {
    return this.source.error(code, offsetOf(this.source, path), message, hint);
  }

  private checkName(name: string, earlier: { has(name: string): boolean }, path: Path): void {
    const { source } = this;
    if (Buffer.byteLength(name) > source.limits.nameBytes) throw source.overLimit("nameBytes", offsetOf(source, path));
    if (earlier.has(name)) throw this.error("invalid-model", path, `Two ${path[0]} are named ${quote(name)}.`);
  }

  private addVariable(
    { name, type = "continuous", lower = 0, upper }: JsonModel["variables"][number],
    k: number,
  ): void {
    const { builder } = this;
    this.checkName(name, this.columns, ["variables", k, "name"]);
    const column = builder.addColumn(mark("variables", k));
    this.columns.set(name, column);
    builder.lower[column] = Math.max(lower ?? -Infinity, type === "binary" ? 0 : -Infinity);
    builder.upper[column] = Math.min(upper ?? Infinity, type === "binary" ? 1 : Infinity);
    builder.integer[column] = type.endsWith("continuous") ? 0 : 1;
    if (type.startsWith("semi")) builder.semi.add(column);
  }

  private setObjective({
    sense,
    name,
    constant = 0,
    terms = {},
    quadratic = [],
    smooth,
  }: NonNullable<JsonModel["objective"]>): void {
    const { builder } = this;
    builder.sense = sense;
    builder.objectiveName = name ?? builder.objectiveName;
    builder.offset = this.number(constant, ["objective"], "constant");
    this.eachTerm(terms, ["objective", "terms"], (column, value) => {
      builder.cost[column] = value;
    });
    quadratic.forEach(([first, second, value], k) => {
      const path = ["objective", "quadratic", k];
      builder.addProduct(
        NOWHERE,
        this.column(first, path, 0),
        this.column(second, path, 1),
        this.number(value, path, 2),
      );
    });
    if (smooth !== undefined) builder.smooth = this.expression(smooth, ["objective"], "smooth");
  }

  private listObjectives(stated: NonNullable<JsonModel["objectives"]>): void {
    const { builder } = this;
    const { sense, objectives } = inOneSense(stated.map((each) => ({ ...USUAL_RANK, ...each })));
    builder.sense = sense;
    for (const [k, { name = `obj${k + 1}`, constant = 0, terms = {}, ...rank }] of objectives.entries()) {
      const [at, path] = [mark("objectives", k), ["objectives", k]];
      this.checkName(name, new Set(), [...path, "name"]);
      const further = k > 0 ? builder.addObjective(at, name, rank) : undefined;
      if (!further) [builder.objectiveName, builder.rank] = [name, { ...rank, at }];
      (further ?? builder).offset = this.number(constant, path, "constant");
      this.eachTerm(terms, [...path, "terms"], (column, value) => {
        if (further) further.terms.push([column, value]);
        else builder.cost[column] = value;
      });
    }
  }

  private addConstraint(
    { terms, lower, upper, indicator }: NonNullable<JsonModel["constraints"]>[number],
    path: Path,
  ): void {
    const { builder } = this;
    if (lower === undefined && upper === undefined) {
      throw this.error(
        "invalid-model",
        path,
        `There is neither "lower" nor "upper" in ${pathText(path)}.`,
        "For an equality give both.",
      );
    }
    const at = mark("constraints", builder.rows);
    const row = builder.addRow(at, lower ?? -Infinity, upper ?? Infinity);
    this.eachTerm(terms, [...path, "terms"], (column, value) => builder.addEntry(at, row, column, value));
    if (!indicator) return;
    const column = this.column(indicator.variable, [...path, "indicator"], "variable");
    builder.indicators.push({ at, row, column, value: indicator.value });
  }

  private eachTerm(terms: Record<string, number>, path: Path, take: (column: number, value: number) => void): void {
    for (const name of Object.keys(terms)) take(this.column(name, path, name), this.number(terms[name], path, name));
  }

  private column(name: string, path: Path, step: string | number): number {
    const column = findName(this.columns, name);
    if (column !== undefined) return column;
    const message = `The variable ${quote(name)} in ${pathText(path)} is not declared in "variables".`;
    throw this.error("unknown-name", [...path, step], message, didYouMean(name, this.columns.keys()));
  }

  private number(value: unknown, path: Path, step: string | number): number {
    if (typeof value === "number" && Math.abs(value) < INFINITE) return value + 0;
    throw this.error(
      "syntax",
      [...path, step],
      `Expected a finite number (below 1e20 in size) at ${pathText([...path, step])}.`,
    );
  }

  private expression(node: JsonExpression, path: Path, step: string | number): Expression {
    if (typeof node === "number") return { op: "constant", value: this.number(node, path, step) };
    if (typeof node === "string") return { op: "variable", column: this.column(node, path, step) };
    const inner = [...path, step, "args"];
    // The schema has checked the number of arguments.
    return { op: node.op, args: node.args.map((argument, k) => this.expression(argument, inner, k)) } as Expression;
  }
}
