// The page's calls to the command that serves it.
import type { Job, JobList, Result } from "../../../shared/client/index.ts";

const token = new URLSearchParams(location.search).get("token") ?? "";

const UNREACHABLE = `The page cannot reach "superbasic ui". If that has stopped, start it and open its new link.`;

/** A call that was refused for what it asked, so that repeating it cannot help. */
export class Refused extends Error {}

export function urlOf(path: string, query: Record<string, string> = {}): string {
  return `${path}?${new URLSearchParams({ ...query, token })}`;
}

async function call<Answer>(url: string, init: RequestInit = {}): Promise<Answer> {
  const response = await fetch(url, init).catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (response.ok) return response.json();
  const passing = response.status >= 500 || response.status === 429;
  throw new (passing ? Error : Refused)(await response.text());
}

export const api = {
  list: (cursor?: string) => call<JobList>(urlOf("/jobs", cursor ? { cursor } : {})),
  submit: (name: string, model: ArrayBuffer, options: Record<string, string>, table?: ArrayBuffer) =>
    call<Job>(urlOf("/jobs", { ...options, name, ...(table && { tableBytes: String(table.byteLength) }) }), {
      method: "POST",
      body: table ? new Blob([table, model]) : model,
    }),
  status: (id: string) => call<Job>(urlOf(`/jobs/${id}`)),
  progress: (id: string) => call<Result>(urlOf(`/jobs/${id}/progress`)),
  result: (id: string) => call<Result>(urlOf(`/jobs/${id}/result`)),
  cancel: (id: string) => call<Job>(urlOf(`/jobs/${id}/cancel`), { method: "POST" }),
};
