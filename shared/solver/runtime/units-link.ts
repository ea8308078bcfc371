import type { News, Solution } from "../core/findings.ts";
import { over, times, type Units } from "../reformulate/units.ts";
import type { Link, Report } from "./messages.ts";

/** News from a host, which knows only the model's own units, in those of the search. */
export function newsInUnits({ solutions = [], bound = -Infinity }: News, { column, objective }: Units): News {
  const scaled = (solution: Solution) => ({
    objective: solution.objective * objective,
    values: over(solution.values, column),
  });
  return { solutions: solutions.map(scaled), bound: bound * objective };
}

function inOwnUnits(report: Report, { row, column, objective: factor }: Units): Report {
  switch (report.kind) {
    case "solution": {
      const { objective, values } = report.solution;
      return { ...report, solution: { objective: objective / factor, values: times(values, column) } };
    }
    case "bound":
      return { ...report, bound: report.bound / factor };
    case "walk": {
      const steps = report.walk.steps.map((step) => ({ ...step, objective: step.objective / factor }));
      return { ...report, walk: { ...report.walk, relaxation: report.walk.relaxation / factor, steps } };
    }
    case "explanation": {
      const { duals } = report.explanation;
      if (!duals) return report;
      const objective = duals.objective / factor;
      const [rows, columns] = [times(duals.rows, row, 1 / factor), over(duals.columns, column, factor)];
      return {
        ...report,
        explanation: { duals: { objective, rows, columns, vertex: duals.vertex && times(duals.vertex, column) } },
      };
    }
    default:
      return report;
  }
}

/** The link for a search that works in other units than its host. */
export function linkInUnits(link: Link, units: Units): Link {
  return {
    report: (report) => link.report(inOwnUnits(report, units)),
    poll() {
      const letter = link.poll();
      return letter?.kind === "news" ? { ...letter, news: newsInUnits(letter.news, units) } : letter;
    },
    cancelled: () => link.cancelled(),
    enough: link.enough,
  };
}
