// The entry of dist/local/runtime.cjs: what Lambda's Node runtime does, in a child process of the embedded stack.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { limitMemory } from "./memory-limit.ts";

export interface Invocation {
  readonly event: unknown;
  readonly requestId: string;
  readonly functionArn: string;
  /** When the instance will be killed, in milliseconds since 1970. */
  readonly deadline: number;
}

export type Outcome = { readonly result: unknown } | { readonly error: string };

type Handler = (event: unknown, context: object) => unknown;

async function loadHandler(): Promise<Handler> {
  const [, path, name] = /^(.*)\.([^.]+)$/.exec(process.env._HANDLER ?? "") ?? [];
  const file = [".js", ".mjs", ".cjs"].map((ending) => resolve(path + ending)).find(existsSync);
  if (!file) throw new Error(`Runtime.ImportModuleError: Cannot find module '${path}'`);
  // `import` would first scan the whole of a CommonJS bundle for its exports.
  const loaded = file.endsWith(".mjs") ? await import(pathToFileURL(file).href) : require(file);
  if (typeof loaded[name] !== "function") throw new Error(`Runtime.HandlerNotFound: ${path}.${name} is not exported`);
  return loaded[name];
}

async function invoke(handler: Handler, { event, requestId, functionArn, deadline }: Invocation): Promise<Outcome> {
  const context = {
    awsRequestId: requestId,
    functionName: process.env.AWS_LAMBDA_FUNCTION_NAME,
    functionVersion: process.env.AWS_LAMBDA_FUNCTION_VERSION,
    invokedFunctionArn: functionArn,
    memoryLimitInMB: process.env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    getRemainingTimeInMillis: () => Math.max(0, deadline - Date.now()),
  };
  try {
    return { result: (await handler(event, context)) ?? null };
  } catch (error) {
    console.error(error);
    return { error: String(error) };
  }
}

// The channel closes however the parent ends. `process.exit` would wait for a busy solver thread.
const die = () => process.kill(process.pid, "SIGKILL");
process.on("disconnect", die);
if (!process.connected) die();

const { MEMORY_LIMIT_MB, AWS_LAMBDA_FUNCTION_MEMORY_SIZE } = process.env;
const checkMemory = limitMemory(Number(MEMORY_LIMIT_MB ?? AWS_LAMBDA_FUNCTION_MEMORY_SIZE), die);

loadHandler().then((handler) => {
  process.on("message", async (invocation: Invocation) => {
    const outcome = await invoke(handler, invocation);
    checkMemory();
    process.send?.(outcome);
  });
  process.send?.({ result: "ready" } satisfies Outcome);
});
