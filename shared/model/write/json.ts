import { type JsonExpression, type JsonModel, MODEL_VERSION } from "../json/schema.ts";
import type { Expression, Model, Objective } from "../model.ts";
import { leaderOf } from "../objectives.ts";
import { transpose } from "../sparse.ts";
import { lowerTriangle, Output } from "./output.ts";

/** One line for each variable, constraint and set. */
export function writeJson(model: Model): Uint8Array {
  const output = new Output();
  const list = (key: string, count: number, item: (k: number) => unknown, ending: string) => {
    output.line(`  "${key}": [`);
    for (let k = 0; k < count; k++) output.line(`    ${JSON.stringify(item(k))}${k + 1 < count ? "," : ""}`);
    output.line(`  ]${ending}`);
  };
  const names = model.columnNames;
  const semi = new Set(model.semi);
  output.line(`{\n  "version": ${MODEL_VERSION},\n  "name": ${JSON.stringify(model.name)},`);
  list("variables", names.length, (column) => variable(model, column, semi.has(column)), ",");
  const { objectives } = model;
  if (objectives) list("objectives", objectives.length, (k) => listed(model, objectives, k), ",");
  else output.line(`  "objective": ${JSON.stringify(objective(model))},`);
  list("constraints", model.rowNames.length, constraints(model), model.sets.length > 0 ? "," : "");
  if (model.sets.length > 0) {
    const set = ({ name, type, columns, weights }: Model["sets"][number]) => ({
      name,
      type,
      members: Object.fromEntries(columns.map((column, k) => [names[column], weights[k]])),
    });
    list("sets", model.sets.length, (k) => set(model.sets[k]), "");
  }
  output.line("}");
  return output.bytes();
}

function finite(bound: number): number | undefined {
  return Number.isFinite(bound) ? bound : undefined;
}

function variable(model: Model, column: number, semi: boolean): JsonModel["variables"][number] {
  const lower = model.lower[column];
  const kind = model.integer[column] ? "integer" : "continuous";
  return {
    name: model.columnNames[column],
    type: semi ? `semi-${kind}` : kind === "integer" ? kind : undefined,
    lower: lower === 0 ? undefined : (finite(lower) ?? null),
    upper: finite(model.upper[column]),
  };
}

function termsOf(names: readonly string[], cost: Float64Array): Record<string, number> {
  return Object.fromEntries(names.map((name, j) => [name, cost[j]] as const).filter(([, value]) => value !== 0));
}

/** A negative weight is written as the other sense, but for the objective whose sense is the model's. */
function listed(
  model: Model,
  objectives: readonly Objective[],
  k: number,
): NonNullable<JsonModel["objectives"]>[number] {
  const { name, priority, weight, tolerance, absoluteTolerance, offset, cost } = objectives[k];
  const isTurned = weight < 0 && objectives[k] !== leaderOf(objectives);
  return {
    name,
    sense: (model.sense === "minimize") === isTurned ? "maximize" : "minimize",
    priority,
    weight: isTurned ? -weight : weight,
    tolerance: tolerance || undefined,
    absoluteTolerance: absoluteTolerance || undefined,
    constant: offset || undefined,
    terms: termsOf(model.columnNames, cost),
  };
}

function objective(model: Model): JsonModel["objective"] {
  const names = model.columnNames;
  const tree = (node: Expression): JsonExpression => {
    if (node.op === "constant") return node.value;
    return node.op === "variable" ? names[node.column] : { op: node.op, args: node.args.map(tree) };
  };
  return {
    sense: model.sense,
    name: model.objectiveName,
    constant: model.offset || undefined,
    terms: termsOf(names, model.cost),
    quadratic:
      model.quadratic &&
      Array.from(lowerTriangle(model), ([column, row, value]) => [
        names[column],
        names[row],
        row === column ? value / 2 : value,
      ]),
    smooth: model.smooth && tree(model.smooth),
  };
}

function constraints(model: Model): (row: number) => NonNullable<JsonModel["constraints"]>[number] {
  const names = model.columnNames;
  const { start, index, value } = transpose(model.matrix, model.rowNames.length);
  const indicators = new Map(
    model.indicators.map(({ row, column, value }) => [row, { variable: names[column], value }]),
  );
  return (row) => {
    const terms: Record<string, number> = Object.create(null);
    for (let p = start[row]; p < start[row + 1]; p++) terms[names[index[p]]] = value[p];
    const [lower, upper] = [finite(model.rowLower[row]), finite(model.rowUpper[row])];
    return {
      name: model.rowNames[row],
      terms,
      lower,
      upper: upper ?? (lower === undefined ? null : undefined),
      indicator: indicators.get(row),
    };
  };
}
