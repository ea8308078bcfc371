import type { IncomingMessage, ServerResponse } from "node:http";
import { type Call, readCall } from "./calls.ts";
import type { Emulator } from "./emulator/index.ts";
import type { Functions } from "./functions.ts";
import { answerApi } from "./http-api.ts";
import { accessKeyOf } from "./instance.ts";
import { permissionsFor } from "./permissions.ts";
import { isAllowed } from "./policy.ts";
import { jsonReply, type Reply, refuse, xmlFields, xmlReply } from "./refusal.ts";
import { checkS3Rules } from "./s3-rules.ts";
import type { TaskTokens } from "./task-tokens.ts";
import type { Throttle } from "./throttle.ts";
import type { Wiring } from "./wiring.ts";

/** Everything is held in memory. Larger objects can still come in parts. */
const MAX_BODY_BYTES = 2 ** 31 - 1;

/** A call that a function's policy does not allow. */
export interface Denial {
  readonly functionName: string;
  readonly action: string;
  readonly resource: string;
}

export function describeDenial({ functionName, action, resource }: Denial): string {
  return `${functionName} is not authorized to perform: ${action} on resource: ${resource}`;
}

/** Sees each call that a function makes. It may delay it, answer it, or let it take effect and lose the reply. */
export type Interceptor = (call: Call, functionName: string) => Interference | Promise<Interference>;
type Interference = Reply | "lose-reply" | undefined;

interface Backends {
  readonly wiring: Wiring;
  readonly emulator: Emulator;
  readonly functions: Functions;
  readonly taskTokens: TaskTokens;
  readonly throttle?: Throttle;
  readonly onDenial: (denial: Denial) => void;
  readonly intercept?: Interceptor;
}

/** A web page can reach loopback, directly or by a name that it controls. Its requests show it in these headers. */
function isForeign({ headers: { host = "", origin }, socket }: IncomingMessage): boolean {
  const port = /^(?:127\.0\.0\.1|(?:[a-z0-9.-]+\.)?localhost):(\d+)$/i.exec(host)?.[1];
  return Number(port) !== socket.localPort || (origin !== undefined && origin !== `http://${host}`);
}

function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) request.destroy(new Error("The body is too large."));
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", reject);
  });
}

/** CloudFormation's answer to `DescribeStacks`, so that clients find this stack as they find a deployed one. */
function describeStack(call: Call, outputs: Wiring["outputs"]): Reply {
  if (call.operation !== "DescribeStacks") {
    return refuse(call, { status: 400, code: "InvalidAction", message: "The embedded stack has only DescribeStacks." });
  }
  const members = Object.entries(outputs).map(
    ([OutputKey, OutputValue]) => `<member>${xmlFields({ OutputKey, OutputValue })}</member>`,
  );
  const fields = xmlFields({ StackName: call.parameters.StackName ?? "Superbasic", StackStatus: "CREATE_COMPLETE" });
  const stacks = `<Stacks><member>${fields}<Outputs>${members.join("")}</Outputs></member></Stacks>`;
  return xmlReply(
    200,
    `<DescribeStacksResponse><DescribeStacksResult>${stacks}</DescribeStacksResult></DescribeStacksResponse>`,
  );
}

/** The reply to a call, or nothing where it is the emulator's to answer. */
async function route(call: Call, response: ServerResponse, backends: Backends): Promise<Reply | undefined> {
  const { wiring, emulator, functions, taskTokens, onDenial, intercept } = backends;
  if (call.service === "execute-api") {
    if (backends.throttle?.admits() === false) return jsonReply(429, { message: "Too Many Requests" });
    return answerApi(call, wiring.routes, functions);
  }

  const caller = wiring.functions.find((spec) => accessKeyOf(spec) === call.accessKey);
  const interference = caller && (await intercept?.(call, caller.name));
  if (interference === "lose-reply") response.end = () => response.destroy();
  else if (interference) return interference;

  const exists = emulator.objects.peekObject(call.bucket ?? "", call.key ?? "") !== undefined;
  const lacking = caller && permissionsFor(call, exists).find((permission) => !isAllowed(caller.policy, permission));
  if (caller && lacking) {
    const denial = { functionName: caller.name, action: lacking.action, resource: lacking.resource };
    onDenial(denial);
    return refuse(call, { status: 403, code: "AccessDenied", message: describeDenial(denial) });
  }

  if (call.service === "states") return taskTokens.answer(call);
  if (call.service === "cloudformation") return describeStack(call, wiring.outputs);
  if (call.service === "sqs" && !("x-amz-target" in call.headers)) return emulator.answerQuery(call);
  const locked = wiring.lockedBuckets.includes(call.bucket ?? "");
  const broken = call.service === "s3" ? checkS3Rules(call, { exists, locked }) : undefined;
  return broken && refuse(call, broken);
}

/** The one door of the embedded stack. */
export async function serve(request: IncomingMessage, response: ServerResponse, backends: Backends): Promise<void> {
  const send = ({ status, headers, body }: Reply) => void response.writeHead(status, headers).end(body);
  if (isForeign(request)) {
    return send(jsonReply(403, { message: "The embedded stack refuses requests with a foreign Host or Origin." }));
  }
  try {
    const call = readCall(request, await readBody(request));
    const reply = await route(call, response, backends);
    if (reply) send(reply);
    else backends.emulator.answer(call, request, response);
  } catch (error) {
    send(jsonReply(400, { message: `The request could not be read: ${(error as Error).message}` }));
  }
}
