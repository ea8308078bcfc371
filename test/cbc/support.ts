// Runs the built superbasic-cbc, and reads its solution file.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ending, folderWith, ROOT } from "../support/command.ts";

export const CBC = join(ROOT, "dist/superbasic-cbc.cjs");
export const NO_STACK = { SUPERBASIC_STACK: "", SUPERBASIC_ENDPOINT: "" };

interface Setting {
  readonly env?: Record<string, string>;
  readonly files?: Record<string, string>;
}

function parse(text: string) {
  const [heading, ...lines] = text.trimEnd().split("\n");
  const [status, objective] = heading.split(" - objective value ");
  const fields = lines.map((line) => line.trim().split(/\s+/));
  const column = (k: number) => Object.fromEntries(fields.map((line) => [line[1], Number(line[k])]));
  return { status, objective: Number(objective), values: column(2), prices: column(3) };
}

/** Starts `superbasic-cbc m.lp COMMANDS -printingOptions all -solution m.sol`. */
export function startCbc(model: string, commands: string, { env, files }: Setting = {}) {
  const cwd = folderWith({ "m.lp": model, ...files });
  const args = `m.lp ${commands} -printingOptions all -solution m.sol`.split(" ");
  const child = spawn(process.execPath, [CBC, ...args], { cwd, env: { ...process.env, ...NO_STACK, ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = ending(child);
  let log = "";
  child.stdout.on("data", (text) => {
    log += text;
  });
  return {
    cwd,
    child,
    ended,
    /** Resolves once the log matches. */
    logged: (pattern: RegExp) =>
      new Promise<RegExpExecArray>((resolve) => {
        const look = () => {
          const match = pattern.exec(log);
          if (match) resolve(match);
        };
        child.stdout.on("data", look);
        look();
      }),
    async answer() {
      const { code, stdout, stderr } = await ended;
      if (code !== 0) throw new Error(`Exit code ${code}: ${stderr}`);
      return { stdout, stderr, ...parse(readFileSync(join(cwd, "m.sol"), "utf8")) };
    },
  };
}

export function cbc(model: string, commands: string, setting?: Setting) {
  return startCbc(model, commands, setting).answer();
}
