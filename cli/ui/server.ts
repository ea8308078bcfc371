// Serves the page on 127.0.0.1, to those who have its link. It acts with the user's credentials, so no other site that
// the browser has open, and no other user of the machine, may reach it.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { type Client, ServiceError } from "../../shared/client/index.ts";
import { ModelError } from "../../shared/model/errors.ts";
import { contentPolicy, type Page, renderDocument } from "../../shared/report/document.ts";
import { OptionsError } from "../../shared/solver/index.ts";
import { answer, type Reply } from "./routes.ts";

const TOKEN_BYTES = 24;

const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

function refusal(status: number, message: string): Reply {
  return { status, type: "text/plain", body: message };
}

/** A foreign `Host` is how a site reaches loopback under a name of its own. A browser leaves port 80 out. */
function isForeign({ headers: { host = "", origin }, socket }: IncomingMessage): boolean {
  const local = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(host);
  return !local || Number(local[1] ?? 80) !== socket.localPort || (origin !== undefined && origin !== `http://${host}`);
}

/** The token is in each URL and in no cookie, since a browser would send that to every port of the machine. */
function hasToken({ searchParams }: URL, token: string): boolean {
  const [given, wanted] = [Buffer.from(searchParams.get("token") ?? ""), Buffer.from(token)];
  return given.length === wanted.length && timingSafeEqual(given, wanted);
}

function statusOf(error: unknown): number {
  if (error instanceof OptionsError) return 400;
  if (error instanceof ModelError) return 413;
  return error instanceof ServiceError ? (error.status ?? 502) : 500;
}

/** Resolves with the link once the server listens. */
export async function servePage(client: Client, page: Page, port: number): Promise<{ url: string; close(): void }> {
  const token = randomBytes(TOKEN_BYTES).toString("base64url");
  const policy = `${contentPolicy(page)}; frame-ancestors 'none'`;
  const home = { type: "text/html", body: renderDocument(page), headers: { "content-security-policy": policy } };

  async function reply(request: IncomingMessage): Promise<Reply> {
    if (isForeign(request)) return refusal(403, "This page refuses requests with a foreign Host or Origin.");
    const target = `http://127.0.0.1${request.url}`;
    const url = request.url?.startsWith("/") && URL.canParse(target) ? new URL(target) : undefined;
    if (!url || !hasToken(url, token)) {
      return refusal(403, `Open the whole link that "superbasic ui" printed. It changes each time the command starts.`);
    }
    if (request.method === "GET" && url.pathname === "/") return home;
    return (await answer(client, request, url)) ?? refusal(404, "There is no such page.");
  }

  const server = createServer(async (request, response) => {
    const sent = await reply(request).catch((error: Error) => refusal(statusOf(error), error.message));
    const headers = { ...HEADERS, "content-type": `${sent.type}; charset=utf-8`, ...sent.headers };
    response.writeHead(sent.status ?? 200, headers).end(sent.body);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}
