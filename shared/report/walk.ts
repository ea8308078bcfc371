// The steps of a walk, for the terminal and the report alike.
import type { Result } from "../solver/index.ts";

type Walk = NonNullable<Result["walk"]>;

/** Each step of the walk, with the change that it made to the objective. */
export function costedSteps({ relaxation, steps }: Walk) {
  return steps.map((step, index) => ({ ...step, cost: step.objective - (steps[index - 1]?.objective ?? relaxation) }));
}

/** What a step released into the basis. */
export function describeReleased({ released, blocked }: Walk["steps"][number]): string {
  const name = released === null ? "nothing" : released.kind === "row" ? `slack of ${released.name}` : released.name;
  return blocked ? `${name} (blocked)` : name;
}
