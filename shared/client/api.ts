import { Sha256 } from "@aws-crypto/sha256-js";
import { SignatureV4 } from "@smithy/signature-v4";
import { ServiceError } from "./errors.ts";
import { request } from "./http.ts";
import { bodyText } from "./sources.ts";

interface Keys {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

/** As the AWS SDK's clients take them. */
export type Credentials = Keys | (() => Promise<Keys>);

export interface Target {
  readonly apiUrl: string;
  readonly region: string;
  readonly credentials: Credentials;
}

interface Details {
  readonly query?: Record<string, string>;
  readonly body?: object;
  readonly signal?: AbortSignal;
}

/** Calls the service's HTTP API, with Signature Version 4. */
export async function callApi<Answer>(
  { apiUrl, region, credentials }: Target,
  method: "GET" | "POST",
  path: string,
  { query = {}, body: document, signal }: Details = {},
): Promise<Answer> {
  const url = new URL(apiUrl.replace(/\/*$/, "") + path);
  url.search = Object.entries(query)
    .map((pair) => pair.map(encodeURIComponent).join("="))
    .join("&");
  const body = document && bodyText(document);
  const signer = new SignatureV4({ service: "execute-api", region, credentials, sha256: Sha256 });
  const { headers } = await signer.sign({
    method,
    protocol: url.protocol,
    hostname: url.hostname,
    path: url.pathname,
    query,
    headers: { host: url.host, ...(body && { "content-type": "application/json" }) },
    body,
  });
  const text = await request(url, { method, headers, body, signal });
  try {
    const answer = JSON.parse(text);
    // Later versions of the service may add to an answer, so it is not held to today's schema.
    if (typeof answer.version === "number") return answer;
  } catch {}
  throw new ServiceError("not-superbasic", `${apiUrl} does not answer as Superbasic's API does.`);
}
