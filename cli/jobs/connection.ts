import { type Command, Option } from "commander";
import { type Client, type Connection, connect, ServiceError } from "../../shared/client/index.ts";
import { LOCAL_ENDPOINT } from "../../shared/client/local.ts";
import { UsageError } from "../exit.ts";

export interface StackFlags {
  readonly stack?: string;
  readonly outputPrefix?: string;
  readonly region?: string;
  readonly endpoint?: string;
}

export function addStackFlags(command: Command): Command {
  return command
    .optionsGroup("Which stack:")
    .addOption(new Option("--stack <name>", "A deployed stack").conflicts("endpoint"))
    .option("--region <region>", "Its region (default: as the AWS CLI finds it)")
    .option("--output-prefix <prefix>", "Which service, where the stack has several: its outputPrefix")
    .option("--endpoint <url>", `A running "superbasic local" (default: ${LOCAL_ENDPOINT})`)
    .optionsGroup("Options:");
}

/** Flags come before the environment, and a deployed stack is used only where one is named. */
function connectionOf(flags: StackFlags): Connection {
  const { SUPERBASIC_STACK, SUPERBASIC_ENDPOINT, SUPERBASIC_OUTPUT_PREFIX } = process.env;
  const stack = flags.stack ?? (flags.endpoint === undefined ? SUPERBASIC_STACK || undefined : undefined);
  if (stack === "") throw new UsageError("--stack needs a name");
  if (stack) {
    const region = flags.region ?? process.env.AWS_REGION ?? process.env.AWS_DEFAULT_REGION;
    return { stack, region, outputPrefix: flags.outputPrefix ?? (SUPERBASIC_OUTPUT_PREFIX || undefined) };
  }
  if (flags.outputPrefix !== undefined) throw new UsageError("--output-prefix goes with --stack");
  if (flags.region) throw new UsageError("--region goes with --stack");
  const local = flags.endpoint ?? (SUPERBASIC_ENDPOINT || LOCAL_ENDPOINT);
  if (!/^https?:\/\//.test(local) || !URL.canParse(local)) {
    throw new UsageError(`The endpoint must be a URL such as ${LOCAL_ENDPOINT}, not "${local}"`);
  }
  return { local };
}

/** Whether the service refused a call for what it said, so that repeating it cannot help. */
export function isBadRequest(error: unknown): error is ServiceError {
  if (!(error instanceof ServiceError)) return false;
  return (
    ["no-stack", "not-found", "source-not-granted"].includes(error.code) || [400, 409, 413].includes(error.status ?? 0)
  );
}

/** Does a command's work with a client for the stack that the flags name, and takes its exit code. */
export async function withClient(flags: StackFlags, work: (client: Client) => Promise<number>): Promise<void> {
  const connection = connectionOf(flags);
  // The SDK is bundled, so its notice about later releases is nothing that a user can act on.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  try {
    process.exitCode = await work(await connect(connection));
  } catch (error) {
    if (isBadRequest(error)) throw new UsageError(error.message);
    if ("local" in connection && error instanceof ServiceError && error.code === "unreachable") {
      error.message += `\nStart a local stack with "superbasic local", or name a deployed one with --stack.`;
    }
    throw error;
  }
}
