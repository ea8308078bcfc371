import { once } from "node:events";
import type { Command } from "commander";
import { LOCAL_ENDPOINT, LOCAL_PORT, LOCAL_REGION } from "../../shared/client/local.ts";
import { MEMORY_CEILING_MB, MEMORY_FLOOR_MB } from "../../shared/jobs/limits.ts";
import { harmless } from "../../shared/report/visible.ts";
import { UsageError } from "../exit.ts";
import { addExamples } from "../flags.ts";
import { interruptSignal } from "../interrupt.ts";
import { describeDenial } from "../local/gateway.ts";
import { startOwnStack } from "../local/own-stack.ts";
import type { Stack } from "../local/stack.ts";
import { print, printJson, tell } from "../output/streams.ts";
import { table } from "../output/text.ts";
import { portOf, refusedPort } from "../ports.ts";

interface Flags {
  readonly port?: string;
  readonly memorySize?: string;
  readonly json?: boolean;
  readonly logs?: boolean;
}

function memoryLimitOf(text: string | undefined): Record<string, string> | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= MEMORY_FLOOR_MB && Number(text) <= MEMORY_CEILING_MB)
    return { MEMORY_LIMIT_MB: text };
  throw new UsageError(`--memory-size must be a number of megabytes from ${MEMORY_FLOOR_MB} to ${MEMORY_CEILING_MB}`);
}

async function listen({ port, memorySize, logs }: Flags): Promise<Stack> {
  const environment = memoryLimitOf(memorySize);
  const wanted = portOf(port) ?? LOCAL_PORT;
  try {
    return await startOwnStack({ port: wanted, environment, logs });
  } catch (error) {
    const refused = refusedPort(error, wanted);
    if (!refused || port !== undefined) throw refused ?? error;
    tell(`warning: ${refused.message}. Taking a free one.`);
    return startOwnStack({ port: 0, environment, logs });
  }
}

function announce({ endpoint, wiring: { outputs } }: Stack, json = false): void {
  const places = {
    endpoint,
    region: LOCAL_REGION,
    uploadBucket: outputs.UploadBucket,
    resultBucket: outputs.ResultBucket,
    requestQueueUrl: outputs.RequestQueueUrl,
    topicArn: outputs.TopicArn,
    apiUrl: outputs.ApiUrl,
  };
  if (json) printJson(places);
  else {
    print(table(Object.entries(places)));
    const where = endpoint === LOCAL_ENDPOINT ? "" : ` --endpoint ${endpoint}`;
    tell(`\nTry: superbasic submit MODEL --wait${where}\nCtrl-C stops the stack, and drops all that it holds.`);
  }
}

/** Tells of what no client is told: a denied call, a function that died, and the answer to a task token. */
function narrate({ events }: Stack, signal: AbortSignal, json = false): void {
  events.on("denial", (denial) => tell(`warning: ${harmless(describeDenial(denial))}`));
  events.on("invocation", async ({ functionName, outcome }) => {
    const ending = await outcome;
    if ("error" in ending && !signal.aborted) tell(`warning: ${functionName}: ${harmless(ending.error)}`);
  });
  events.on("task", (answer) => {
    if (json) printJson({ event: "task", ...answer });
    else
      tell(
        harmless(`The task with token ${answer.token} ${answer.succeeded ? "succeeded" : `failed: ${answer.error}`}`),
      );
  });
}

export function define(command: Command): void {
  command
    .option("--port <number>", `The port on 127.0.0.1; 0 takes a free one (default: ${LOCAL_PORT})`)
    .option("--memory-size <megabytes>", "What each function may use, in place of a default deployment's sizes")
    .option("--json", "Print the endpoint, buckets, queue, topic and API as one JSON line")
    .option("--logs", "Print the functions' logs");
  addExamples(command, ["superbasic local", "superbasic local --port 0 --json"]);
  command.action(async (flags: Flags) => {
    const signal = interruptSignal();
    const stack = await listen(flags);
    narrate(stack, signal, flags.json);
    announce(stack, flags.json);
    if (!signal.aborted) await once(signal, "abort");
    await stack.stop();
  });
}
