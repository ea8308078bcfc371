// What the page asks for. Each route is one call of the client.
import type { IncomingMessage } from "node:http";
import type { Client, Job, Result } from "../../shared/client/index.ts";
import { checkStoredSize } from "../../shared/model/limits.ts";
import { filesOf, RESULT_FILES } from "../../shared/report/files.ts";
import { optionsFromText } from "../../shared/solver/index.ts";
import { readStream } from "../files.ts";

export interface Reply {
  readonly status?: number;
  readonly type: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: string;
}

function json(document: object): Reply {
  return { type: "application/json", body: JSON.stringify(document) };
}

/**
 * The body is the model's file, and the query has its name and the options as they were typed. With `tableBytes`, so
 * many bytes of a scenario table come first.
 */
async function submit(client: Client, request: IncomingMessage, query: URLSearchParams): Promise<Job> {
  const { token: _, name, tableBytes, ...typed } = Object.fromEntries(query);
  const options = optionsFromText(typed);
  checkStoredSize(Number(request.headers["content-length"] ?? 0));
  const body = await readStream(request);
  const scenarios = tableBytes === undefined ? undefined : body.subarray(0, Number(tableBytes));
  return client.submit({ name, options, scenarios, model: body.subarray(scenarios?.length) });
}

/** A running job's page shows only its history, and the solution can run to megabytes. */
function withoutSolution(result: Result): Result {
  return { ...result, values: {}, rows: undefined, reducedCosts: undefined, walk: undefined };
}

/** Undefined where there is no such route. */
export async function answer(client: Client, request: IncomingMessage, url: URL): Promise<Reply | undefined> {
  const [, id = "", part = ""] = /^\/jobs\/(\w+)(\/[\w.]+)?$/.exec(url.pathname) ?? [];
  const route = `${request.method} ${id ? `/jobs/ID${part}` : url.pathname}`;
  switch (route) {
    case "GET /jobs":
      return json(await client.list({ cursor: url.searchParams.get("cursor") ?? undefined }));
    case "POST /jobs":
      return json(await submit(client, request, url.searchParams));
    case "GET /jobs/ID":
      return json(await client.status(id));
    case "GET /jobs/ID/progress":
      return json(withoutSolution(await client.best(id)));
    case "GET /jobs/ID/result":
      return json(await client.result(id));
    case "POST /jobs/ID/cancel":
      return json(await client.cancel(id));
  }
  const extension = /^GET \/jobs\/ID\/result(\.\w+)$/.exec(route)?.[1] ?? "";
  if (!RESULT_FILES[extension]) return undefined;
  const result = await client.result(id);
  const file = filesOf(result)[extension];
  // With no name in the header, the page's own `download` attribute names the file.
  const headers = { "content-disposition": "attachment" };
  return file && { type: file.type, headers, body: file.render(result) };
}
