// Small integer models as plain data, and their answers by enumeration, with none of the product's code.
import { Random } from "../../shared/solver/core/random.ts";
import { solveText } from "../support/solve.ts";

export const CASES = Number(process.env.CASES ?? 30);

/** A model in the JSON format. `slack` moves each side away from a hidden point: below 0 it is likely infeasible. */
export function smallModel(seed, { columns = 4, rows = 4, slack = 4 } = {}) {
  const random = new Random(seed);
  const between = (low, high) => low + random.below(high - low + 1);
  const variables = Array.from({ length: columns }, (_, j) => {
    const lower = random.next() < 0.4 ? 0 : between(-2, 2);
    return { name: `x${j}`, type: "integer", lower, upper: lower + between(1, 3) };
  });
  const point = Object.fromEntries(variables.map(({ name, lower, upper }) => [name, between(lower, upper)]));
  const terms = () => Object.fromEntries(variables.map(({ name }) => [name, between(-6, 6)]));
  const constraints = Array.from({ length: rows }, (_, i) => {
    const row = { name: `r${i}`, terms: terms() };
    const level = sumOf(row.terms, point);
    const room = () => between(Math.min(0, slack), Math.abs(slack));
    const kind = random.next();
    if (kind < 0.15 && slack < 0) return { ...row, lower: level + 1, upper: level + 1 };
    return { ...row, lower: kind < 0.6 ? level - room() : null, upper: kind > 0.4 ? level + room() : null };
  });
  const sense = () => (random.next() < 0.5 ? "minimize" : "maximize");
  const objective = () => ({ sense: sense(), constant: between(-9, 9), terms: terms() });
  return { model: { variables, constraints, objective: objective() }, between, objective };
}

export function sumOf(terms, point, constant = 0) {
  return Object.entries(terms).reduce((sum, [name, factor]) => sum + factor * point[name], constant);
}

export const objectiveAt = ({ terms, constant }, point) => sumOf(terms, point, constant);
export const signOf = ({ sense }) => (sense === "maximize" ? -1 : 1);

export function pointsOf(variables) {
  return variables.reduce(
    (points, { name, lower, upper }) =>
      points.flatMap((point) => Array.from({ length: upper - lower + 1 }, (_, k) => ({ ...point, [name]: lower + k }))),
    [{}],
  );
}

const within = (level, { lower, upper }) => level >= (lower ?? -Infinity) && level <= (upper ?? Infinity);

export function holds({ variables, constraints }, point) {
  return (
    variables.every((variable) => within(point[variable.name], variable)) &&
    constraints.every((row) => within(sumOf(row.terms, point), row))
  );
}

export function solutionsOf(model) {
  return pointsOf(model.variables).filter((point) => holds(model, point));
}

/** The objectives of all solutions, the best first. */
export function rankedObjectives(model) {
  const values = solutionsOf(model).map((point) => objectiveAt(model.objective, point));
  return values.sort((a, b) => signOf(model.objective) * (a - b));
}

export function solveJson(model, options, extras) {
  return solveText(JSON.stringify(model), options, extras);
}

/** The first so many seeded models that have no solution. */
export function infeasibleModels(count, shape) {
  const found = [];
  for (let seed = 0; found.length < count; seed++) {
    const { model } = smallModel(seed, { slack: -3, ...shape });
    if (solutionsOf(model).length === 0) found.push([seed, model]);
  }
  return found;
}
