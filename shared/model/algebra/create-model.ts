// The model builder: variables and constraints over index sets, and an objective.
import { quote } from "../errors.ts";
import type { Sense } from "../model.ts";
import { type Rank, USUAL_RANK } from "../objectives.ts";
import { admitBuilt } from "../objects/arrays.ts";
import { TO_MODEL } from "../objects/input.ts";
import { didYouMean } from "../text/suggest.ts";
import { writeJson } from "../write/json.ts";
import { Bounded, Draft, type StatedObjective } from "./draft.ts";
import { Column, Comparison, expressionOf, side } from "./expression.ts";
import { eachCombination, Grid, isSafeName, listsOf, Members } from "./indexing.ts";
import { entryOf, expected, mistake, within } from "./mistakes.ts";
import type { Constraint, ModelBuilder, Solved, VariableOptions } from "./types.ts";

type Options = VariableOptions<readonly unknown[]>;

const OPTIONS = ["type", "lower", "upper"];
const TYPES = ["continuous", "integer", "binary", "semi-continuous", "semi-integer"];

/** An empty model, to which variables, constraints and an objective are added. */
export function createModel(name = ""): ModelBuilder {
  if (typeof name !== "string") throw expected("a name", name);
  // The classes check at run time what the interface has the compiler check: degrees, and the keys of each family.
  return new Builder(name) as unknown as ModelBuilder;
}

class Columns extends Members<Column> {
  values(result: Solved): unknown[][] {
    return this.tabulate((variable) => variable.value(result));
  }
}

class Row implements Constraint {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  dual(result: Solved): number | undefined {
    return entryOf(result, result?.rows, this.name).dual;
  }

  slack(result: Solved): number | null {
    return entryOf(result, result?.rows, this.name).slack;
  }
}

class Builder implements Record<keyof ModelBuilder, unknown> {
  readonly #draft: Draft;
  /** The names that were given, and not those of the members of families. */
  readonly #names = { variables: new Set<string>(), constraints: new Set<string>() };
  /** Whether the members' names can do without a check of each, which would take as long as all the rest. */
  #hasSafeNames = true;

  constructor(name: string) {
    this.#draft = new Draft(name);
  }

  variable(name: string, options: unknown = {}): Column {
    this.#needNew("variables", name);
    const checked = optionsOf(name, options);
    this.#draft.needRoomFor("variables", 1);
    const added = new Bounded();
    addVariable(added, name, checked, []);
    this.#take("variables", name);
    return this.#draft.addColumns(added, checked.type)[0];
  }

  variables(name: string, ...given: unknown[]): Columns {
    this.#needNew("variables", name);
    const last = given.at(-1);
    const hasOptions = typeof last === "object" && last !== null && !(Symbol.iterator in last);
    const options = optionsOf(name, hasOptions ? given.pop() : {});
    const grid = new Grid(name, given);
    this.#draft.needRoomFor("variables", grid.size);
    const [names, added] = [grid.names(), new Bounded()];
    eachCombination(grid.lists, (index) => addVariable(added, names[added.names.length], options, index));
    this.#take("variables", name, grid);
    return new Columns(grid, this.#draft.addColumns(added, options.type));
  }

  constraint(...given: unknown[]): Row {
    if (given.length > 2)
      throw mistake("A constraint takes a name and one relation.", "For a family, call constraints().");
    const relation = given.pop();
    let unnamed = `R${this.#draft.rowCount + 1}`;
    while (this.#names.constraints.has(unnamed)) unnamed += "_";
    const name = this.#needNew("constraints", given.length > 0 ? given[0] : unnamed);
    this.#draft.allOrNone(() => this.#addRow(name, () => relation));
    this.#take("constraints", name);
    return new Row(name);
  }

  constraints(name: string, ...given: unknown[]): Members<Row> {
    this.#needNew("constraints", name);
    const rule = given.pop();
    if (typeof rule !== "function") throw expected(`a function that gives each relation of ${quote(name)}`, rule);
    const grid = new Grid(name, given);
    this.#draft.needRoomFor("rows", grid.size);
    const names = grid.names();
    const rows: (Row | undefined)[] = [];
    this.#draft.allOrNone(() =>
      eachCombination(grid.lists, (index) => {
        const row = new Row(names[rows.length]);
        rows.push(this.#addRow(row.name, () => rule(...index), true) ? row : undefined);
      }),
    );
    this.#take("constraints", name, grid);
    return new Members(grid, rows);
  }

  sos(name: string, type: unknown, members: unknown): void {
    needName(name);
    if (type !== 1 && type !== 2) throw expected(`1 or 2 as the type of the set ${quote(name)}`, type);
    const columns = listsOf([members])[0].map((member) => {
      if (!(member instanceof Column)) throw expected(`a variable in the set ${quote(name)}`, member);
      return this.#draft.columnOf(member);
    });
    if (new Set(columns).size < columns.length) throw mistake(`The set ${quote(name)} lists a variable twice.`);
    this.#draft.sets.push({ name, type, columns, weights: columns.map((_, k) => k + 1) });
  }

  minimize(objective: unknown, name?: string): void {
    this.#setObjective("minimize", objective, name);
  }

  maximize(objective: unknown, name?: string): void {
    this.#setObjective("maximize", objective, name);
  }

  objectives(objectives: unknown): void {
    if (!Array.isArray(objectives) || objectives.length === 0) throw expected("a list of objectives", objectives);
    this.#draft.listObjectives(objectives.map(listedObjective));
  }

  toJSON(): object {
    return JSON.parse(new TextDecoder().decode(writeJson(this[TO_MODEL]().model)));
  }

  [TO_MODEL](): ReturnType<typeof admitBuilt> {
    return admitBuilt(this.#draft.toModel(), this.#hasSafeNames);
  }

  #setObjective(sense: Sense, objective: unknown, name = "obj"): void {
    try {
      this.#draft.setObjective(sense, needName(name), expressionOf(objective));
    } catch (error) {
      throw within("the objective", error);
    }
  }

  /** Returns whether there is a row. */
  #addRow(name: string, relationOf: () => unknown, maySkip = false): boolean {
    try {
      const relation = relationOf();
      if (relation === null && maySkip) return false;
      if (!(relation instanceof Comparison)) {
        const hint = "Make one with atMost, atLeast, equals or between. A rule returns it, or null for no constraint.";
        throw expected("a relation", relation, hint);
      }
      this.#draft.addRow(name, relation);
      return true;
    } catch (error) {
      throw within(`the constraint ${quote(name)}`, error);
    }
  }

  #take(kind: "variables" | "constraints", name: string, grid?: Grid): void {
    this.#names[kind].add(name);
    this.#hasSafeNames &&= grid ? grid.hasSafeNames() : isSafeName(name);
  }

