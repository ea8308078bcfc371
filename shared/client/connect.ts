import type { Credentials, Target } from "./api.ts";
import { Client } from "./client.ts";
import { ServiceError } from "./errors.ts";
import { LOCAL_ENDPOINT, localTarget } from "./local.ts";

interface Account {
  /** By default, as the AWS SDK finds it. */
  readonly region?: string;
  /** By default, as the AWS SDK finds them. */
  readonly credentials?: Credentials;
}

/** A deployed stack by its name or by its `ApiUrl` output, or the one that `superbasic local` runs. */
export type Connection =
  | ({ readonly stack: string; readonly outputPrefix?: string } & Account)
  | ({ readonly apiUrl: string } & Account)
  | { readonly local: true | string };

const API_OUTPUT = "ApiUrl";
/** A stack may have other APIs. Ours is known by the outputs that stand beside it. */
const OTHER_OUTPUTS = ["ResultBucket", "RequestQueueUrl"];

/** The API with this prefix. Given none, it is the service that has none, or else the stack's only one. */
function apiUrlIn(stack: string, outputs: ReadonlyMap<string, string>, prefix?: string): string {
  const prefixes = [...outputs.keys()]
    .filter((key) => key.endsWith(API_OUTPUT))
    .map((key) => key.slice(0, -API_OUTPUT.length))
    .filter((one) => OTHER_OUTPUTS.every((name) => outputs.has(one + name)));
  const chosen = prefix ?? (prefixes.length === 1 ? prefixes[0] : "");
  const apiUrl = outputs.get(chosen + API_OUTPUT);
  if (apiUrl && (prefixes.length === 0 || prefixes.includes(chosen))) return apiUrl;
  if (prefixes.length === 0) {
    throw new ServiceError("no-stack", `The stack ${stack} has no output named ${chosen}${API_OUTPUT}.`);
  }
  const problem = prefix === undefined ? "has several services" : `has no service with the output prefix "${prefix}"`;
  const choices = prefixes.map((one) => `"${one}"`).join(", ");
  throw new ServiceError("no-stack", `The stack ${stack} ${problem}. Give one of these output prefixes: ${choices}.`);
}

async function findStack(stack: string, { region, credentials }: Account, outputPrefix?: string): Promise<Target> {
  const { CloudFormationClient, DescribeStacksCommand } = await import("./aws.ts");
  const cloudFormation = new CloudFormationClient({ region, credentials });
  const { Stacks } = await cloudFormation
    .send(new DescribeStacksCommand({ StackName: stack }))
    .catch((cause: Error) => {
      const code = cause.name === "ValidationError" ? "no-stack" : "stack-lookup";
      throw new ServiceError(code, `Cannot look up the stack ${stack}: ${cause.message}`, { cause });
    })
    .finally(() => cloudFormation.destroy());
  const outputs = (Stacks?.[0]?.Outputs ?? []).map(
    ({ OutputKey = "", OutputValue = "" }) => [OutputKey, OutputValue] as const,
  );
  const apiUrl = apiUrlIn(stack, new Map(outputs), outputPrefix);
  return { apiUrl, region: await cloudFormation.config.region(), credentials: cloudFormation.config.credentials };
}

async function atUrl(apiUrl: string, account: Account): Promise<Target> {
  const region = account.region ?? /\.execute-api\.([^.]+)\./.exec(apiUrl)?.[1] ?? process.env.AWS_REGION;
  if (!region) throw new TypeError(`Give the region of ${apiUrl}.`);
  return { apiUrl, region, credentials: account.credentials ?? (await import("./aws.ts")).defaultProvider() };
}

/** A client for one stack. Only a lookup by `stack` makes a call. */
export async function connect(connection: Connection): Promise<Client> {
  if ("local" in connection) {
    return new Client(localTarget(connection.local === true ? LOCAL_ENDPOINT : connection.local));
  }
  if ("apiUrl" in connection && connection.apiUrl) return new Client(await atUrl(connection.apiUrl, connection));
  if ("stack" in connection && connection.stack)
    return new Client(await findStack(connection.stack, connection, connection.outputPrefix));
  throw new TypeError("Give one of stack, apiUrl and local.");
}
