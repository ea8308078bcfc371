import { quote } from "../errors.ts";

export type Path = readonly (string | number)[];

/** A path as a program would write it, such as `constraints[2].terms`. `whole` is what the empty path is called. */
export function pathText(path: Path, whole = "the model"): string {
  const steps = path.map((step) =>
    typeof step === "number" ? `[${step}]` : /^\w{1,40}$/.test(step) ? `.${step}` : `[${quote(step)}]`,
  );
  const shown = steps.length > 9 ? [...steps.slice(0, 4), "…", ...steps.slice(-4)] : steps;
  return shown.join("").replace(/^\./, "") || whole;
}