  #needNew(kind: "variables" | "constraints", given: unknown): string {
    const name = needName(given);
    if (this.#names[kind].has(name)) throw mistake(`Two ${kind} are named ${quote(name)}.`);
    return name;
  }
}

function needName(name: unknown): string {
  if (typeof name !== "string" || name === "") throw expected("a name", name);
  return name;
}

function listedObjective(given: unknown): StatedObjective {
  if (typeof given !== "object" || given === null) throw expected("an objective's name, sense and terms", given);
  const { name, sense, terms, ...stated } = given as Record<string, unknown>;
  const own = needName(name);
  try {
    if (sense !== "minimize" && sense !== "maximize") throw expected('"minimize" or "maximize" as the sense', sense);
    const rank = { ...USUAL_RANK };
    for (const [key, value] of Object.entries(stated)) {
      if (!Object.hasOwn(rank, key)) throw mistake(`${quote(key)} is not known.`, didYouMean(key, Object.keys(rank)));
      if (value !== undefined && typeof value !== "number") throw expected(`a number as ${key}`, value);
      if (value !== undefined) rank[key as keyof Rank] = value;
    }
    return { ...rank, name: own, sense, expression: expressionOf(terms) };
  } catch (error) {
    throw within(`the objective ${quote(own)}`, error);
  }
}

function optionsOf(name: string, options: unknown): Options {
  if (Object.prototype.toString.call(options) !== "[object Object]") {
    throw expected(`the options of ${quote(name)}`, options);
  }
  const stray = Object.keys(options as object).find((key) => !OPTIONS.includes(key));
  if (stray !== undefined) {
    const hint = didYouMean(stray, OPTIONS) ?? "The options are type, lower and upper.";
    throw mistake(`${quote(stray)} is not an option of the variable ${quote(name)}.`, hint);
  }
  const { type } = options as Options;
  if (type !== undefined && !TYPES.includes(type)) {
    throw expected(`the type of ${quote(name)}`, type, `The types are ${TYPES.join(", ")}.`);
  }
  return options as Options;
}

function addVariable(to: Bounded, name: string, options: Options, index: readonly unknown[]): void {
  const { type, lower = 0, upper = null } = options;
  try {
    const least = boundAt(lower, index, -Infinity);
    const most = boundAt(upper, index, Infinity);
    if (type === "binary") to.add(name, Math.max(least, 0), Math.min(most, 1));
    else to.add(name, least, most);
  } catch (error) {
    throw within(`the variable ${quote(name)}`, error);
  }
}

function boundAt(bound: Options["lower"], index: readonly unknown[], none: number): number {
  const value = typeof bound === "function" ? bound(...index) : bound;
  return value === null ? none : side(value);
}
