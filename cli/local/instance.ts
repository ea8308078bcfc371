import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { REGION } from "./account.ts";
import type { Invocation, Outcome } from "./runtime.ts";
import type { FunctionSpec } from "./wiring.ts";

/** Where instances find their code and their services. */
export interface Host {
  /** The build's `dist` folder. */
  readonly dist: string;
  /** The Node that runs the bundles. */
  readonly node: string;
  readonly endpoint: string;
  readonly environment?: Readonly<Record<string, string>>;
  readonly onLog?: (functionName: string, line: string) => void;
}

/** How much of a dead instance's standard error is kept to say why it died. */
const LAST_WORDS = 2000;

/** The access key by which the gateway knows a function's calls. */
export function accessKeyOf(spec: FunctionSpec): string {
  return `function-${spec.name}`;
}

/** Nothing comes from the user's environment, so no real credentials, profile or proxy can be found. */
function environmentOf(spec: FunctionSpec, folder: string, endpoint: string): NodeJS.ProcessEnv {
  const noFile = join(folder, "no-such-file");
  return {
    ...spec.environment,
    // Windows cannot open a socket without it.
    SystemRoot: process.env.SystemRoot,
    TZ: "UTC",
    _HANDLER: spec.handler,
    LAMBDA_TASK_ROOT: folder,
    AWS_LAMBDA_FUNCTION_NAME: spec.name,
    AWS_LAMBDA_FUNCTION_VERSION: "$LATEST",
    AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(spec.memoryMegabytes),
    AWS_LAMBDA_INITIALIZATION_TYPE: "on-demand",
    AWS_REGION: REGION,
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: accessKeyOf(spec),
    AWS_SECRET_ACCESS_KEY: "local",
    AWS_CONFIG_FILE: noFile,
    AWS_SHARED_CREDENTIALS_FILE: noFile,
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  };
}

/** One execution environment of a function: a child process that takes one invocation at a time. */
export class Instance {
  /** Resolves once the process is gone. */
  readonly ended: Promise<void>;
  /** Resolves once the bundle has loaded, or has failed to. */
  readonly ready: Promise<Outcome>;
  readonly #spec: FunctionSpec;
  readonly #child: ChildProcess;
  #death?: string;
  #settle: (outcome: Outcome) => void = () => {};

  constructor(spec: FunctionSpec, { dist, node, endpoint, environment, onLog }: Host) {
    const folder = join(dist, "functions", spec.bundle);
    this.#spec = spec;
    this.#child = spawn(node, [join(dist, "local", "runtime.cjs")], {
      cwd: folder,
      env: { ...environmentOf(spec, folder, endpoint), ...environment },
      stdio: ["ignore", onLog ? "pipe" : "ignore", "pipe", "ipc"],
      // Ctrl-C is for the command alone, which still needs its functions to end the job.
      detached: true,
      windowsHide: true,
    });
    let lastWords = "";
    this.#child.stderr?.on("data", (text) => {
      lastWords = (lastWords + text).slice(-LAST_WORDS);
    });
    for (const input of [this.#child.stdout, this.#child.stderr]) {
      if (input && onLog) createInterface({ input }).on("line", (line) => onLog(spec.name, line));
    }
    this.ready = this.#nextOutcome();
    this.#child.on("message", (outcome: Outcome) => this.#settle(outcome));
    this.#child.on("error", (error) => this.kill(error.message));
    this.ended = new Promise((resolve) => {
      this.#child.on("close", (code, signal) => {
        this.#death ??= `The runtime exited with ${signal ?? `status ${code}`}. ${lastWords}`.trim();
        this.#settle({ error: this.#death });
        resolve();
      });
    });
  }

  get alive(): boolean {
    return this.#death === undefined;
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  /** Never rejects. As on Lambda, loading the bundle does not count against the timeout. */
  async invoke(event: unknown): Promise<Outcome> {
    await this.ready;
    if (this.#death !== undefined) return { error: this.#death };
    const { timeoutSeconds, arn: functionArn } = this.#spec;
    const timer = setTimeout(() => this.kill(`Task timed out after ${timeoutSeconds} seconds`), 1000 * timeoutSeconds);
    const deadline = Date.now() + 1000 * timeoutSeconds;
    const outcome = this.#nextOutcome();
    this.#child.send({ event, requestId: randomUUID(), functionArn, deadline } satisfies Invocation);
    return outcome.finally(() => clearTimeout(timer));
  }

  kill(reason: string): void {
    this.#death ??= reason;
    this.#child.kill("SIGKILL");
  }

  #nextOutcome(): Promise<Outcome> {
    return new Promise((resolve) => {
      this.#settle = resolve;
    });
  }
}
