import type { APIGatewayProxyEventV2 as Event } from "aws-lambda";
import * as v from "valibot";
import { cancelBatch } from "../../shared/jobs/batch/cancel.ts";
import { cancelJob } from "../../shared/jobs/cancel.ts";
import type { Cloud } from "../../shared/jobs/cloud.ts";
import { CreateJobSchema, CreateQuerySchema, ListQuerySchema, RetryJobSchema } from "../../shared/jobs/contract.ts";
import { type Accepted, createJob, retryJob } from "../../shared/jobs/control.ts";
import { MAX_BODY_BYTES } from "../../shared/jobs/limits.ts";
import { describeApi } from "../../shared/jobs/openapi.ts";
import { Refusal } from "../../shared/jobs/refusal.ts";
import { type Operation, ROUTES } from "../../shared/jobs/routes.ts";
import { describeJob, findJob, linkBest, linkResult, listJobs } from "../../shared/jobs/status.ts";
import { parseJson, validated } from "../../shared/jobs/validate.ts";

export interface Answer {
  readonly status: number;
  readonly body: unknown;
}

function bodyOf({ body = "", isBase64Encoded }: Event): unknown {
  const bytes = Buffer.from(body, isBase64Encoded ? "base64" : "utf8");
  if (bytes.length > MAX_BODY_BYTES) {
    const advice = "Leave the model out to get a signed upload.";
    throw new Refusal("too-large", `A request has at most ${MAX_BODY_BYTES} bytes. ${advice}`);
  }
  return bytes.length === 0 ? {} : parseJson(bytes.toString());
}

function pageOf({ queryStringParameters: query }: Event) {
  const asked = { ...query, limit: query?.limit ? Number(query.limit) : undefined, cursor: query?.cursor || undefined };
  return v.parse(ListQuerySchema, validated(ListQuerySchema, asked));
}

const ok = (body: unknown): Answer => ({ status: 200, body });
const accepted = ({ job, repeated }: Accepted): Answer => ({ status: repeated ? 200 : 201, body: job });
const jobOf = (cloud: Cloud, event: Event) => findJob(cloud, event.pathParameters?.id ?? "");

const OPERATIONS: Record<Operation, (cloud: Cloud, event: Event) => Promise<Answer>> = {
  createJob: async (cloud, event) => {
    const { md5 } = validated(CreateQuerySchema, event.queryStringParameters ?? {});
    return accepted(await createJob(cloud, validated(CreateJobSchema, bodyOf(event)), md5));
  },
  listJobs: async (cloud, event) => ok(await listJobs(cloud, pageOf(event))),
  getJob: async (cloud, event) => ok(await describeJob(await jobOf(cloud, event))),
  getResult: async (cloud, event) => ok(await linkResult(await jobOf(cloud, event))),
  getBest: async (cloud, event) => ok(await linkBest(await jobOf(cloud, event))),
  cancelJob: async (cloud, event) => {
    const job = await jobOf(cloud, event);
    return ok(await (job.record.scenarios ? cancelBatch(job) : cancelJob(job)));
  },
  retryJob: async (cloud, event) =>
    accepted(await retryJob(await jobOf(cloud, event), validated(RetryJobSchema, bodyOf(event)))),
  getOpenApi: async () => ok(describeApi()),
};

export async function answer(cloud: Cloud, event: Event): Promise<Answer> {
  const found = Object.entries(ROUTES).find(([, { method, path }]) => event.routeKey === `${method} ${path}`);
  if (!found) throw new Refusal("not-found", "There is no such route. GET /openapi.json lists them.");
  return OPERATIONS[found[0] as Operation](cloud, event);
}
