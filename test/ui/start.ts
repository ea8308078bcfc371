// Starts `superbasic ui` as a user does, and a stand-in for a deployed stack whose jobs a test moves by hand.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { COMMAND, ending } from "../support/command.ts";

/** `stop` is Ctrl-C, and resolves with how the command ended. */
export async function startUi(args: string[] = [], variables = {}) {
  const env = { ...process.env, SUPERBASIC_STACK: "", SUPERBASIC_ENDPOINT: "", ...variables };
  const child = spawn(process.execPath, [COMMAND, "ui", ...args], { env });
  const ended = ending(child);
  const stop = () => {
    child.kill("SIGINT");
    return ended;
  };
  onTestFinished(async () => void (await stop()));
  const line = await Promise.race([once(child.stdout, "data"), ended]);
  if (!Array.isArray(line)) throw new Error(`Exit code ${line.code}: ${line.stderr}`);
  return { link: line[0].trim(), stop };
}

export function jobOf(number: number, fields = {}) {
  const createdAt = new Date(Date.UTC(2026, 0, 1, 0, number)).toISOString();
  return {
    version: 1,
    id: String(number).padStart(32, "0"),
    name: `m${number}.lp`,
    state: "done",
    createdAt,
    ...fields,
  };
}

/** Answers as CloudFormation and as the API, with `jobs` in pages of two and with `results` by id. */
export async function standInStack() {
  const stack = { jobs: [], results: {}, signatures: [], refusing: false, variables: {} };
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, origin);
    const [, root, id, part] = pathname.split("/");
    const send = (body, status = 200) => response.writeHead(status).end(JSON.stringify({ version: 1, ...body }));
    if (root === "") {
      const outputs = `<Outputs><member><OutputKey>ApiUrl</OutputKey><OutputValue>${origin}</OutputValue></member></Outputs>`;
      const found = `<DescribeStacksResult><Stacks><member>${outputs}</member></Stacks></DescribeStacksResult>`;
      return response.end(`<DescribeStacksResponse>${found}</DescribeStacksResponse>`);
    }
    if (root === "stored") return send(stack.results[id]);
    stack.signatures.push(request.headers.authorization);
    if (stack.refusing) return send({ message: "The security token has expired" }, 403);
    const from = Number(searchParams.get("cursor"));
    const cursor = from + 2 < stack.jobs.length ? String(from + 2) : undefined;
    if (!id) return send({ jobs: stack.jobs.slice(from, from + 2), cursor });
    const job = stack.jobs.find((job) => job.id === id);
    if (!job) return send({ error: { code: "not-found", message: "There is no such job." } }, 404);
    return send(part ? { job, [part]: { url: `${origin}/stored/${id}` } } : job);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;
  stack.variables = { AWS_ENDPOINT_URL: origin, AWS_ACCESS_KEY_ID: "MYKEY", AWS_SECRET_ACCESS_KEY: "my-secret" };
  return Object.assign(stack, { origin });
}
