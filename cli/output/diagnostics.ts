// Errors and warnings in a compiler's manner, for standard error.
import { type Diagnostic, excerpt } from "../../shared/report/excerpt.ts";
import { harmless } from "../../shared/report/visible.ts";
import { coloursFor } from "./colours.ts";
import { STDERR, tell } from "./streams.ts";
import { widthOf } from "./text.ts";

export function tellDiagnostic(file: string, severity: "error" | "warning", diagnostic: Diagnostic): void {
  const { message, line, column, text, hint } = diagnostic;
  const { bold, cyan, dim, red, yellow } = coloursFor(STDERR);
  const paint = severity === "error" ? red : yellow;
  const place = [harmless(file), line, line && column].filter(Boolean).join(":");
  const lines = [`${bold(place)}: ${bold(paint(severity))}: ${harmless(message)}`];
  if (text !== undefined) {
    const { before, after } = excerpt(text, column);
    const number = `  ${line ?? ""}`;
    lines.push(`${dim(`${number} |`)} ${before}${after}`);
    if (column)
      lines.push(`${dim(`${" ".repeat(number.length)} |`)} ${" ".repeat(widthOf(before))}${bold(paint("^"))}`);
  }
  if (hint) lines.push(`  ${cyan("hint")}: ${harmless(hint)}`);
  tell(lines.join("\n"));
}
